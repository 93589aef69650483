import { expect, test } from "vitest";
import type { CompletionItem, CompletionList, TextEdit } from "vscode-languageserver";
import { accepted, applyLspEdits } from "../support/completion";
import { startServer } from "../support/lsp";

const FIXTURE = `
  //- a.xsd
  <xs:complexType name="Order"><xs:annotation><xs:documentation>What is bought.</xs:documentation></xs:annotation></xs:complexType>
  <xs:element name="a" type="xs:int"/>`;
const options = { insertSpaces: false, tabSize: 4 };

test("completes unsaved text, and documents an item when asked", async () => {
  const server = await startServer(FIXTURE);
  await server.open("a.xsd");
  await server.edit("a.xsd", "xs:int", "Ord");
  const { items } = await server.request<CompletionList>("textDocument/completion", server.at("a.xsd", 'type="Ord$0'));
  expect(accepted(server.files.get("a.xsd")!, items[0])).toContain('type="tns:Order"');
  const { documentation } = await server.request<CompletionItem>("completionItem/resolve", items[0]);
  expect(documentation).toMatchObject({ value: expect.stringContaining("What is bought.") });

  const textDocument = { uri: server.uri("a.xsd") };
  const edits = await server.request<TextEdit[]>("textDocument/formatting", { textDocument, options });
  expect(applyLspEdits(server.files.get("a.xsd")!, edits)).toContain("\n\t\t<xs:annotation>\n");
  await server.edit("a.xsd", '"Ord"/>', '"Ord">');
  expect(await server.request("castile/closeTag", server.at("a.xsd", '"Ord">$0'))).toEqual({
    text: "</xs:element>",
    cursor: "before",
  });
});

test("a contract in a plain XML file gets completion, but no second formatter, folding or tag closing", async () => {
  const dynamic = { dynamicRegistration: true };
  const server = await startServer(FIXTURE, {
    capabilities: { textDocument: { formatting: dynamic, foldingRange: dynamic } },
  });
  expect(server.capabilities.documentFormattingProvider).toBeUndefined();
  expect(server.capabilities.documentRangeFormattingProvider).toBe(true);
  await server.open("a.xsd", "xml");
  const place = server.at("a.xsd", 'type="$0');
  expect(
    (await server.request<CompletionList>("textDocument/completion", place)).items.map(({ label }) => label),
  ).toContain("tns:Order");
  for (const method of ["textDocument/formatting", "textDocument/foldingRange", "castile/closeTag"]) {
    expect(await server.request(method, { ...place, options })).toBeNull();
  }
  expect(server.asked).toContain("client/registerCapability");
});
