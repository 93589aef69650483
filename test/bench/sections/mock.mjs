import { execFileSync, fork } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { bundle, root } from "../../../scripts/project.mjs";
import { percentile } from "../measure.mjs";
import { markdownTable } from "../table.mjs";

const CONNECTIONS = 8;
const ROUND = 5_000;
const SOAK = 100_000;
const loader = (name) => join(import.meta.dirname, "../loaders", name);

export default async function mockService({ runs }) {
  // Without the example's scripted answers.
  const folder = mkdtempSync(join(tmpdir(), "castile-"));
  for (const name of ["orders.wsdl", "orders.xsd"])
    copyFileSync(join(root, "examples/orders", name), join(folder, name));
  const contract = join(folder, "orders.wsdl");
  const envelope = String(execFileSync(process.execPath, [bundle, "sample", contract, "placeOrder", "--envelope"]));
  const servers = [];
  try {
    servers.push(await start("`castile mock`, validating", bundle, ["mock", contract, "--listen", "0"]));
    servers.push(await start("node-soap", loader("node-soap-server.cjs"), [contract]));
    return ["## Mock service", ...(await speed(servers, envelope, runs)), ...(await soak(servers[0], envelope))].join(
      "\n\n",
    );
  } finally {
    for (const { child } of servers) child.kill();
    rmSync(folder, { recursive: true });
  }
}

async function start(name, program, args) {
  const execArgv = ["--expose-gc", "--require", loader("usage-probe.cjs")];
  const child = fork(program, args, { execArgv, stdio: ["ignore", "pipe", "inherit", "ipc"] });
  const url = await new Promise((resolve, reject) => {
    createInterface({ input: child.stdout }).once("line", resolve);
    child.once("exit", () => reject(new Error(`${name} did not start.`)));
  });
  const usage = async (collect = false) => (child.send(collect), (await once(child, "message"))[0]);
  return { name, child, port: Number(new URL(url).port), usage };
}

async function speed(servers, envelope, runs) {
  const rounds = servers.map(() => []);
  for (let run = 0; run < runs + 2; run++) {
    for (const [index, { port, usage }] of servers.entries()) {
      const [before, start] = [await usage(), performance.now()];
      await call(port, envelope, ROUND, /^HTTP\/1.1 200.*placeOrderResponse/s);
      const perSecond = (ROUND * 1000) / (performance.now() - start);
      if (run >= 2) rounds[index].push({ perSecond, micros: (((await usage()).cpuMs - before.cpuMs) * 1000) / ROUND });
    }
  }
  const median = (round, figure) =>
    Math.round(
      percentile(
        round.map((one) => one[figure]),
        0.5,
      ),
    );
  const rows = servers.map(({ name }, index) => [
    name,
    median(rounds[index], "perSecond"),
    `${median(rounds[index], "micros")} µs`,
  ]);
  const method = `The example's \`placeOrder\` over ${CONNECTIONS} kept-alive connections. Medians of ${runs} rounds of ${ROUND} requests, which the servers take in turn after two to warm up.`;
  return [method, markdownTable(["Server", "Requests a second", "CPU time a request"], rows)];
}

async function soak({ port, usage }, envelope) {
  const rows = [];
  const step = SOAK / 4;
  for (let done = 0; done <= SOAK; done += step) {
    if (done > 0) {
      await call(port, envelope.slice(0, -40), step / 100, /^HTTP\/1.1 500.*faultstring/s);
      for (let count = 0; count < step / 100; count++) {
        await once(connect(port, "127.0.0.1").resume().end(requestOf(envelope).slice(0, -40)), "close");
      }
      await call(port, envelope, step, /^HTTP\/1.1 200.*placeOrderResponse/s);
    }
    const { heapUsed, rss } = await usage(true);
    rows.push([done, `${(heapUsed / 1e6).toFixed(1)} MB`, `${Math.round(rss / 1e6)} MB`]);
  }
  const method =
    "The mock's memory over further requests. For each hundred, one more is ill-formed and one is abandoned.";
  return [method, markdownTable(["Requests", "Heap after collection", "Resident"], rows)];
}

function requestOf(envelope) {
  const headers = `Host: 127.0.0.1\r\nContent-Type: text/xml; charset=utf-8\r\nSOAPAction: "urn:orders:place"`;
  return `POST /orders HTTP/1.1\r\n${headers}\r\nContent-Length: ${Buffer.byteLength(envelope)}\r\n\r\n${envelope}`;
}

/** Over bare sockets, since an HTTP client would cost as much as the servers do. */
function call(port, envelope, count, expected) {
  const request = Buffer.from(requestOf(envelope));
  const connection = (resolve, reject) => {
    const socket = connect(port, "127.0.0.1").setNoDelay().setEncoding("latin1").on("error", reject);
    const next = () => (count-- > 0 ? socket.write(request) : resolve(socket.end()));
    let reply = "";
    socket.on("close", () => reject(new Error("The server closed the connection.")));
    socket.on("data", (chunk) => {
      reply += chunk;
      if (!reply.endsWith("Envelope>") && !reply.endsWith("\r\n0\r\n\r\n")) return;
      if (/^Transfer-Encoding/im.test(reply) && reply.endsWith("Envelope>")) return;
      if (!expected.test(reply)) return reject(new Error(`Unexpected reply:\n${reply}`));
      reply = "";
      next();
    });
    next();
  };
  return Promise.all(Array.from({ length: CONNECTIONS }, () => new Promise(connection)));
}
