import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { pathMatcher } from "../../server/src/base/wildcards";
import { hintFor, schemasToBind } from "../../server/src/features/actions/bind-schema";
import { definitionsAt } from "../../server/src/features/definition";
import { NS } from "../../server/src/xml/namespaces";
import { castile, temporaryFolder } from "../support/cli";
import { complete, labelsAt } from "../support/completion";
import { loadFixture, nameOf, uriOf } from "../support/fixture";
import { startServer } from "../support/lsp";
import { apply, messagesOf } from "./actions/apply";
import { atCursor, hoverText } from "./navigating";

const SCHEMA = `<xs:schema xmlns:xs="${NS.xs}" xmlns="urn:b" targetNamespace="urn:b" elementFormDefault="qualified">
<xs:element name="book"><xs:complexType><xs:sequence>
<xs:element name="title" type="xs:string"><xs:annotation><xs:documentation>On the cover.</xs:documentation></xs:annotation></xs:element>
<xs:element name="pages" type="xs:int" minOccurs="0"/><xs:element name="read" type="xs:boolean" minOccurs="0"/>
</xs:sequence><xs:attribute name="lent" type="xs:boolean"/></xs:complexType></xs:element></xs:schema>`;
const HINT = `xmlns:xsi="${NS.xsi}" xsi:schemaLocation="urn:b xsd/book.xsd"`;
const PROJECT = '{ "schemas": { "*.xml": "xsd/book.xsd" } }';

const hinted = (rest: string) => `//- a.xml\n<book xmlns="urn:b" ${HINT}${rest}\n//- xsd/book.xsd\n${SCHEMA}`;
const bound = (rest: string) =>
  `//- a.xml\n<book xmlns="urn:b"${rest}\n//- xsd/book.xsd\n${SCHEMA}\n//- castile.json\n${PROJECT}`;

describe.each(Object.entries({ hinted, bound }))("a %s file", (_, file) => {
  test("gets elements, attributes and values", async () => {
    expect(await labelsAt(file("><title/><$0</book>"))).toEqual(["pages", "read"]);
    expect(await labelsAt(file(" $0><title/></book>"))).toEqual(["lent"]);
    expect(await labelsAt(file(' lent="$0"><title/></book>'))).toEqual(["true", "false"]);
    expect(await labelsAt(file("><title/><read>$0</read></book>"))).toEqual(["true", "false"]);
    expect(await (await complete(file("><$0</book>"))).problemsAfter("title")).toEqual([]);
  });

  test("gets hover and definition", async () => {
    const fixture = file("><ti$0tle/></book>");
    expect(await hoverText(fixture)).toContain("On the cover");
    expect(await definitionsAt(...(await atCursor(fixture)).place)).toMatchObject([
      { targetUri: uriOf("xsd/book.xsd"), targetSelectionRange: { start: { line: 2 } } },
    ]);
  });
});

test("an empty file that is bound gets its root", async () => {
  const fixture = `//- a.xml\n<$0\n//- xsd/book.xsd\n${SCHEMA}\n//- castile.json\n${PROJECT}`;
  expect(await (await complete(fixture)).problemsAfter((await labelsAt(fixture))[0])).toEqual([]);
});

test.each([
  ["*.xml", "a/b/c.xml", true],
  ["./c.xml", "a/c.xml", false],
  ["./c.xml", "C.XML", true],
  ["a/*.xml", "a/b/c.xml", false],
  ["a/**/*.xml", "a/c.xml", true],
  ["a\\**\\c?.xml", "a/b/b/c1.xml", true],
  ["a/**", "a/b/c.xml", true],
  ["in (1)/*.xml", "in (1)/c.xml", true],
  ["c.xml", "cxxml", false],
])("the pattern %s and the path %s: %s", (pattern, path, matches) => expect(pathMatcher(pattern)(path)).toBe(matches));

test("check takes the bound files of a folder, by their last pattern, and no other XML", async () => {
  const wrong = '<book xmlns="urn:b"><title/><pages>many</pages></book>';
  const cwd = temporaryFolder({
    "castile.json": '{ "schemas": { "my books/**": "book.xsd", "lost.xml": "gone.xsd" } }',
    "book.xsd": SCHEMA,
    "my books/2024/a.xml": wrong,
    "my books/lost.xml": wrong,
    "pom.xml": "<project",
  });
  const { stdout, stderr } = await castile(["check", "."], { cwd });
  expect(stdout.trim().split("\n")).toEqual([
    expect.stringMatching(/a\.xml:1:\d+: error.*"many"/),
    expect.stringMatching(/lost\.xml.*castile\.json gives this file.*gone\.xsd does not exist/),
  ]);
  expect(stderr).toContain("3 files checked");
});

test("the schema that declares the root comes first, and its hint is written", async () => {
  const loaded = await loadFixture(
    `//- in/a.xml\n<book xmlns="urn:b"><title/><pages>many</pages></book>\n//- a.xsd\n<xs:element name="book"/>\n//- my xsd/book.xsd\n${SCHEMA}`,
  );
  const file = await loaded.workspace.file(loaded.uri);
  const schemas = await schemasToBind(loaded.workspace, file);
  expect(schemas.map(({ uri, fits }) => [nameOf(uri), fits])).toEqual([
    ["my xsd/book.xsd", true],
    ["a.xsd", false],
  ]);
  await expect(hintFor(loaded.workspace, file, schemas[1].uri)).rejects.toThrow("declares nothing in");
  await apply(loaded, await hintFor(loaded.workspace, file, schemas[0].uri));
  expect(await messagesOf(loaded)).toEqual([expect.stringContaining('"many"')]);
});

test("beside Red Hat's extension, a file is served only once castile.json binds it", async () => {
  const server = await startServer(hinted("><title/><pages>many</pages></book>"), {
    initializationOptions: { hasXmlExtension: true },
  });
  await server.open("a.xml");
  const hover = () => server.request("textDocument/hover", server.at("a.xml", "title"));
  expect([await server.pulled("a.xml"), await hover()]).toEqual([[], null]);
  for (const by of ["file", "folder", "file"])
    await server.request("castile/bindSchema", { uri: server.uri("a.xml"), schema: server.uri("xsd/book.xsd"), by });
  expect(Object.entries(JSON.parse(readFileSync(join(server.folder, "castile.json"), "utf8")).schemas)).toEqual([
    ["./*.xml", "xsd/book.xsd"],
    ["./a.xml", "xsd/book.xsd"],
  ]);
  expect(await server.pulled("a.xml")).toHaveLength(1);
  expect(await hover()).not.toBeNull();
});

test("without an XML extension, a file with a schema gets its syntax errors and end tags, and no other does", async () => {
  const server = await startServer(`${hinted("><title></book>")}\n//- pom.xml\n<project><title></project>`, {
    initializationOptions: { hasXmlExtension: false },
  });
  const seen = async (name: string) => {
    await server.open(name);
    return [(await server.pulled(name)).length, await server.request("castile/closeTag", server.at(name, "<title>$0"))];
  };
  expect(await seen("a.xml")).toEqual([1, { text: "</title>", cursor: "before" }]);
  expect(await seen("pom.xml")).toEqual([0, null]);
});
