import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rangeOf, sourceOf } from "../../server/src/base/spans";
import { applyEdits } from "../../server/src/base/text-edits";
import { quickFixesIn } from "../../server/src/features/actions/quick-fixes";
import { problemsOf } from "../../server/src/features/diagnostics";
import { REQUEST_TEXT } from "../../server/src/requests/checks/pasted";
import { filesBelow } from "../../server/src/workspace/host";
import { CONTRACT_TEXT, repaired, XML_TEXT } from "../../server/src/workspace/pasted/repair";
import { Workspace } from "../../server/src/workspace/workspace";
import { NS } from "../../server/src/xml/namespaces";
import { answering } from "../requests/sending";
import { castile, temporaryFolder } from "../support/cli";
import { memoryHost, uriOf } from "../support/fixture";

const SCHEMA = `<?xml version="1.0"?>
<xs:schema xmlns:xs="${NS.xs}" xmlns:t="http://example.org/t" targetNamespace="http://example.org/t">
  <!-- The order. -->
  <xs:element name="order-line" type="t:Line"/>
  <xs:simpleType name="Line">
    <xs:annotation><xs:documentation>Größe: “one”\u00a0– or two</xs:documentation></xs:annotation>
    <xs:restriction base="xs:string"><xs:enumeration value="a\u00a0–\u200bb"/></xs:restriction>
  </xs:simpleType>
</xs:schema>
`;
const IMPORTER = `<xs:schema xmlns:xs="${NS.xs}" xmlns:t="http://example.org/t">
  <xs:import namespace="http://example.org/t" schemaLocation="a.xsd"/><xs:element name="a" type="t:Line"/></xs:schema>`;
const ENVELOPE = `<s:Envelope xmlns:s="${NS.soapenv}">
  <s:Body>
    <a note="“x”">1\u00a0000</a>
  </s:Body>
</s:Envelope>
`;
const REQUEST = `POST http://127.0.0.1:1/orders\nContent-Type: text/xml\nSOAPAction: "urn:a"\n\n${ENVELOPE}`;

const indentedWith = (space: string) => (text: string) => text.replace(/^ +/gm, (run) => space.repeat(run.length));
const links = (form: (url: string) => string) => (text: string) => text.replace(/(?<==")http:[^"]+/g, form);
const lines = (mark: (index: number) => string) => (text: string) =>
  text.replace(/^(?=.)/gm, (_, at: number) => mark(text.slice(0, at).split("\n").length));
const quotedPrintable = (text: string) =>
  [...Buffer.from(text)]
    .map((byte) => (byte === 61 || byte > 126 ? `=${byte.toString(16).toUpperCase()}` : String.fromCharCode(byte)))
    .join("")
    .replace(/(.{60}[^=\n]{3})(?=.)/g, "$1=\n");

const TRIPS: [string, (text: string) => string][] = [
  ["no-break spaces (U+00A0)", indentedWith("\u00a0")],
  ["typographic spaces (U+2003)", indentedWith("\u2003")],
  ["no-break spaces", (text) => text.replaceAll(" xmlns", "\u00a0xmlns")],
  ["zero-width spaces", (text) => text.replaceAll("://", ":\u200b//").replace(/<(\w+):/g, "<$1:\u200b")],
  ["byte-order marks", (text) => text.replace(/\n(?= *<)/, "\n\ufeff")],
  ["typographic quotes", (text) => text.replace(/="([^"“]*)"/g, "=”$1”")],
  ["typographic quotes", (text) => text.replace(/="(http[^"]*)"/g, "=„$1“")],
  ["typographic quotes", (text) => text.replace(/="(http[^"]*)"/g, '="$1”')],
  ["made into links", links((url) => `${url}<${url}>`)],
  ["made into links", links((url) => `<${url}>`)],
  ["made into links", (text) => text.replace(/="http[^"]*"/g, "$&;")],
  ["quoted mail", lines(() => "> ")],
  ["quoted mail", (text) => `On Monday, Orders wrote:\n${lines(() => "> > ")(text)}`],
  ["a diff", lines(() => "+")],
  ["line numbers", lines((line) => `${line}\t`)],
  ["code block", (text) => `\`\`\`xml\n${text}\`\`\`\n`],
  ["code block", (text) => `{code:xml}\n${text}{code}`],
  ["quoted-printable", quotedPrintable],
  ["JSON", (text) => JSON.stringify(text)],
  ["spreadsheet", (text) => `"${text.replaceAll('"', '""')}"`],
  ["escaped as for a web page", (text) => text.replaceAll("<", "&lt;").replaceAll(">", "&gt;")],
  ["angle brackets", (text) => text.replaceAll("<", "＜").replaceAll(">", "＞")],
  ["wrong encoding", (text) => `ï»¿${text}`],
  ['">" marks of a quoted mail and no-break', (text) => lines(() => "> ")(indentedWith("\u00a0")(text))],
];
const CONTRACT_TRIPS: typeof TRIPS = [
  ["comment marks", (text) => text.replace("<!--", "<!—").replace("-->", "→")],
  ["comment marks", (text) => text.replace("-->", "–>")],
  ["typographic dashes", (text) => text.replace("order-line", "order\u2011line")],
  ["soft hyphens", (text) => text.replace("t:Line", "t:Li\u00adne")],
  ["made into links", links((url) => `[${url}](${url})`)],
  ["made into links", links((url) => `https://urldefense.com/v3/__${url}__;!!Ab$`)],
  ["made into links", links((url) => `https://eur01.safelinks.protection.outlook.com/?url=${encodeURIComponent(url)}`)],
  ["browser", (text) => text.replace(/^( *)(<xs:s)/gm, "- $2").replace("- <xs:si", "  <xs:si")],
];

async function checked(files: Record<string, string | Uint8Array>, root: string) {
  const workspace = new Workspace(memoryHost(new Map(Object.entries(files))));
  const problems = await problemsOf(workspace, await workspace.file(uriOf(root)));
  return { workspace, problems: problems.filter(({ rule }) => rule.code !== "no-schema") };
}

async function expectOneCause(name: string, text: string, cause: string, original: string, root = name) {
  const { workspace, problems } = await checked({ [name]: text, "root.xsd": IMPORTER }, root);
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining(cause)]);
  const file = await workspace.file(sourceOf(problems[0].span).uri);
  const [{ change }] = await quickFixesIn(workspace, file, rangeOf(problems[0].span));
  expect(applyEdits(text, [...change!.edits.values()].flat())).toBe(original);
}

describe("one diagnostic names the cause, and its fix gives back the original", () => {
  describe.each(["a.xsd", "root.xsd"])("of a schema that is read from %s", (root) => {
    test.each([...TRIPS, ...CONTRACT_TRIPS])("%s (%#)", (cause, trip) =>
      expectOneCause("a.xsd", trip(SCHEMA), cause, SCHEMA, root),
    );
  });

  test.each(TRIPS)("of an envelope: %s (%#)", (cause, trip) =>
    expectOneCause("a.xml", trip(ENVELOPE), cause, ENVELOPE),
  );

  test.each<(typeof TRIPS)[number]>([
    ["no-break spaces", indentedWith("\u00a0")],
    ["no-break spaces", (text) => text.replace(/(?<=POST|Type:) /g, "\u00a0")],
    ["typographic quotes", (text) => text.replace('"urn:a"', "“urn:a”")],
    ["typographic dashes", (text) => text.replace("Content-Type", "Content\u2011Type")],
    ["zero-width spaces", (text) => text.replace("/orders", "/\u200borders")],
    ["made into links", (text) => text.replace(/http:\S+/, "$&<$&>")],
    ["quoted mail", lines(() => "> ")],
    ["code block", (text) => `\`\`\`http\n${text}\`\`\`\n`],
    ["quoted-printable", quotedPrintable],
    ["empty line after every line", (text) => text.replaceAll("\n", "\n\n")],
  ])("of a request file: %s (%#)", (cause, trip) => expectOneCause("a.soap", trip(REQUEST), cause, REQUEST));

  test("of a request file that lost its line ends", () => {
    const text = `# @name first\n${REQUEST.replace(/>\s+</g, "><")}`;
    return expectOneCause("a.soap", text.replace(/\n+/g, " "), "lost its line ends", text);
  });
});

test.each([
  ["a.xsd", SCHEMA],
  ["a.xml", ENVELOPE],
  ["a.soap", `# A “comment”\u00a0– here\n@price = 1\u00a0000 “net”\n${REQUEST}`],
  ["a.soap", 'POST http://127.0.0.1:1/\nContent-Type: text/plain\n\n&lt;a b=\\"c\\"&gt;'],
  ["a.xml", ENVELOPE.replace("1\u00a0000", "Some <b>x</b>\u00a0<i>y</i>")],
  ["a.xml", ENVELOPE.replace("1\u00a0000", "\u00a0")],
])("such characters in the text and data of %s are left alone (%#)", async (name, text) => {
  expect((await checked({ [name]: text }, name)).problems).toEqual([]);
});

test("another mistake in a pasted schema is still reported", async () => {
  const { problems } = await checked({ "a.xsd": indentedWith("\u00a0")(SCHEMA).replace("t:Line", "t:Lime") }, "a.xsd");
  expect(problems.map(({ rule }) => rule.code)).toEqual(["pasted-text", "unresolved-type"]);
});

test.each([
  ['type="t:Lin\u0435"', 'the Cyrillic letter U+0435, which looks like "e"'],
  ['type="xs:date" default="2026\u201101\u201101"', "the typographic dash U+2011"],
  ['type="xs:int" default="1\u200b"', "the zero-width space U+200B"],
])("a message that quotes %s says what cannot be seen in it", async (attributes, cause) => {
  const { problems } = await checked({ "a.xsd": SCHEMA.replace('type="t:Line"', attributes) }, "a.xsd");
  expect(problems.filter(({ rule }) => rule.severity === "error")).toMatchObject([
    { message: expect.stringContaining(cause) },
  ]);
});

test("any text can be repaired, and plain markup stays as it is", () => {
  const odd = ["\u00a0", "\u200b", "“", "”", "’", "—", "→", "＝", "=3D", "> ", "\\", "<http://a>"];
  const plain = ["<a", "</a>", ">", "/>", " b=", '"', "'", "<!--", "-->", "<![CDATA[", "]]>", "\n", " ", "x"];
  const textOf = (pieces: string[]) =>
    fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((all) => all.join(""));
  const kinds = fc.constantFrom(CONTRACT_TEXT, XML_TEXT, REQUEST_TEXT);
  fc.assert(
    fc.property(textOf([...odd, ...plain]), kinds, (text, kind) => {
      const mends = kind.mendsIn(text);
      expect(mends.filter(({ start }, index) => start < (mends[index - 1]?.end ?? 0))).toEqual([]);
    }),
    { numRuns: 1000 },
  );
  fc.assert(fc.property(textOf(plain), kinds, (text, kind) => repaired(`<a>${text}`, kind) === `<a>${text}`));
});

test.each([
  ["zip archive", Buffer.from("PK\x03\x04\x14\0\0\0")],
  ["gzip archive", gzipSync(SCHEMA)],
  ["PDF", "%PDF-1.7\n"],
  ["RTF", "{\\rtf1\\ansi <xs:schema/>}"],
  ["Mac", Buffer.from("\0\x05\x16\x07\0\x02\0\0")],
  ["Git LFS", "version https://git-lfs.github.com/spec/v1\n"],
])("a file that is a %s is called that, also behind an import", async (cause, content) => {
  const files = { "a.xsd": content, "root.xsd": IMPORTER };
  await expect(checked(files, "a.xsd")).rejects.toThrow(cause);
  expect((await checked(files, "root.xsd")).problems).toMatchObject([{ message: expect.stringContaining(cause) }]);
});

test("a folder's files do not include what a Mac leaves in a zip", async () => {
  const host = memoryHost(new Map(["c/a.xsd", "c/._a.xsd", "c/__MACOSX/b.xsd"].map((name) => [name, ""])));
  expect(await filesBelow(host, uriOf("c"), /\.xsd$/)).toEqual([uriOf("c/a.xsd")]);
});

test.each([
  ["quoted mail", lines(() => "> ")],
  ["no-break spaces", indentedWith("\u00a0")],
])("sending a request with %s names them too", async (cause, trip) => {
  const { url } = await answering();
  const { stderr } = await castile(["send", "a.soap"], {
    cwd: temporaryFolder({ "a.soap": trip(REQUEST.replace("http://127.0.0.1:1", url)) }),
  });
  expect(stderr).toContain(cause);
});
