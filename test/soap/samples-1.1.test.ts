import { expect, test } from "vitest";
import { findElement, sampleInstance } from "../../server/src/soap/samples/instances";
import { parseXml } from "../../server/src/xml/parser/parse";
import { validateElement } from "../../server/src/xsd/validate";
import {
  all,
  attribute,
  choice,
  derived,
  element,
  loadSchema,
  root,
  sequence,
  shown,
  simple,
  type,
} from "../xsd/schemas";

const assert = (test: string) => `<xs:assert test="${test}"/>`;
const typed = (name: string, type: string, more = "") => element(name, `type="xs:${type}" ${more}`);
const optional = (name: string) => typed(name, "string", 'minOccurs="0"');
const valued = (base: string, facet: string) => simple("S", base, facet) + root(sequence(element("v", 'type="S"')));
const LINE = type(
  "Line",
  sequence(typed("qty", "positiveInteger"), typed("price", "decimal"), typed("amount", "decimal")) +
    assert("amount = qty * price and qty gt 1"),
);
const SHAPES =
  type("Shape", attribute("kind") + attribute("sides", 'type="xs:int"')) +
  derived("Circle", "extension", "Shape", sequence(typed("radius", "int")));
const alternatives = (test: string) =>
  `${SHAPES}<xs:element name="s" type="Shape"><xs:alternative test="${test}" type="Circle"/><xs:alternative type="xs:error"/></xs:element>`;

async function sampleOf(schema: string, size = {}) {
  const { symbols } = await loadSchema(schema, { xsd: "1.1" });
  const text = sampleInstance(findElement(symbols, "r"), size, () => "main.xsd");
  const document = parseXml(text);
  return { text, problems: shown([...document.problems, ...validateElement(document.root!, undefined, symbols)]) };
}

// prettier-ignore
const CASES = {
  "a chain of comparisons": root(sequence(typed("a", "int"), typed("b", "int"), typed("c", "int")) + assert("a lt b and b lt c and a gt 100")),
  "dates in order": root(sequence(typed("start", "date"), typed("end", "date")) + assert("end gt start") + assert("start ge xs:date('2030-01-01')")),
  "optional attributes that are compared": root(attribute("min", 'type="xs:int"') + attribute("max", 'type="xs:int"') + assert("@min lt @max")),
  "exactly one of two": root(sequence(optional("email"), optional("phone")) + assert("count(email | phone) = 1")),
  "one that excludes another": root(sequence(optional("a"), optional("b")) + assert("exists(a) != exists(b)")),
  "a condition": root(sequence(typed("paid", "boolean"), optional("reference")) + assert("if (paid = true()) then exists(reference) else empty(reference)")),
  "a branch of a choice": root(choice(typed("card", "string"), typed("iban", "string")) + assert("iban")),
  "a count": root(sequence(typed("item", "int", 'maxOccurs="unbounded"')) + attribute("count", 'type="xs:int" use="required"') + assert("count(item) ge 3 and @count = count(item)")),
  "totals over computed lines": LINE + root(sequence(element("line", 'type="Line" minOccurs="2" maxOccurs="9"'), typed("tax", "decimal"), typed("total", "decimal")) + assert("total = sum(line/amount) + tax")),
  "shares that make a whole": root(sequence(typed("share", "decimal", 'minOccurs="3" maxOccurs="3"')) + assert("sum(share) = 100")),
  "every and a predicate": root(sequence(typed("n", "int", 'minOccurs="2" maxOccurs="2"')) + assert("(every $n in n satisfies $n lt 0) and n[. = -7]")),
  "texts": root(sequence(typed("code", "string")) + assert("starts-with(code, 'XY') and string-length(code) = 12")),
  "simple content": derived("T", "extension", "xs:int", assert("$value gt 5000"), "simpleContent") + element("r", 'type="T"'),
  "a facet on a number": valued("xs:int", '<xs:assertion test="$value gt 1000 and $value mod 2 = 0"/>'),
  "a facet on a text": valued("xs:string", "<xs:assertion test=\"ends-with($value, '.pdf')\"/>"),
  "a required time zone": valued("xs:date", '<xs:explicitTimezone value="required"/>'),
  "a prohibited time zone": valued("xs:dateTime", '<xs:explicitTimezone value="prohibited"/>'),
  "an alternative by a word": alternatives("@kind = 'circle'") + root(sequence('<xs:element ref="s"/>')),
  "an alternative by a number and an absence": alternatives("xs:int(@sides) gt 40 and not(@kind)") + root(sequence('<xs:element ref="s"/>')),
  "an alternative by an inherited attribute": alternatives("@unit = 'mm'") + root(sequence('<xs:element ref="s"/>') + attribute("unit", 'inheritable="true" fixed="mm"')),
  "counts in an all-group": root(all(typed("a", "int", 'minOccurs="2" maxOccurs="3"'), '<xs:any notQName="##defined" processContents="lax"/>')),
};

test.each(Object.entries(CASES))("a sample of any size meets %s", async (_, schema) => {
  for (const size of [{ depth: 0 }, {}, { full: true }]) {
    const { text, problems } = await sampleOf(schema, size);
    expect(problems, text).toEqual([]);
    expect(text).not.toMatch(/does not yet meet|No attributes|No value|xsi:type=/);
  }
});

test("a sample says which assertion it could not meet", async () => {
  const { text, problems } = await sampleOf(root(sequence(typed("a", "int")) + assert("a --1 lt a")));
  expect(text).toMatch(/<!-- .*r.* does not yet meet the assertion "a .*1 lt a" -->/);
  expect(problems).toEqual([expect.stringContaining("failed-assertion")]);
});
