import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { CONTRACT_TEXT, repaired } from "../../server/src/workspace/pasted/repair";
import { Workspace } from "../../server/src/workspace/workspace";
import { NS } from "../../server/src/xml/namespaces";
import { memoryHost, reportedIn, uriOf } from "../support/fixture";

const schema = (name: string, encoding?: string) => `<?xml version="1.0"${encoding ? ` encoding="${encoding}"` : ""}?>
<xs:schema xmlns:xs="${NS.xs}">
  <xs:complexType name="${name}"/>
  <xs:element name="${name}" type="${name}x"/>
</xs:schema>`;
const IMPORTER = `<xs:schema xmlns:xs="${NS.xs}"><xs:include schemaLocation="types.xsd"/></xs:schema>`;

async function reported(files: Record<string, string | Uint8Array>, root = Object.keys(files)[0]) {
  return reportedIn(new Workspace(memoryHost(new Map(Object.entries(files)))), uriOf(root));
}

/** The one mistake in `schema`, at its exact place, with the name read rightly. */
const mistakeIn = (name: string) => ({
  code: "unresolved-type",
  line: 3,
  character: 28 + name.length,
  length: name.length + 1,
  message: expect.stringContaining(`Did you mean "${name}"`),
});

describe.each(["types.xsd", "importer.xsd"])("read from %s, the same diagnostic comes from a file in", (root) => {
  const bom = { addBOM: true };
  test.each([
    ["UTF-8 with a byte-order mark", "Größe", (name: string) => iconv.encode(schema(name), "utf8", bom)],
    ["UTF-16LE", "Größe", (name: string) => iconv.encode(schema(name, "UTF-16"), "utf16le", bom)],
    ["UTF-16BE", "Größe", (name: string) => iconv.encode(schema(name, "UTF-16"), "utf16be", bom)],
    ["UTF-16 without a mark", "Größe", (name: string) => iconv.encode(schema(name, "UTF-16"), "utf16be")],
    ["Latin-1", "Größe", (name: string) => iconv.encode(schema(name, "ISO-8859-1"), "latin1")],
    ["windows-1252", "Œuvre", (name: string) => iconv.encode(schema(name, "windows-1252"), "windows-1252")],
    ["Shift-JIS", "注文番号", (name: string) => iconv.encode(schema(name, "Shift_JIS"), "shift_jis")],
    ["CRLF", "Order", (name: string) => schema(name).replaceAll("\n", "\r\n")],
    ["CR", "Order", (name: string) => schema(name).replaceAll("\n", "\r")],
    ["a script outside the BMP", "𠮷野家の注文", schema],
    [
      "a DOCTYPE with entities",
      "Order",
      (name: string) => schema(name).replace(NS.xs, "&xs;").replace("?>", `?><!DOCTYPE s [<!ENTITY xs "${NS.xs}">]>`),
    ],
  ])("%s", async (_, name, save) => {
    expect(await reported({ "types.xsd": save(name), "importer.xsd": IMPORTER }, root)).toMatchObject([
      mistakeIn(name),
    ]);
  });
});

test.each([
  ["UTF-16", "utf8", "UTF-8"],
  ["UTF-8", "latin1", "WINDOWS-1252"],
  ["ISO-8859-1", "utf8", "UTF-8"],
  ["UTF-8", "utf16", "UTF-16LE"],
  ["no-such-thing", "utf8", "UTF-8"],
])("a file that says %s and is %s is read, with a warning on the name", async (declared, actual, readAs) => {
  const warning = {
    code: "wrong-encoding",
    severity: "warning",
    length: declared.length,
    message: expect.stringContaining(`read as ${readAs}`),
  };
  expect(await reported({ "a.xsd": iconv.encode(schema("Größe", declared), actual) })).toMatchObject([
    warning,
    mistakeIn("Größe"),
  ]);
});

test("everything on one line", async () => {
  const text = schema("Order").replace(/\n */g, "");
  expect(await reported({ "a.xsd": text })).toMatchObject([
    { ...mistakeIn("Order"), line: 0, character: text.indexOf("Orderx") },
  ]);
});

test.each(["A.XSD", "my files/é #1/100%.xsd", "a%20b.xsd"])("a file named %s", async (name) => {
  expect(await reported({ [name]: schema("Order") })).toMatchObject([{ ...mistakeIn("Order"), file: name }]);
});

describe("a near miss gets one error that names its cause:", () => {
  const WSDL = `<definitions xmlns="${NS.wsdl}" targetNamespace="urn:a">\n<types>\n</types>\n</definitions>`;

  test.each([
    ["an empty file", "", "is empty"],
    ["JSON", '{ "error": "Not found" }', "is not XML"],
    ["an HTML page", "<html><body>Log in<br></body></html>", "is an HTML page"],
    ["another vocabulary", "<project/>", "neither a WSDL nor a schema"],
    ["the wrong namespace", "<definitions/>", `Declare xmlns="${NS.wsdl}"`],
    ["text before the declaration", `HTTP/1.1 200 OK\n\n<?xml version="1.0"?>${WSDL}`, "before the root element"],
  ])("%s", async (_, text, cause) => {
    expect(await reported({ "a.WSDL": text })).toMatchObject([
      { severity: "error", message: expect.stringContaining(cause) },
    ]);
  });

  test.each([
    `This XML file does not appear to have any style information associated with it. The document tree is shown below.\n${WSDL}`,
    `  <?xml version="1.0" ?>\n${WSDL.replace(/^<(?!\/)/gm, "- <")}`,
    WSDL.replace(/^<(?!\/)/gm, "−\n<"),
  ])("a browser's tree view (%#), whose marks can be taken out", async (text) => {
    expect(await reported({ "a.wsdl": text })).toMatchObject([{ code: "browser-copy" }]);
    const cleaned = repaired(text, CONTRACT_TEXT);
    expect(await reported({ "a.wsdl": cleaned })).toEqual([]);
  });
});
