// Usage: node tour.mjs FOLDER, which holds the unpacked package, server.key and server.crt.
// Takes the package through its commands on whichever Node runs this, and prints each step that holds.
// It imports only Node's own modules, since the test tools need a newer Node than the package does.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

const given = (path) => join(process.argv[2], path);
const bundle = given("package/dist/server/castile.cjs");
const cwd = mkdtempSync(join(tmpdir(), "castile tour "));
const env = { ...process.env, NO_PROXY: "*", no_proxy: "*" };
const children = [];

const uriOf = (name) => pathToFileURL(join(cwd, name)).href;
const write = (name, text) => writeFileSync(join(cwd, name), text);
const schema = (body) => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${body}</xs:schema>`;
const TYPES = schema('<xs:complexType name="Id"/>');
const including = (location) => schema(`<xs:include schemaLocation="${location}"/><xs:element name="a" type="Id"/>`);

/** All that it prints. */
async function castile(args, { status = 0, variables } = {}) {
  const [code, output] = await new Promise((resolve) =>
    execFile(process.execPath, [bundle, ...args], { cwd, env: { ...env, ...variables } }, (error, out, err) =>
      resolve([error ? (error.code ?? error.signal) : 0, out + err]),
    ),
  );
  assert.equal(code, status, `castile ${args.join(" ")} ended with ${code}:\n${output}`);
  return output;
}

function start(args) {
  const child = spawn(process.execPath, [bundle, ...args], { cwd, env, stdio: ["pipe", "pipe", "inherit"] });
  children.push(child);
  return child;
}

async function mock(...flags) {
  const { stdout } = start(["mock", "orders.wsdl", "--listen", "0", ...flags]);
  const [line] = await once(createInterface({ input: stdout }), "line");
  assert.match(line, /^https?:\/\/127\.0\.0\.1:[1-9]\d*\//);
  return new URL(line).origin;
}

async function languageServer() {
  const { stdin, stdout } = start(["lsp", "--stdio"]);
  const waiting = [];
  let unread = "";
  stdout.setEncoding("latin1").on("data", (chunk) => {
    unread += chunk;
    for (let head; (head = /^Content-Length: (\d+)\r\n\r\n/.exec(unread));) {
      const end = head[0].length + Number(head[1]);
      if (unread.length < end) return;
      const { id, method, result, error } = JSON.parse(unread.slice(head[0].length, end));
      unread = unread.slice(end);
      if (!method) waiting[id - 1](result ?? error);
    }
  });
  const tell = (method, params, id) => {
    const body = JSON.stringify({ jsonrpc: "2.0", id, method, params });
    stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  };
  const ask = (method, params) => new Promise((resolve) => tell(method, params, waiting.push(resolve)));
  await ask("initialize", { processId: null, rootUri: uriOf(""), capabilities: { textDocument: { diagnostic: {} } } });
  tell("initialized", {});
  return {
    ask,
    open: (name, text) =>
      tell("textDocument/didOpen", { textDocument: { uri: uriOf(name), languageId: "xsd", version: 1, text } }),
    /** At the type's name in TYPES. */
    at: (name) => ({ textDocument: { uri: uriOf(name) }, position: { line: 0, character: TYPES.indexOf("Id") } }),
    async errors(name) {
      const { items } = await ask("textDocument/diagnostic", { textDocument: { uri: uriOf(name) } });
      return items.filter(({ severity }) => severity <= 2).map(({ code }) => code);
    },
  };
}

let service;
let server;

const everywhere = {
  async check() {
    assert.match(await castile(["check", "orders.*"]), /4 files checked: 0 errors/);
    write("bad.xsd", schema('<xs:element name="a" type="Nothing"/>'));
    assert.match(await castile(["check", "bad.xsd"], { status: 1 }), /^bad\.xsd:1:.*unresolved-type/);
  },
  async sample() {
    write("sample.soap", await castile(["sample", "orders.wsdl", "placeOrder"]));
    assert.match(await castile(["check", "sample.soap"]), /0 errors, 0 warnings/);
  },
  async mock() {
    service = await mock();
    assert.match(await castile(["operations", `${service}/orders?wsdl`]), /placeOrder/);
  },
  async send() {
    write("sample.soap", readFileSync(join(cwd, "sample.soap"), "utf8").replace(/^POST .*/m, `POST ${service}/orders`));
    assert.match(await castile(["send", "sample.soap"]), /200 OK[^]*placeOrderResponse/);
  },
  async test() {
    assert.match(
      await castile(["test", "orders.soap", "--var", `service=${service}`, "--junit", "a.xml"]),
      / 0 failed\./,
    );
    assert.match(readFileSync(join(cwd, "a.xml"), "utf8"), /<testcase name="Place an order"/);
  },
  async tls() {
    const contract = `${await mock("--key", given("server.key"), "--cert", given("server.crt"))}/orders?wsdl`;
    assert.match(await castile(["operations", contract], { status: 2 }), /not trusted.*--ca FILE/);
    // The server's own certificate, whose issuer is unknown.
    assert.match(await castile(["operations", contract, "--ca", given("server.crt"), "--legacy"]), /placeOrder/);
  },
  async lsp() {
    write("Types.xsd", TYPES);
    write("main.xsd", including("Types.xsd"));
    write("misspelled.xsd", including("types.xsd"));
    server = await languageServer();
    server.open("Types.xsd", TYPES);
    assert.deepEqual([await server.errors("main.xsd"), await server.errors("bad.xsd")], [[], ["unresolved-type"]]);
    assert.match((await server.ask("textDocument/hover", server.at("Types.xsd"))).contents.value, /Id/);
  },
};

const onWindows = {
  async "letter case"() {
    assert.deepEqual(await server.errors("misspelled.xsd"), ["import-letter-case"]);
    const { changes } = await server.ask("textDocument/rename", { ...server.at("Types.xsd"), newName: "Key" });
    const names = Object.keys(changes).map((uri) => uri.replace(/.*\//, ""));
    assert.deepEqual(names.sort(), ["Types.xsd", "main.xsd", "misspelled.xsd"]);
  },
  async drives() {
    const files = [{ oldUri: uriOf("Types.xsd"), newUri: "file:///q%3A/other%20drive/types.xsd" }];
    const [[{ newText }]] = Object.values((await server.ask("workspace/willRenameFiles", { files })).changes);
    assert.equal(newText, "file:///q:/other%20drive/types.xsd");
    mkdirSync("Q:\\other drive");
    writeFileSync("Q:\\other drive\\types.xsd", TYPES);
    write("moved-1.xsd", including(newText));
    write("moved-2.xsd", including("Q:/other%20drive/types.xsd"));
    assert.match(await castile(["check", "MOVED-?.xsd"]), /2 files checked: 0 errors, 0 warnings/);
  },
  async shares() {
    const path = "\\\\files.invalid\\share\\types.xsd";
    writeFileSync(path, TYPES);
    write("shared.xsd", including(path));
    assert.match(await castile(["check", "shared.xsd"], { status: 1 }), /on another computer.*CASTILE_SHARES/);
    await castile(["check", "shared.xsd"], { variables: { CASTILE_SHARES: "files.invalid" } });
    await castile(["check", "shared.xsd", path]);
  },
};

cpSync(given("package/examples/orders"), cwd, { recursive: true });
console.log(process.platform, process.version);
try {
  for (const [name, step] of Object.entries({ ...everywhere, ...(process.platform === "win32" && onWindows) })) {
    await step();
    console.log(name);
  }
} finally {
  await Promise.all(children.map((child) => child.kill() && once(child, "exit")));
  rmSync(cwd, { recursive: true, force: true, maxRetries: 3 });
}
