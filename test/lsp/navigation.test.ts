import { join } from "node:path";
import { expect, test } from "vitest";
import type { CodeLens, Hover, Location, TypeHierarchyItem, WorkspaceEdit } from "vscode-languageserver";
import { writeCached } from "../../server/src/workspace/cache";
import { NS } from "../../server/src/xml/namespaces";
import { SHOP } from "../features/navigating";
import { startServer } from "../support/lsp";

test("every navigation request is answered, with unsaved edits", async () => {
  const server = await startServer(SHOP, { initializationOptions: { storage: "unused" } });
  const { at, request, uri } = server;
  await server.open("types.xsd");
  await server.edit("types.xsd", 'name="sku"', 'name="code"');
  const item = at("types.xsd", "tns:$0Item");
  const { textDocument } = item;
  const line = (name: string, line: number) => ({ uri: uri(name), range: { start: { line } } });

  expect(await request<Hover>("textDocument/hover", item)).toHaveProperty(
    "contents.value",
    expect.stringContaining("code: string"),
  );
  expect(await request("textDocument/definition", item)).toMatchObject([line("types.xsd", 9)]);
  expect(await request("textDocument/typeDefinition", at("types.xsd", '"$0item'))).toMatchObject([
    line("types.xsd", 9),
  ]);
  expect(await request("textDocument/implementation", item)).toMatchObject([line("types.xsd", 12)]);
  expect(await request("textDocument/documentHighlight", item)).toHaveLength(3);
  const session = { ...at("types.xsd", "$0session"), context: { includeDeclaration: false } };
  expect(await request("textDocument/references", session)).toMatchObject([line("shop.wsdl", 4)]);
  const [type] = await request<TypeHierarchyItem[]>("textDocument/prepareTypeHierarchy", item);
  expect(await request("typeHierarchy/subtypes", { item: type })).toMatchObject([{ name: "Gift" }]);
  expect(await request("textDocument/documentSymbol", { textDocument })).toContainEqual(
    expect.objectContaining({ name: "code", containerName: "Item" }),
  );
  expect(await request("workspace/symbol", { query: "Shops" })).toMatchObject([{ location: line("shop.wsdl", 22) }]);
  expect(await request("textDocument/semanticTokens/full", { textDocument })).toHaveProperty("data.length", 17 * 5);

  const lenses = await request<CodeLens[]>("textDocument/codeLens", { textDocument });
  const { command } = await request<CodeLens>("codeLens/resolve", lenses[4]);
  expect(command).toMatchObject({ title: "2 references", command: "castile.showReferences" });

  const { changes } = await request<WorkspaceEdit>("textDocument/rename", { ...session, newName: "token" });
  expect(Object.keys(changes!)).toEqual([uri("shop.wsdl"), uri("types.xsd")]);
  await expect(request("textDocument/rename", { ...item, newName: "Gift" })).rejects.toThrow("There is already a type");
  const files = [{ oldUri: uri("types.xsd"), newUri: uri("xsd/types.xsd") }];
  expect(await request("workspace/willRenameFiles", { files })).toMatchObject({
    changes: { [uri("shop.wsdl")]: [{ newText: "xsd/types.xsd" }] },
  });
  expect(server.errors).toEqual([]);
});

test("built-in and downloaded documents open read-only, navigate, and refuse a rename", async () => {
  const url = "http://127.0.0.1:1/service?xsd=a%2Fb";
  const text = `<schema xmlns="${NS.xs}" xmlns:r="urn:r" targetNamespace="urn:r">
<element name="e" type="r:T"/>
<complexType name="T"/></schema>`;
  const server = await startServer(`
    <xs:import namespace="urn:r" schemaLocation="${url}"/>
    <xs:element name="a" xmlns:r="urn:r" type="r:T"/>
    <xs:element name="b" type="soapenc:Array"/>`);
  const { at, request } = server;
  await writeCached(join(server.folder, ".cache"), url, { bytes: Buffer.from(text), charset: undefined, url });
  await server.open("main.xsd");

  const [{ uri }] = await request<Location[]>("textDocument/definition", at("main.xsd", "r:$0T"));
  expect(uri).toMatch(/^castile-download:.*\.xsd\?/);
  expect(await request("castile/readOnlyText", { uri })).toBe(text);
  expect(await request("textDocument/documentLink", at("main.xsd", "r:T"))).toMatchObject([{ target: uri }]);
  await server.notify("textDocument/didOpen", { textDocument: { uri, text, languageId: "xsd", version: 1 } });
  const inside = { textDocument: { uri }, position: { line: 1, character: 26 } };
  expect(await request("textDocument/definition", inside)).toMatchObject([{ uri, range: { start: { line: 2 } } }]);
  await expect(request("textDocument/prepareRename", at("main.xsd", "r:$0T"))).rejects.toThrow("downloaded document");

  const array = at("main.xsd", "soapenc:$0Array");
  const [builtIn] = await request<Location[]>("textDocument/definition", array);
  expect(await request("castile/readOnlyText", builtIn)).toContain('name="Array"');
  await expect(request("textDocument/prepareRename", array)).rejects.toThrow("belongs to a standard");
  expect(await request("castile/readOnlyText", { uri: server.uri("main.xsd") })).toBeNull();
});

test("a WSDL whose language is xml has the features, and other XML has none", async () => {
  const server = await startServer(`
    //- api.xml
    <definitions xmlns="${NS.wsdl}"><message name="M"/></definitions>
    //- pom.xml
    <project xmlns:p="urn:p"><p:name/></project>`);
  for (const name of ["api.xml", "pom.xml"]) await server.open(name);
  expect(await server.request("textDocument/documentSymbol", server.at("api.xml", "M"))).toMatchObject([{ name: "M" }]);
  for (const method of ["documentSymbol", "prepareRename", "documentHighlight", "codeLens", "semanticTokens/full"]) {
    expect(await server.request(`textDocument/${method}`, server.at("pom.xml", "p:name"))).toBeNull();
  }
});
