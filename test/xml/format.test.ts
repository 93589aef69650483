import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits } from "../../server/src/base/text-edits";
import { formatEdits, formatXml, indentUnitOf } from "../../server/src/xml/format";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { meaningOf } from "../support/meaning";

const XS = `xmlns="${NS.xs}"`;

test.each([
  ["one line", '<?xml version="1.0"?><a><b>x</b><c/></a>', '<?xml version="1.0"?>\n<a>\n  <b>x</b>\n  <c/>\n</a>'],
  ["blank lines", "<a>\n<b/>  \n \n\n<c/>\n</a>\n", "<a>\n  <b/>\n\n\n  <c/>\n</a>\n"],
  ["CRLF", "<a>\r\n<b><c/></b></a>", "<a>\r\n  <b>\r\n    <c/>\r\n  </b>\r\n</a>"],
  [
    "a comment that ends a line",
    "<a>\n<b/> <!-- b -->\n<!-- c --><c/></a>",
    "<a>\n  <b/> <!-- b -->\n  <!-- c -->\n  <c/>\n</a>",
  ],
  ["space in tags", `<a  x = '1'   y="2" ><b  /></a >`, `<a x='1' y="2">\n  <b />\n</a>`],
  ["attributes on their own lines", '<a><bbb x="1"\ny="2"/></a>', '<a>\n  <bbb x="1"\n    y="2"/>\n</a>'],
  ["attributes that line up", '<a>\n<bbb x="1"\n     y="2"/></a>', '<a>\n  <bbb x="1"\n       y="2"/>\n</a>'],
  ["an empty particle", `<schema ${XS}><all>\n</all></schema>`, `<schema ${XS}>\n  <all>\n  </all>\n</schema>`],
  [
    "an entity",
    '<!DOCTYPE a [<!ENTITY e " <!--x-->">]><a><b/></a>',
    '<!DOCTYPE a [<!ENTITY e " <!--x-->">]>\n<a>\n  <b/>\n</a>',
  ],
  ["a byte-order mark", "\uFEFF<a><b/></a>", "\uFEFF<a>\n  <b/>\n</a>"],
])("lays out %s", (_, before, after) => expect(formatXml(before, { indent: "  " })).toBe(after));

test.each([
  ["a value of white space", "<a>\n   </a>"],
  ["a value that is only a comment", "<a><!-- none --></a>"],
  ["mixed content", "<p>Say <b><i>it</i></b>\n      again</p>"],
  ["markup in documentation", `<documentation ${XS}><b>one</b> <i>word</i><i>s</i></documentation>`],
  ["xml:space", '<a xml:space="preserve"> <b><c/></b></a>'],
  ["CDATA", "<a><b/><![CDATA[ ]]><b/></a>"],
  ["a space written as a reference", "<a><b/>&#32;<b/></a>"],
  ["ill-formed text", "<a><b><c/></a>"],
])("leaves %s alone", (_, text) => expect(formatXml(text)).toBe(text));

test("indents as the document does", () => {
  expect(formatXml("<a>\n\t<b><c/></b></a>")).toBe("<a>\n\t<b>\n\t\t<c/>\n\t</b>\n</a>");
  expect(indentUnitOf(parseXml("<a>\n <b>\n     <c>\n         <d/></c></b></a>"))).toBe("    ");
});

test("gives long attributes a line each when asked", () =>
  expect(formatXml('<a x="1" y="2"><b x="1"/></a>', { attributeWidth: 10 })).toBe(
    '<a x="1"\n  y="2">\n  <b x="1"/>\n</a>',
  ));

test("formats a range, from the indentation of its first line", () => {
  const text = "<a>\n<b><c/></b>\n<d><e/></d>\n<f/>\n</a>";
  const range = { start: text.indexOf("<d>"), end: text.indexOf("<f/>") };
  expect(formatXml(text, { range })).toBe("<a>\n<b><c/></b>\n  <d>\n    <e/>\n  </d>\n<f/>\n</a>");
});

test("formats a slice of a text", () => {
  const text = "POST x\n\n<a><b/></a>\n###";
  const edits = formatEdits(parseXml(text, "", { start: 8, end: 20 }));
  expect(applyEdits(text, edits)).toBe("POST x\n\n<a>\n  <b/>\n</a>\n###");
});

test("takes the deepest document there can be", () => {
  const formatted = formatXml(`${"<a>".repeat(5000)}${"</a>".repeat(5000)}`);
  expect(formatted.split("\n")).toHaveLength(9999);
  expect(formatted.length).toBeLessThan(3_000_000);
});

const space = fc.constantFrom("", "", " ", "\n", "\n  ", "\r\n\t", "\n\n    ", "\n     ");
const { element } = fc.letrec<{ element: string; node: string }>((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom("a", "bbb", "s:all", "s:documentation"),
      fc.subarray(['x="1"', "y = ' 2\n'", 'xml:space="preserve"', 'xmlns:p="urn:p"'], { maxLength: 2 }),
      space,
      fc.array(fc.tuple(space, tie("node")), { maxLength: 4 }),
      space,
    )
    .map(([name, attributes, gap, nodes, last]) => {
      const tag = [name, ...attributes].join(gap || " ");
      return nodes.length === 0 && last === ""
        ? `<${tag}${gap}/>`
        : `<${tag}${gap}>${nodes.flat().join("")}${last}</${name}>`;
    }),
  node: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("<c/>", "<c>x</c>", "<!-- a\n b -->", "<!--c-->", "<?p q?>", "text", "<![CDATA[<]]>"),
    tie("element"),
    tie("element"),
  ),
}));

test("formatting changes no meaning, and a second time changes nothing", () =>
  fc.assert(
    fc.property(element, space, fc.constantFrom("  ", "\t", "     ", undefined), (inner, gap, indent) => {
      const text = `<!--top-->${gap}<r xmlns:s="${NS.xs}">${gap}${inner}</r>`;
      const once = formatXml(text, { indent });
      expect(meaningOf(once)).toBe(meaningOf(text));
      expect(formatXml(once, { indent })).toBe(once);
    }),
    { numRuns: 500 },
  ));
