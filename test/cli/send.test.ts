import { once } from "node:events";
import { readdirSync, readFileSync, watch } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { listen as listenWithNodeSoap } from "soap";
import { expect, onTestFinished, test } from "vitest";
import { freePort, listen, serve } from "../http/servers";
import { answering, CANCEL, envelope, ORDERS } from "../requests/sending";
import { castile, startCastile, temporaryFolder } from "../support/cli";

/** The example contract, served by the npm package `soap`. */
async function nodeSoapService() {
  const server = createServer((_, response) => response.writeHead(404).end());
  const { url } = await listen(server);
  const wsdl = ORDERS["orders.wsdl"].replaceAll("http://127.0.0.1:8088", url);
  const cwd = temporaryFolder({ ...ORDERS, "orders.wsdl": wsdl });
  const operations = {
    cancelOrder({ orderId }: { orderId: string }) {
      if (orderId === "O-345678")
        return { status: "cancelled", refund: { attributes: { currency: "EUR" }, $value: "9.50" } };
      throw { Fault: { faultcode: "soap:Client", faultstring: "No such order", detail: { orderId }, statusCode: 500 } };
    },
  };
  const [, service] = /<(?:wsdl:)?service name="([^"]+)"/.exec(wsdl)!;
  const options = {
    path: "/orders",
    services: { [service]: { OrdersSoap: operations } },
    xml: wsdl,
    uri: join(cwd, "orders.wsdl"),
  };
  await new Promise((callback) => listenWithNodeSoap(server, { ...options, callback }));
  const { stdout: sample } = await castile(["sample", "orders.wsdl", "cancelOrder"], { cwd });
  return { url, sample };
}

function send(text: string, ...args: string[]) {
  const files = text.includes("@contract ./orders.wsdl") ? ORDERS : {};
  return castile(["send", "a.soap", ...args], {
    cwd: temporaryFolder({ "a.soap": text, ...files }),
    env: { TOKEN: "wonderland" },
  });
}

test("a sample is answered by a server that we did not write, and its fault is shown", async () => {
  const { url, sample } = await nodeSoapService();
  const [json, fault] = await Promise.all([
    send(`# @name cancel\n${sample.replace(/^###.*/, "")}`, "--format", "json"),
    send(sample.replace("O-345678", "{{id}}"), "--var", "id=O-111111"),
  ]);
  expect([json.status, json.stderr]).toEqual([0, ""]);
  expect(JSON.parse(json.stdout)).toMatchObject([
    {
      name: "cancel",
      ms: expect.any(Number),
      diagnostics: [],
      request: {
        url: `${url}/orders`,
        headers: { soapaction: '"urn:orders:cancel"' },
        envelope: expect.stringContaining("O-345678"),
      },
      response: { status: 200, envelope: expect.stringContaining(">9.50<"), fault: null, attachments: [] },
    },
  ]);
  expect(fault.status).toBe(1);
  expect(fault.stdout).toMatch(
    /\n {2}<soap:Body>\n[^]*Fault +soap:Client\nReason +No such order\nDetail +<orderId>O-111111</,
  );
  expect(fault.stderr).toMatch(/^a\.soap:4:1: error: .*\[unexpected-fault\]$/m);
});

test("--name picks a request, and raw is the exchange without its secrets", async () => {
  const { url, seen } = await answering(envelope("<b/>"));
  const text = `GET ${url}/first\n### Second\n# @auth bearer {{$secret TOKEN}}\nPOST ${url}/second\n\n${envelope("<a>{{$env TOKEN}}</a>")}`;
  const { status, stdout } = await send(text, "--name", "Second", "--format", "raw");
  expect([status, seen.map(({ headers }) => headers.authorization)]).toEqual([0, ["Bearer wonderland"]]);
  expect(stdout).toMatch(
    /^POST \/second HTTP\/1.1\r\n[^]*Bearer \*+\r\n[^]*<a>\*{10}<\/a>[^]*\r\nHTTP\/1.1 200 OK\r\n[^]*<b\/>/,
  );
});

test("a request that cannot be sent ends the run with status 2", async () => {
  const { url, seen } = await answering();
  const { status, stdout, stderr } = await send(
    `GET http://127.0.0.1:${await freePort()}\n###\nGET ${url}`,
    "--format",
    "json",
  );
  expect([status, seen]).toEqual([2, []]);
  expect(stderr).toMatch(/refused/);
  expect(JSON.parse(stdout)).toMatchObject([{ failure: { kind: "refused" }, response: { status: 0, envelope: null } }]);
});

const MULTIPART = { "Content-Type": 'multipart/related; type="text/xml"; boundary=b' };
const ROOT_PART = `--b\r\nContent-Type: text/xml\r\n\r\n${envelope("<a/>")}\r\n`;

test("--save keeps a server's names inside the folder, and replaces no file", async () => {
  const heads = [
    "Content-ID: <../../evil>",
    'Content-ID: <b>\r\nContent-Disposition: attachment; filename="..\\\\mine.txt"',
    "Content-ID: <CON@host>\r\nContent-Type: image/png",
  ];
  const body = `${ROOT_PART}${heads.map((head, index) => `--b\r\n${head}\r\n\r\npart ${index}\r\n`).join("")}--b--\r\n`;
  const { url } = await answering(body, 200, MULTIPART);
  const cwd = temporaryFolder({ "a.soap": `POST ${url}\n\n${envelope(CANCEL)}`, "out/mine.txt": "mine" });
  const { stdout } = await castile(["send", "a.soap", "--save", "out", "--format", "json"], { cwd });
  const paths: string[] = JSON.parse(stdout)[0].response.attachments.map(({ path }: { path: string }) => path);
  expect(paths.map((path) => [dirname(path), readFileSync(path, "utf8")])).toEqual(
    [0, 1, 2].map((index) => [join(cwd, "out"), `part ${index}`]),
  );
  expect(readdirSync(join(cwd, "out")).sort()).toEqual(["_CON.png", "__.._evil.bin", "mine-2.txt", "mine.txt"]);
  expect(readFileSync(join(cwd, "out/mine.txt"), "utf8")).toBe("mine");
});

test.skipIf(process.platform === "win32").each(["downloading", "saving"])(
  "Ctrl-C while %s leaves no temporary file",
  async (stage) => {
    const { url } = await serve((_, response) => {
      response.writeHead(200, MULTIPART).write(`${ROOT_PART}--b\r\nContent-ID: <a>\r\n\r\n`);
      response.write(Buffer.alloc(40_000_000), () =>
        stage === "saving" ? response.end("\r\n--b--") : child.kill("SIGINT"),
      );
    });
    const [cwd, out, temporary] = [temporaryFolder({ "a.soap": `GET ${url}` }), temporaryFolder(), temporaryFolder()];
    const watcher = watch(out);
    onTestFinished(() => watcher.close());
    const { child, ended } = startCastile(["send", "a.soap", "--save", out], { cwd, env: { TMPDIR: temporary } });
    void once(watcher, "change").then(() => child.kill("SIGINT"));
    await ended;
    // On a loaded machine, the file may be whole before the signal comes.
    expect([...readdirSync(temporary), ...readdirSync(out)].filter((name) => name !== "a.bin")).toEqual([]);
    if (readdirSync(out).length === 0) expect(child.signalCode).toBe("SIGINT");
  },
);

test("a folder that cannot be written does not lose the response", async () => {
  const { url } = await answering(`${ROOT_PART}--b\r\nContent-ID: <a>\r\n\r\npart\r\n--b--`, 200, MULTIPART);
  const { status, stdout, stderr } = await send(`GET ${url}`, "--save", "a.soap/out");
  expect([status, stdout, stderr]).toEqual([
    2,
    expect.stringContaining("<a/>"),
    expect.stringContaining("cannot be written"),
  ]);
});
