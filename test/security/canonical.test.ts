import { DOMParser } from "@xmldom/xmldom";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ExclusiveCanonicalization } from "xml-crypto";
import { canonicalize } from "../../server/src/security/canonical";
import { parseXml } from "../../server/src/xml/parser/parse";

const inner = (xml: string, options = {}) => canonicalize(parseXml(xml).root.children[0], options);
const NESTED = `<r xmlns="urn:d" xmlns:a="urn:a" xmlns:v="urn:v" xml:lang="de"><a:e t="v:T"><!--c--><f/></a:e></r>`;

test.each([
  [{}, `<a:e xmlns:a="urn:a" t="v:T"><f xmlns="urn:d"></f></a:e>`],
  [{ prefixes: ["v", "#default", "none"] }, `<a:e xmlns="urn:d" xmlns:a="urn:a" xmlns:v="urn:v" t="v:T"><f></f></a:e>`],
  [{ comments: true }, `<a:e xmlns:a="urn:a" t="v:T"><!--c--><f xmlns="urn:d"></f></a:e>`],
  [{ inclusive: true }, `<a:e xmlns="urn:d" xmlns:a="urn:a" xmlns:v="urn:v" t="v:T" xml:lang="de"><f></f></a:e>`],
])("namespaces from around the element, with %j", (options, expected) => expect(inner(NESTED, options)).toBe(expected));

test("prefixes sort by code point, and attributes by namespace before name", () =>
  expect(inner(`<r xmlns:a="urn:ab" xmlns:B="urn:a"><e a:a="1" B:z="2" z="3"/></r>`)).toBe(
    `<e xmlns:B="urn:a" xmlns:a="urn:ab" z="3" B:z="2" a:a="1"></e>`,
  ));

test("depth does not overflow the stack", () => {
  const deep = "<e>".repeat(4900) + "</e>".repeat(4900);
  expect(inner(`<r>${deep}</r>`)).toBe(deep);
});

test("it agrees with xml-crypto, and a canonical form is its own", () => {
  const pieces = (...all: string[]) => fc.array(fc.constantFrom(...all), { maxLength: 3 }).map((some) => some.join(""));
  const text = pieces("x", " ", "\n", "&amp;", "&lt;", ">", "&#13;", "é𝄞", "<![CDATA[<&]]>", "<!--c-->", "<?p q?>");
  const value = pieces("x", " ", "&#9;", "&#10;", "&quot;", "'", ">", "&amp;");
  const declarations = fc.tuple(
    fc.constantFrom("", ' xmlns=""', ' xmlns="urn:1"', ' xmlns="urn:2"'),
    fc.constantFrom("", ' xmlns:a="urn:1"', ' xmlns:a="urn:3"'),
  );
  const attributes = fc.uniqueArray(fc.tuple(fc.constantFrom("z", "k", "a:k", "b:j"), value), {
    selector: ([name]) => name,
  });
  const element = fc.memo((depth) =>
    fc
      .tuple(
        fc.constantFrom("e", "a:e", "b:e"),
        declarations,
        attributes,
        fc.array(depth > 1 ? fc.oneof(text, element()) : text, { maxLength: 3 }),
      )
      .map(([name, declared, all, content]) => {
        const written = all.map(([key, its]) => ` ${key}="${its}"`).join("");
        return `<${name}${declared.join("")}${written}>${content.join("")}</${name}>`;
      }),
  );
  fc.assert(
    fc.property(element(4), (markup) => {
      const xml = `<r xmlns="urn:1" xmlns:a="urn:1" xmlns:b="urn:2">${markup}</r>`;
      const ours = inner(xml);
      const theirs = new DOMParser().parseFromString(xml, "text/xml").documentElement.firstChild;
      expect(ours).toBe(new ExclusiveCanonicalization().process(theirs, {}));
      expect(inner(`<r>${ours}</r>`)).toBe(ours);
    }),
  );
});
