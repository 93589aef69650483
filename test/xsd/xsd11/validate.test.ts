import fc from "fast-check";
import { expect, test } from "vitest";
import { validateElement } from "../../../server/src/xsd/validate";
import { instanceRules } from "../../../server/src/xsd/validation/rules";
import {
  all,
  attribute,
  choice,
  derived,
  element,
  expectShown,
  loadSchema,
  root,
  rootOf,
  schemaProblems,
  sequence,
  shown,
  simple,
  type,
} from "../schemas";

async function validate(schema: string, xml: string, options?) {
  return shown(validateElement(rootOf(xml), undefined, (await loadSchema(schema, { xsd: "1.1" })).symbols, options));
}

const assert = (test: string, more = "") => `<xs:assert test="${test}" ${more}/>`;
const decimal = (name: string, more = "") => element(name, `type="xs:decimal" ${more}`);
const INVOICE = root(
  sequence(decimal("line", 'maxOccurs="unbounded"'), decimal("total")) + assert("total = sum(line)"),
);
const SHAPES =
  '<xs:element name="s"><xs:alternative test="@kind = \'int\'" type="I"/><xs:alternative type="xs:error"/></xs:element>' +
  derived("I", "extension", "xs:int", attribute("kind"), "simpleContent");
const opened = (mode: string) =>
  root(
    `<xs:openContent mode="${mode}"><xs:any processContents="skip"/></xs:openContent>${sequence(element("a"), element("b"))}`,
  );
const valued = (base: string, facets = "") => simple("S", base, facets) + element("r", 'type="S"');

// prettier-ignore
const CASES: [string, string, string, ...string[]][] = [
  ["totals that add up exactly", INVOICE, "<r><line>1.1</line><line>2.2</line><total>3.30</total></r>"],
  ["totals that do not", INVOICE, "<r><line>1.1</line><line>2.2</line><total>3.4</total></r>", 'failed-assertion «r» "total = sum(line)": total is 3.4 and sum(line) is 3.3.'],
  ["an invalid value is one problem", INVOICE, "<r><line>x</line><total>1</total></r>", "invalid-value «x»"],
  ["numbers compare as numbers", root(attribute("min", 'type="xs:int"') + attribute("max", 'type="xs:int" default="10"') + assert("@min le @max")), '<r min="9"/>'],
  ["the author's message", root(assert("@a", 'xmlns:x="http://xerces.apache.org" x:message="Give an a."')), "<r/>", "failed-assertion «r» @a is absent. Give an a."],
  ["Saxon's message on a facet", valued("xs:int", '<xs:assertion test="$value mod 2 = 0" xmlns:s="http://saxon.sf.net/" s:message="{$value} is odd."/>'), "<r>3</r>", "failed-assertion «3» 3 is odd."],
  ["an error in a test", root(attribute("n", 'type="xs:int"') + assert("1 div @n = 1")), '<r n="0"/>', "failed-assertion «r» divides by zero"],
  ["a base's assertion", type("B", attribute("a") + assert("@a")) + derived("D", "extension", "B") + element("r", 'type="D"'), "<r/>", "failed-assertion «r»"],
  ["nothing outside is seen", root(sequence(`<xs:element name="c"><xs:complexType>${assert("empty(..) and empty(preceding::*)")}</xs:complexType></xs:element>`) + assert("c/..")), "<r><c/></r>"],
  ["no document is read", root(assert("doc('main.xsd')")), "<r/>", "failed-assertion «r» cannot read other documents"],
  ["a test without end", root(assert("every $a in 1 to 100000, $b in 1 to 100000 satisfies $a")), "<r/>", "limit-exceeded «r»"],
  ["an alternative's type", SHAPES, '<s kind="int">x</s>', "invalid-value «x»"],
  ["no alternative", SHAPES, "<s>1</s>", "no-alternative «s» @kind = 'int'"],
  ["an inherited attribute", SHAPES + root(sequence('<xs:element ref="s"/>') + attribute("kind", 'inheritable="true"')), '<r kind="int"><s>1</s></r>'],
  ["open content anywhere", opened("interleave"), "<r><x/><a/><a/><b/><y/></r>"],
  ["open content at the end", opened("suffix"), "<r><a/><x/><b/><y/><a/></r>", "unexpected-element «x»"],
  ["counts in an all-group", root(all(element("a", 'minOccurs="2" maxOccurs="3"'), element("b"))), "<r><a/><b/><a/></r>"],
  ["too few in an all-group", root(all(element("a", 'minOccurs="2" maxOccurs="3"'), element("b"))), "<r><a/><b/></r>", "missing-element «r» <a>"],
  ["a declaration wins over a wildcard", root(sequence(element("a", 'minOccurs="0"'), '<xs:any processContents="lax"/>')), "<r><a/></r>", "missing-element «r»"],
  ["a sibling that a wildcard refuses", root(sequence(element("a"), '<xs:any notQName="##definedSibling" processContents="skip" minOccurs="0"/>')), "<r><a/><a/></r>", 'unexpected-element «a» but not "a"'],
  ["a declared attribute that a wildcard refuses", attribute("g") + root('<xs:anyAttribute notQName="##defined" processContents="skip"/>'), '<r g="" h=""/>', "unexpected-attribute «g»"],
  ["a namesake of another type", element("a", 'type="xs:date"') + root(sequence(element("a", 'type="xs:int"'), "<xs:any/>")), "<r><a>1</a><a>2020-01-01</a></r>", "inconsistent-type «a»"],
  ["several heads", element("h") + element("i") + element("m", 'substitutionGroup="h i"') + root(sequence('<xs:element ref="h"/>', '<xs:element ref="i"/>')), "<r><m/><m/></r>"],
  ["a constraint by reference", '<xs:element name="a"><xs:unique name="u"><xs:selector xpath="k"/><xs:field xpath="."/></xs:unique></xs:element>' + root(sequence(decimal("k", 'maxOccurs="2"')), '<xs:unique ref="u"/>'), "<r><k>1</k><k>1.0</k></r>", "duplicate-key «1.0»"],
  ["one ID twice on one element", root(attribute("a", 'type="xs:ID"') + attribute("b", 'type="xs:ID"')), '<r a="x" b="x"/>'],
  ["the year 0000 and +INF", root(attribute("a", 'type="xs:date"') + attribute("b", 'type="xs:float"')), '<r a="0000-02-29" b="+INF"/>'],
  ["a missing time zone", valued("xs:date", '<xs:explicitTimezone value="required"/>'), "<r>2020-01-01</r>", 'invalid-value «2020-01-01» Did you mean "2020-01-01Z"'],
];

test.each(CASES)("%s", async (_, schema, xml, ...expected) => expectShown(await validate(schema, xml), expected));

test("every rule for documents of XSD 1.1 has a case", () => {
  const rules = instanceRules.filter(({ clause }) => clause?.startsWith("XSD 1.1"));
  expect(rules.map(({ code }) => code).filter((code) => !CASES.flat().join().includes(code))).toEqual([]);
});

test("a value that is filled in later fails no assertion, and selects no alternative", async () => {
  const options = { skipValue: (_, text: string) => text.includes("{{") };
  expect(await validate(INVOICE, "<r><line>{{a}}</line><total>1</total></r>", options)).toEqual([]);
  expect(await validate(SHAPES, '<s kind="{{a}}">x</s>', options)).toEqual([]);
  expect(await validate(root(attribute("a") + assert("string(@a) = 'x'")), '<r a="{{a}}"/>', options)).toEqual([]);
});

test("a restriction is refused exactly where some short content shows it to be wider", async () => {
  const occurs = fc.constantFrom("", 'minOccurs="0"', 'maxOccurs="2"');
  const leaves = fc
    .shuffledSubarray(["a", "b"], { minLength: 1 })
    .chain((names) => fc.tuple(...names.map((name) => occurs.map((more) => element(name, more)))));
  const model = fc.tuple(fc.constantFrom(sequence, choice, all), leaves).map(([join, parts]) => join(...parts));
  const words = [""];
  for (const word of words) if (word.length < 16) words.push(`${word}<a/>`, `${word}<b/>`);
  const verdicts = new Set();
  await fc.assert(
    fc.asyncProperty(model, model, async (base, own) => {
      const schema =
        type("B", base) + derived("D", "restriction", "B", own) + element("B", 'type="B"') + element("D", 'type="D"');
      const { symbols } = await loadSchema(schema, { xsd: "1.1" });
      const accepts = (name: string, word: string) =>
        validateElement(rootOf(`<${name}>${word}</${name}>`), undefined, symbols).length === 0;
      const isWider = words.some((word) => accepts("D", word) && !accepts("B", word));
      verdicts.add(isWider);
      expect((await schemaProblems(schema, { xsd: "1.1" })).length > 0).toBe(isWider);
    }),
    { numRuns: 60 },
  );
  expect(verdicts.size).toBe(2);
});
