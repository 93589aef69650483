import { readFileSync } from "node:fs";
import http from "node:http";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { ApplyWorkspaceEditParams, CodeAction } from "vscode-languageserver";
import { NS } from "../../server/src/xml/namespaces";
import { listen } from "../http/servers";
import { startServer } from "../support/lsp";

type Server = Awaited<ReturnType<typeof startServer>>;

async function carryOut(server: Server, name: string, place: string, title: string) {
  const { textDocument, position } = server.at(name, place);
  const params = { textDocument, range: { start: position, end: position }, context: { diagnostics: [] } };
  const { command } = (await server.request<CodeAction[]>("textDocument/codeAction", params)).find((one) =>
    one.title.includes(title),
  )!;
  await server.request("workspace/executeCommand", command!);
}

test("the download fix fetches the import, and nothing did before it", async () => {
  let requests = 0;
  const schema = `<schema xmlns="${NS.xs}" targetNamespace="urn:test"><complexType name="Far"/></schema>`;
  const { url } = await listen(http.createServer((_, response) => (requests++, response.end(schema))));
  const fixture = `<xs:include schemaLocation="${url}/far.xsd"/><xs:element name="a" type="tns:Far"/>`;
  const server = await startServer(fixture, { env: { NO_PROXY: "*", no_proxy: "*" } });
  await server.open("main.xsd");
  expect([await server.pulled("main.xsd"), requests]).toEqual([["import-not-downloaded"], 0]);
  await carryOut(server, "main.xsd", "far.xsd", "Download");
  expect([await server.pulled("main.xsd"), requests]).toEqual([[], 1]);
});

test("silencing a rule adds it to the project file, and keeps what is there", async () => {
  const server = await startServer(`
    //- deep/main.xsd
    <xs:element name="a" type="soapenc:int"/>
    //- castile.json
    { "rules": { "unreferenced": "off" } }`);
  await server.open("deep/main.xsd");
  await carryOut(server, "deep/main.xsd", "soapenc:int", "Turn off");
  expect(await server.pulled("deep/main.xsd")).toEqual([]);
  const { rules } = JSON.parse(readFileSync(join(server.folder, "castile.json"), "utf8"));
  expect(rules).toEqual({ unreferenced: "off", "missing-import": "off" });
});

test("a written password goes into secret storage, and only then out of the file", async () => {
  const server = await startServer("//- shop.soap\n# @auth basic alice s3cret\nPOST http://127.0.0.1/", {
    initializationOptions: { storage: "unused" },
  });
  const asked: unknown[] = [];
  server.answer("castile/storeSecret", (secret) => (asked.push(secret), true));
  server.answer(
    "workspace/applyEdit",
    ({ edit }: ApplyWorkspaceEditParams) => (asked.push(edit.changes), { applied: true }),
  );
  await server.open("shop.soap");
  await carryOut(server, "shop.soap", "s3cret", "secret storage");
  const uri = server.uri("shop.soap");
  const range = { start: { line: 0, character: 20 }, end: { line: 0, character: 26 } };
  expect(asked).toEqual([
    { name: "SHOP_PASSWORD", value: "s3cret", uri },
    { [uri]: [{ range, newText: "{{$secret SHOP_PASSWORD}}" }] },
  ]);
});
