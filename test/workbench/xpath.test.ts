import fc from "fast-check";
import { expect, test } from "vitest";
import { xpathOn } from "../../server/src/requests/send/expectations";
import { parseRequestFile } from "../../server/src/requests/syntax/parse";
import { readEnvelope } from "../../server/src/soap/envelope";
import { expectationAt } from "../../server/src/workbench/history/directives";
import { matchesOf, pathAt } from "../../server/src/workbench/xpath-search";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { walk } from "../../server/src/xml/tree";
import { Paths } from "../../server/src/xpath/paths";
import { prefixesIn, XPath } from "../../server/src/xpath/xpath";
import { envelope } from "../support/counter-service";

const at = (marked: string) => [parseXml(marked.replace("$0", "")), marked.indexOf("$0")] as const;

const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      fc.constantFrom("a", "b", "p:a", "q:a", "p:b"),
      fc.subarray([' xmlns="urn:1"', ' xmlns:p="urn:2"', ' n=""', ' p:n=""', ' r:n=""', ' xml:lang=""']),
      fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("element"), { maxLength: 4 })),
    )
    .map(([name, attributes, children]) => `<${name}${attributes.join("")}>${children.join("")}</${name}>`),
}));

test("a node's path selects that node and no other, whatever the prefixes mean where", () =>
  fc.assert(
    fc.property(element, (content) => {
      const document = parseXml(`<top xmlns:p="urn:1" xmlns:q="urn:1" xmlns:r="urn:3">${content}</top>`);
      const [xpath, paths] = [new XPath(document), new Paths(prefixesIn([document.root]))];
      walk(document.root, (one) => {
        for (const attribute of [undefined, one.attributes.at(-1)]) {
          const node = { element: one, attribute };
          for (const path of [paths.of(node), new Paths().shortOf(node)]) {
            const items = xpath.items(path) as (typeof node)[];
            expect(
              items.map((item) => item.element === one && item.attribute === attribute),
              path,
            ).toEqual([true]);
          }
        }
      });
    }),
    { numRuns: 15 },
  ));

test.each([
  ['<a xmlns:p="urn:p"><p:b/><p:b>x$0</p:b></a>', "/a/p:b[2]"],
  ['<a xmlns="urn:a"><b i$0d="1"/></a>', "/*:a/*:b/@id"],
  ["<a>\n$0  <b/>\n</a>", "/a/b"],
  ["<a>\n  <b/>$0\n</a>", "/a/b"],
])("the path at %j is %s", (marked, path) => expect(pathAt(...at(marked))).toBe(path));

test("matches have their values, paths and places", () => {
  const document = parseXml('<a xmlns:p="urn:p" xmlns="urn:a">\n<p:b n="1">x<![CDATA[y]]></p:b></a>');
  const places = matchesOf(document, "//p:b, //@n, //p:b/text(), count(//*)").matches.map(({ value, path, range }) => [
    value,
    path,
    range && [range.start.character, range.end.character],
  ]);
  expect(places).toEqual([
    ["xy", "/*:a/p:b", [0, 31]],
    ["1", "/*:a/p:b/@n", [5, 10]],
    ["xy", "/*:a/p:b/text()", [11, 25]],
    ["2", undefined, undefined],
  ]);
  expect(matchesOf(document, "").prefixes).toEqual(["p"]);
  expect(matchesOf(document, "/a").note).toBe("<a> is in a namespace: write *:a");
  expect(matchesOf(document, "//z:b").note).toContain("Declare it in the document");
  expect(matchesOf(document, "//b[").note).toContain("does not parse");
  expect(matchesOf(document, "(1 to 9999999999)[. < 0]", 50).note).toContain("was stopped");
});

/** The directive, read back as a request file's, and what it says of a response. */
async function passes(directive: string, response: string) {
  const file = parseRequestFile({ uri: "a.soap", text: `# ${directive}\nPOST http://127.0.0.1/\n` });
  expect([file.problems, file.uses]).toEqual([[], []]);
  const document = parseXml(response);
  const xpath = await xpathOn({ document, envelope: readEnvelope(document) as never }, undefined);
  return xpath.test(file.requests[0].directives[0].arguments[0].value.text);
}

test("whatever a server sends, its expectation is one line without a variable, and holds for that value alone", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom("'", '"', "{{$secret A}}", "{", "\n", "\t", " ", "é", "😀", "&amp;", "#", "a"), {
        maxLength: 8,
      }),
      async (pieces) => {
        const marked = envelope(`<r$0>${pieces.join("")}</r>`);
        const directive = expectationAt(...at(marked));
        expect(await passes(directive, marked.replace("$0", "")), directive).toBe(true);
        expect(await passes(directive, marked.replace("$0>", ">z")), directive).toBe(false);
      },
    ),
    { numRuns: 60 },
  ));

test.each([
  ['<n:r xmlns:n="urn:n"><n:l><n:q>1</n:q></n:l><n:l><n:q$0>2</n:q></n:l></n:r>', "//*:r/*:l[2]/*:q = '2'"],
  ["<r$0><a/></r>", "exists(//r)"],
  ["<token$0>********</token>", "exists(//token)"],
  [`<r$0>${"a".repeat(500)}</r>`, `starts-with(//r, '${"a".repeat(120)}')`],
  [
    `<r s:encodingStyle="${NS.soapenc}"><sum href="#a"/></r><multiRef$0 id="a" xmlns:e="${NS.soapenc}" e:root="0">7</multiRef>`,
    "//sum = '7'",
  ],
])("the expectation for %s", async (body, expression) => {
  const directive = expectationAt(...at(envelope(body)));
  expect(directive).toBe(`@expect xpath ${expression}`);
  expect(await passes(directive, envelope(body.replace("$0", "")))).toBe(true);
});
