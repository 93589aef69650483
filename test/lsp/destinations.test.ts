// Where requests go, and the way back from a response to its request.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { CodeLens, WorkspaceEdit } from "vscode-languageserver";
import type { HistoryEntry, HistoryText } from "../../server/src/protocol";
import { serve } from "../http/servers";
import { temporaryFolder } from "../support/cli";
import { applyLspEdits } from "../support/completion";
import { counterContract, countRequest, envelope, total } from "../support/counter-service";
import { startServer } from "../support/lsp";

async function setUp(requests: (url: string) => string) {
  const answering = (value: number) =>
    serve((_, response) => response.writeHead(200, { "Content-Type": "text/xml" }).end(total(value)));
  const [live, mock] = [await answering(3), await answering(99)];
  const url = `${live.url}/counter`;
  const server = await startServer(`//- a.soap\n${requests(url)}\n//- counter.wsdl\n${counterContract(url)}`, {
    initializationOptions: { storage: temporaryFolder() },
  });
  const [uri, path] = [server.uri("a.soap"), join(server.folder, "a.soap")];
  return {
    ...{ live, mock, server, uri, path },
    runMock: (runs = true) =>
      server.request("castile/setDestinations", { mocks: runs ? { [server.uri("counter.wsdl")]: mock.url } : {} }),
    send: (request: object = { uri }, toMock?: boolean) =>
      server.request<HistoryEntry>("castile/send", { request, toMock, job: 1, historyLimit: 50 }),
    async titles() {
      const lenses = await server.request<CodeLens[]>("textDocument/codeLens", { textDocument: { uri } });
      return lenses.flatMap(({ command }) => /Send.*/.exec(command.title) ?? []);
    },
    async add(id: string, directive: object) {
      const { edit } = await server.request<{ edit: WorkspaceEdit }>("castile/addDirective", { id, ...directive });
      writeFileSync(path, applyLspEdits(readFileSync(path, "utf8"), edit.changes[uri]));
      return readFileSync(path, "utf8");
    },
  };
}

test("lenses and saved requests name the host, by the environment, and never a login", async () => {
  const { server, titles, live, mock, runMock } = await setUp((url) =>
    [
      countRequest("{{host}}/a?b={{later}}", "a"),
      countRequest("http://alice:secret@b.test:81/", "a"),
      `@next = http://c.test\n${countRequest("{{next}}/", "a", "@capture next = //a")}`,
      `###\n# @contract ./counter.wsdl\n${envelope('<count xmlns="urn:counter"/>')}\n# ${url}`,
    ].join(""),
  );
  writeFileSync(
    join(server.folder, "http-client.env.json"),
    JSON.stringify({ test: { host: "https://a.test" }, local: { host: mock.url } }),
  );
  const to = (...hosts: string[]) => hosts.map((host) => `Send SOAP request to ${host}`);
  const rest = ["b.test:81", "{{next}}", new URL(live.url).host];
  await runMock(false);
  expect(await titles()).toEqual(to("{{host}}", ...rest));
  await server.request("castile/setDestinations", { environment: "test", mocks: {} });
  expect(await titles()).toEqual(to("a.test", ...rest));
  const contract = server.uri("counter.wsdl");
  expect(await server.request("castile/savedRequests", { contract, folders: [server.uri("")] })).toMatchObject(
    ["a.test", ...rest].map((destination) => ({ destination })),
  );
  await server.request("castile/setDestinations", { environment: "local", mocks: { [contract]: mock.url } });
  expect((await titles()).slice(0, 3)).toEqual([...to("the mock", "b.test:81"), "Send to mock"]);
});

test("an unsaved request counts as its operation's", async () => {
  const { server } = await setUp(() => "");
  server.files.set("new.soap", countRequest("http://a.test/", "a"));
  await server.open("new.soap");
  const params = { contract: server.uri("counter.wsdl"), folders: [server.uri("")] };
  expect(await server.request("castile/savedRequests", params)).toMatchObject([{ uri: server.uri("new.soap") }]);
});

test("the mock gets no login, is sent to again, and what it answers never reaches the service", async () => {
  const { send, runMock, live, mock, uri } = await setUp(
    (url) =>
      countRequest(url, "a", "@auth basic alice wonderland", "@capture n = //*:total") +
      countRequest(url, "{{n}}", "@name second"),
  );
  await expect(send({ uri }, true)).rejects.toThrow("is not running");
  await runMock();
  const { id, url } = await send({ uri }, true);
  expect(url).toBe(`${mock.url}/counter`);
  await send({ again: id });
  await send({ uri, name: "second" }, true);
  expect(mock.seen.map(({ headers, body }) => [headers.authorization, />(\w+)<\/count/.exec(body)[1]])).toEqual([
    [undefined, "a"],
    [undefined, "a"],
    [undefined, "99"],
  ]);
  await expect(send({ uri, name: "second" })).rejects.toThrow("{{n}}");
  await runMock(false);
  await expect(send({ again: id })).rejects.toThrow("is not running");
  expect(live.seen).toEqual([]);
});

test("directives go to the entry's request, also after it has moved, and hold when it is sent", async () => {
  const titled = (url: string, title: string) =>
    countRequest(url, title, "@auth basic a b").replace("###", `### ${title}`);
  const { send, server, add, uri, path, live } = await setUp((url) => titled(url, "one") + titled(url, "two"));
  const { id } = await send({ uri, line: 11 });
  const { text } = await server.request<HistoryText>("castile/historyText", { id, part: "response" });
  const position = { line: text.split("\n").findIndex((line) => line.includes("<total")), character: 0 };
  writeFileSync(path, `@total = 1\n${titled(live.url, "new")}${readFileSync(path, "utf8")}`);
  for (const kind of ["expect", "capture", "expect", "capture"]) await add(id, { kind, position });
  const written = await add(id, { kind: "auth", scheme: "basic", user: "CORP\\al ice", secret: "P" });
  expect(written.slice(written.indexOf("### two"), written.lastIndexOf("POST")).split("\n")).toEqual([
    "### two",
    "# @contract ./counter.wsdl",
    '# @auth basic "CORP\\al ice" {{$secret P}}',
    "# @expect xpath //*:total = '3'",
    "# @capture total2 = //*:total",
    "",
  ]);
  server.answer("castile/secret", () => "wonderland");
  expect((await send({ uri, line: 99 })).expectations).toMatchObject([{ passed: true }]);
  await expect(add(id, { kind: "expect", position: { line: 0, character: 0 } })).rejects.toThrow("no element");
});

test("the history leads to a request that is unchanged, and gives the text of one that is not", async () => {
  const { send, server, path, live } = await setUp((url) => countRequest(url, "old"));
  const { id } = await send();
  const reopen = () => server.request("castile/historyRequest", { id });
  expect(await reopen()).toEqual({ line: 2 });
  writeFileSync(path, countRequest(live.url, "new"));
  expect(await reopen()).toEqual({ line: 2, text: expect.stringContaining(">old<") });
  writeFileSync(path, "");
  expect(await reopen()).toEqual({ text: expect.stringContaining(">old<") });
});

test("a request whose title has gone is not taken for its neighbour", async () => {
  const { send, add, path, live } = await setUp((url) => countRequest(url, "a").replace("###", "### Mine"));
  const { id } = await send();
  writeFileSync(path, countRequest(live.url, "b"));
  await expect(add(id, { kind: "auth", scheme: "bearer", secret: "T" })).rejects.toThrow("no longer has this request");
});
