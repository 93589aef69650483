import { expect, test, vi } from "vitest";
import type { DocumentSymbol } from "vscode-languageserver";
import { outlineOf } from "../../server/src/features/outline";
import { semanticTokensOf, TOKEN_LEGEND } from "../../server/src/features/semantic-tokens";
import { WorkspaceSymbols } from "../../server/src/features/workspace-symbols";
import { uriOf } from "../support/fixture";
import { atCursor, SHOP } from "./navigating";

const sketch = (symbols: DocumentSymbol[] = []): string =>
  symbols.map(({ name, children }) => (children?.length ? `${name}(${sketch(children)})` : name)).join(" ");

test("the outline nests what has a name", async () => {
  const { workspace, file } = await atCursor(SHOP);
  expect(sketch(await outlineOf(file))).toBe(
    "types(urn:test) OrderIn(body session) OrderOut(body) Refusal(detail) Shop(order(refused)) " +
      "ShopBinding(order(refused)) Shops(Main)",
  );
  expect(sketch(await outlineOf(await workspace.file(uriOf("types.xsd"))))).toBe(
    "order(item) orderResponse(id) session refusal Item(sku count) Gift",
  );
});

test("the outline's ranges follow an edit above them", async () => {
  const { workspace, file } = await atCursor(`<xs:element name="a"/>\n<xs:element name="b"/>\n<xs:element name="c"/>`);
  await outlineOf(file);
  workspace.documents.setText(file.uri, file.text.replace('"a"/>', '"new"/>\n\n'));
  const outline = await outlineOf(file);
  expect(outline.map(({ name, range }) => `${name} ${range.start.line}`)).toEqual(["new 1", "b 4", "c 5"]);
});

test("workspace symbols rank whole names first, read each file once, and follow changes", async () => {
  const { workspace, files } = await atCursor(SHOP);
  const symbols = new WorkspaceSymbols(workspace);
  const names = async (query: string) => (await symbols.search(query)).map((one) => `${one.containerName} ${one.name}`);
  expect(await names("Order")).toEqual([
    "Shop order",
    "element order",
    "message OrderIn",
    "message OrderOut",
    "element orderResponse",
  ]);
  const read = vi.spyOn(workspace.host, "read");
  expect(await names("shbi")).toEqual(["binding ShopBinding"]);
  expect(read).not.toHaveBeenCalled();

  const uri = uriOf("types.xsd");
  workspace.documents.setText(uri, files.get("types.xsd")!.replace('"Gift"', '"GiftBox"'));
  expect(await names("gift")).toEqual(["complexType GiftBox"]);
  workspace.documents.close(uri);
  expect(await names("gift")).toEqual(["complexType Gift"]);
  files.set("types.xsd", files.get("types.xsd")!.replace('"Gift"', '"Gifts"'));
  symbols.forget(uri);
  expect(await names("gift")).toEqual(["complexType Gifts"]);
});

test("semantic tokens say what each name is, in the whole file or a range", async () => {
  const { workspace, file } = await atCursor(`
    <xs:element name="a" type="tns:T"/><xs:attribute name="b" type="xs:int"/>
    <xs:complexType name="T" abstract="true"><xs:attribute name="c" type="tns:Gone"/></xs:complexType>`);
  const read = ({ data }: { data: number[] }) => {
    const tokens: string[] = [];
    for (let [at, line, column] = [0, 0, 0]; at < data.length; at += 5) {
      [line, column] = [line + data[at], (data[at] ? 0 : column) + data[at + 1]];
      const modifiers = TOKEN_LEGEND.tokenModifiers.filter((_, bit) => data[at + 4] & (1 << bit));
      const text = file.text.split("\n")[line].slice(column, column + data[at + 2]);
      tokens.push([text, TOKEN_LEGEND.tokenTypes[data[at + 3]], ...modifiers].join(" "));
    }
    return tokens;
  };
  const secondLine = ["T class declaration abstract", "c property declaration"];
  expect(read(await semanticTokensOf(workspace, file))).toEqual([
    "a variable declaration",
    "T class abstract",
    "b property declaration",
    "int type defaultLibrary",
    ...secondLine,
  ]);
  const range = { start: { line: 2, character: 0 }, end: { line: 3, character: 0 } };
  expect(read(await semanticTokensOf(workspace, file, range))).toEqual(secondLine);
});
