import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import type { HistoryEntry, HistoryText, PortInfo } from "../../server/src/protocol";
import { serve } from "../http/servers";
import { temporaryFolder } from "../support/cli";
import { type Answer, counterContract, countRequest, envelope, startService, total } from "../support/counter-service";
import { startServer } from "../support/lsp";

async function setUp(answer: Answer, requests: (url: string) => string, storage = temporaryFolder()) {
  const service = await startService(answer);
  onTestFinished(service.stop);
  const server = await startServer("//- empty.txt\n", { initializationOptions: { storage } });
  const write = (name: string, text: string) => writeFileSync(join(server.folder, name), text);
  write("counter.wsdl", counterContract(service.url));
  write("a.soap", requests(service.url));
  const send = (request: object = { uri: server.uri("a.soap") }, environment?: string) =>
    server.request<HistoryEntry>("castile/send", { request, environment, job: 1, historyLimit: 50 });
  const text = (id: string, part = "response") => server.request<HistoryText>("castile/historyText", { id, part });
  return { service, server, storage, write, send, text };
}

const three: Answer = (_, response) => response.end(total(3));

test("the explorer gets contracts, ports and saved requests", async () => {
  const { server, write } = await setUp(
    three,
    (url) => countRequest(url, "a") + countRequest(url, "b", "@name second"),
  );
  write("other.soap", countRequest("http://127.0.0.1:1", "a").replace("counter.wsdl", "other.wsdl"));
  const contract = server.uri("counter.wsdl");
  expect(await server.request("castile/contracts", { changed: [contract] })).toEqual([contract]);
  expect(await server.request<PortInfo[]>("castile/ports", { contract })).toMatchObject([
    { name: "CounterPort", service: { name: "Counters" }, operations: [{ name: "count", summary: "Counts letters." }] },
  ]);
  expect(await server.request("castile/savedRequests", { contract, folders: [server.uri("")] })).toMatchObject([
    { title: "count", line: 2, port: "CounterPort", operation: "count" },
    { title: "second", line: 10 },
  ]);
});

test("a fault reads as text above its envelope", async () => {
  const fault =
    "<faultcode>s:Client</faultcode><faultstring>Too\nlong</faultstring><detail><limit><most>3</most></limit></detail>";
  const { send, text } = await setUp(
    (_, response) => response.writeHead(500).end(envelope(`<s:Fault>${fault}</s:Fault>`)),
    (url) => countRequest(url, "word"),
  );
  const entry = await send();
  expect(entry).toMatchObject({ verdict: "fault", title: "count", fault: { detail: [["limit.most", "3"]] } });
  expect((await text(entry.id)).text).toMatch(
    /^HTTP\/1.1 500 [^]*\n\n# Fault s:Client: Too long\n# {3}limit.most: 3\n[^]*\n {4}<s:Fault>/,
  );
});

test("a page that is not SOAP, a refused connection and an unknown variable each name their cause", async () => {
  const { send, text, service, write, server } = await setUp(
    (_, response) =>
      response.writeHead(502, { "Content-Type": "text/html" }).end("<html><title>Bad gateway</title></html>"),
    (url) => countRequest(url, "word"),
  );
  const page = await send();
  expect(page.error).toMatch(/HTML|web page/);
  expect((await text(page.id)).text).toContain("<title>Bad gateway</title>");
  await service.stop();
  expect(await send()).toMatchObject({ verdict: "failure", error: expect.stringContaining("refused") });
  write("a.soap", countRequest(service.url, "{{missing}}"));
  await expect(send()).rejects.toThrow("missing");
  expect(await server.request("castile/history", {})).toHaveLength(2);
});

test("sending again sends the request as it was, not as its file is now", async () => {
  const { send, write, service } = await setUp(
    three,
    (url) =>
      `@first = old\n@word = {{first}}er\n# @timeout 30\n${countRequest(url, "other")}${countRequest(url, "{{word}}")}`,
  );
  const { id, source } = await send();
  const second = await send({ uri: source.uri, line: 14 });
  write("a.soap", "");
  await send({ again: second.id });
  await send({ again: id });
  expect(service.requests.map(({ body }) => />(\w+)<\/count/.exec(body)[1])).toEqual([
    "other",
    "older",
    "older",
    "other",
  ]);
});

test("no password, token or cookie reaches the history, even when the service repeats it", async () => {
  const requests = (url: string) =>
    `@unused = secret-unused\n@token = secret-token\n` +
    countRequest(url, "a", "@name basic", "@auth basic alice secret-basic") +
    countRequest(url, "a", "@name bearer", "@auth bearer {{token}}") +
    countRequest(url, "a", "@name wss", "@wss username alice secret-wss") +
    countRequest(url, "a", "@name cookie").replace("SOAPAction", "Cookie: id=secret-cookie\nSOAPAction") +
    countRequest(url, "a", "@name plain");
  const echo: Answer = (body, response, { headers }) =>
    response
      .setHeader("Set-Cookie", "session=secret-session")
      .end(total(`${headers.authorization} ${/secret-\w+/.exec(body)}`));
  const { send, server, storage, service } = await setUp(echo, requests);
  const entries = [];
  for (const name of ["plain", "basic", "bearer", "wss", "cookie"])
    entries.push(await send({ uri: server.uri("a.soap"), name }));
  const paths = readdirSync(storage, { recursive: true }).map((name) => join(storage, String(name)));
  const stored = paths.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "utf8"));
  expect(stored).toHaveLength(15);
  expect(stored.join().match(new RegExp(`secret-\\w+|${btoa("alice:secret-basic")}`, "g"))).toBeNull();

  await send({ again: entries[2].id });
  expect(service.requests.at(-1).headers.authorization).toBe("Bearer secret-token");
  const restarted = await setUp(three, () => "", storage);
  await expect(restarted.send({ again: entries[2].id })).rejects.toThrow("Send it from a.soap");
});

test("an attachment's name cannot lead out of its entry", async () => {
  const part = (name: string) => `--b\r\nContent-ID: <${name}>\r\n\r\nhello\r\n`;
  const body = `--b\r\nContent-Type: text/xml\r\n\r\n${total(3)}\r\n${part("../../x")}${part("..\\..\\x")}--b--\r\n`;
  const { send, storage } = await setUp(
    (_, response) => response.setHeader("Content-Type", 'multipart/related; boundary=b; type="text/xml"').end(body),
    (url) => countRequest(url, "word"),
  );
  const { id, attachments } = await send();
  expect(attachments.map(({ path }) => readFileSync(path, "utf8"))).toEqual(["hello", "hello"]);
  expect(readdirSync(join(storage, "history", id, "files"))).toHaveLength(2);
});

test("of a large answer the editor gets the start, and a file has all", async () => {
  const body = total(`${" ".repeat(6_000_000)}3`);
  const { send, text } = await setUp(
    (_, response) => response.end(body),
    (url) => countRequest(url, "word"),
  );
  const { id, whole } = await send();
  for (const part of ["response", "raw"]) expect((await text(id, part)).text.length).toBeLessThan(210_000);
  expect(readFileSync(whole.response.path, "utf8") === body).toBe(true);
  expect(whole.raw.bytes).toBeGreaterThan(body.length);
});

test("a chosen environment is ignored by a folder that has none", async () => {
  const { send } = await setUp(three, (url) => countRequest(url, "word"));
  expect((await send(undefined, "production")).verdict).toBe("success");
});

test("a service's own URL is enough to import its contract", async () => {
  const { server, service } = await setUp(
    (_, response, { url }) =>
      url === "/counter?wsdl" ? response.end(counterContract("/")) : response.writeHead(405).end(),
    () => "",
  );
  const importFrom = (path: string) =>
    server.request("castile/import", { url: service.url + path, folder: server.uri("new") });
  await expect(importFrom("/other")).rejects.toThrow(/\/other\b[^?].*405/);
  expect(await importFrom("/counter")).toEqual({ uri: server.uri("new/counter.wsdl"), failures: [] });
  expect(await server.request("castile/contracts", {})).toContain(server.uri("new/counter.wsdl"));
});

test("an OAuth 2 token is fetched once, and reaches neither the history nor the list of captures", async () => {
  const issuer = await serve((_, response) => response.end('{"access_token":"token-4711-abc","expires_in":600}'));
  const { send, server, storage } = await setUp(
    (_, response) => response.setHeader("X-Seen", "token-4711-abc").end(total(3)),
    (url) => countRequest(url, "a", `@auth oauth2 token=${issuer.url} client=a`, "@capture seen = header X-Seen"),
  );
  const entries = [await send(), await send()];
  expect([entries[1].verdict, issuer.seen.length]).toEqual([entries[0].verdict, 1]);
  expect(await server.request("castile/captures", {})).toMatchObject([{ name: "seen", value: "********" }]);
  const paths = readdirSync(storage, { recursive: true }).map((name) => join(storage, String(name)));
  const stored = paths.flatMap((path) => (statSync(path).isFile() ? readFileSync(path, "utf8") : [])).join();
  expect([stored.includes("Bearer ********"), stored.includes("token-4711")]).toEqual([true, false]);
});
