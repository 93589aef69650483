import fc from "fast-check";
import { expect, test } from "vitest";
import { revisedTo } from "../../../server/src/base/revisions";
import { editDocument } from "../../../server/src/xml/parser/edit";
import { parseXml } from "../../../server/src/xml/parser/parse";
import { CONTRACT, describeTree, edits, versionsOf } from "../generators";

test("after any series of edits, the tree is that of a fresh parse", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(CONTRACT, CONTRACT.replace(/\n */g, ""), CONTRACT.replace(/\n */g, "\r\n")),
      edits(),
      (start, series) => {
        const document = parseXml(start);
        for (const text of versionsOf(start, series)) {
          editDocument(document, revisedTo(document, text));
          expect(describeTree(document).join("\n"), text).toBe(describeTree(parseXml(text)).join("\n"));
        }
      },
    ),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 1000) },
  );
});

test.each([
  ["a new value", 'name="c"', 'name="changed"'],
  ["an open quote", 'name="c"', 'name="c'],
  ["an open tag", "<xs:sequence>", "<xs:sequence><xs:element "],
  ["a missing end tag", "      </xs:complexType>\n", ""],
])("%s replaces one declaration and keeps the others, and so does undoing it", (_, from, to) => {
  const document = parseXml(CONTRACT);
  const declarations = () => document.root!.children[0].children[0].children;
  for (const text of [CONTRACT.replace(from, to), CONTRACT]) {
    const before = declarations();
    editDocument(document, revisedTo(document, text));
    expect(declarations().map((node, index) => node === before[index])).toEqual([true, false, true, true, true]);
  }
});

test("text that is wrong anywhere is wrong between two declarations too", () => {
  const document = parseXml(CONTRACT);
  editDocument(
    document,
    revisedTo(document, CONTRACT.replace('<message name="N"/>', '<message name="N"/>]]><message/>')),
  );
  expect(document.problems.map(({ message }) => message)).toEqual([expect.stringContaining("]]>")]);
});

test("an edit moves containers that nest as deep as the limit allows", () => {
  const text = `<a><b/><c/>${"<schema>".repeat(4990)}<d/>${"</schema>".repeat(4990)}</a>`;
  const edited = text.replace("<b/>", "<bee/>");
  const document = parseXml(text);
  editDocument(document, revisedTo(document, edited));
  expect(describeTree(document)).toEqual(describeTree(parseXml(edited)));
});
