import { describe, expect, test } from "vitest";
import { governingOf } from "../../server/src/xsd/governing";
import { mismatchOf, MOST_PROBLEMS } from "../../server/src/xsd/validate";
import { instanceRules } from "../../server/src/xsd/validation/rules";
import {
  all,
  attribute,
  choice,
  constraint,
  derived,
  element,
  expectShown,
  loadSchema,
  root,
  rootOf,
  sequence,
  shown,
  type,
  validate,
} from "./schemas";

const INT = 'type="xs:int"';
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const ABC = root(sequence(element("alpha", INT), element("beta"), element("gamma"), element("delta", 'minOccurs="0"')));
const A = "<alpha>1</alpha>";
const SHAPES =
  type("Shape", "", 'abstract="true"') +
  derived("Circle", "extension", "Shape", sequence(element("radius", INT))) +
  element("s", 'type="Shape"') +
  element("closed", 'type="Shape" block="extension"');
const GROUP =
  element("head", 'abstract="true"') +
  element("member", `${INT} substitutionGroup="head"`) +
  root(sequence(`<xs:element ref="head" ${MANY}/>`));
const ROW = type("Row", attribute("id", 'type="xs:decimal"'));
const KEYS =
  ROW +
  root(
    sequence(element("k", `type="Row" ${MANY}`), element("f", `type="Row" ${MANY}`)),
    constraint("key", "key", "k", ["@id"]) + constraint("keyref", "ref", "f", ["@id"], 'refer="key"'),
  );
const IDS = root(sequence(element("id", `type="xs:ID" ${MANY}`)) + attribute("to", 'type="xs:IDREFS"'));
const wild = (process: string) => element("n", INT) + root(sequence(`<xs:any processContents="${process}" ${MANY}/>`));

// prettier-ignore
const CASES: [title: string, schema: string, xml: string, ...expected: string[]][] = [
  ["a valid document", ABC, `<r>${A}<beta><any thing="1">x</any></beta><gamma/></r>`],
  ["an unknown root", element("order"), "<ordr/>", "undeclared-element «ordr» Did you mean <order>?"],
  ["a gap", ABC, `<r>${A}<gamma/></r>`, "missing-element «gamma» <r> is missing <beta> before <gamma>."],
  ["an early end", ABC, `<r>${A}</r>`, "missing-element «r» missing <beta> and <gamma>."],
  ["a missing choice", root(choice(element("a"), element("b"))), "<r/>", "missing-element «r» <a> or <b>"],
  ["too few", root(sequence(element("a", 'minOccurs="3" maxOccurs="5"'))), "<r><a/></r>", "missing-element «r» 2 more of <a>"],
  ["a gap in an all-group", root(all(element("a"), element("b"))), "<r><b/></r>", "missing-element «r» <a>."],
  ["a swap", ABC, `<r><beta/>${A}<gamma/></r>`, "misplaced-element «beta» after <alpha>"],
  ["the first one last", ABC, `<r><beta/><gamma/>${A}</r>`, "misplaced-element «alpha» before <beta>"],
  ["the last one first", ABC, `<r><delta/>${A}<beta/><gamma/></r>`, "misplaced-element «delta» after <gamma>"],
  ["a late optional one", root(sequence(element("a", MANY), element("b"))), "<r><b/><a/></r>", "misplaced-element «a» before <b>"],
  ["one too many", ABC, `<r>${A}<beta/><beta/><gamma/></r>`, "unexpected-element «beta» another <beta> here. Expected <gamma>."],
  ["both options of a choice", root(choice(element("a"), element("b"))), "<r><a/><b/></r>", "unexpected-element «b» remove it"],
  ["a misspelling, and its value", ABC, "<r><alpah>x</alpah><beta/><gamma/></r>", "unexpected-element «alpah» Did you mean <alpha>?", "invalid-value «x»"],
  ["a stranger in another's place", ABC, `<r>${A}<other/><gamma/></r>`, "unexpected-element «other» Expected <beta>."],
  ["a child in the wrong namespace", ABC, `<r>${A}<x:beta xmlns:x="urn:x"/><gamma/></r>`, 'wrong-namespace «x:beta» in namespace "urn:x", but belongs in no namespace. Write <beta>.'],
  ["a wrong default namespace is one mistake", ABC, `<r xmlns="urn:x">${A}<beta/><gamma/></r>`, "wrong-namespace «r»"],
  ["an undeclared prefix is the parser's to report", ABC, `<r>${A}<x:beta/><gamma/></r>`],
  ["text among elements", ABC, `<r>${A} oops <beta/><gamma/></r>`, "unexpected-text «oops»"],
  ["an element in a value", element("r", INT), "<r><a/></r>", "unexpected-element «a» takes a value"],
  ["a misspelt attribute is not missing too", root(attribute("currency", 'use="required"')), '<r curency="x"/>', 'unexpected-attribute «curency» Did you mean "currency"?'],
  ["a missing attribute", root(attribute("x", 'use="required"')), "<r/>", 'missing-attribute «r» "x"'],
  ["a qualified attribute", root(attribute("x")), '<r xmlns:p="urn:p" p:x=""/>', 'wrong-namespace «p:x» Write "x"'],
  ["a default fills an empty element", element("r", `${INT} default="1"`), "<r/>"],
  ["fixed values compare as values", element("r", `${INT} fixed="1"`), "<r>+01</r>"],
  ["another value than the fixed one", root(attribute("x", 'fixed="1"')), '<r x="2"/>', 'fixed-value «2» at "1"'],
  ["an abstract element", GROUP, "<r><head/><member>x</member></r>", "abstract-element «head» Use <member>", "invalid-value «x»"],
  ["an abstract type", SHAPES, "<s/>", 'abstract-type «s» Use "Circle"'],
  ["xsi:type governs the content", SHAPES, '<s xsi:type="Circle"/>', "missing-element «s» <radius>"],
  ["a misspelt xsi:type", SHAPES, '<s xsi:type="Circel"><radius/></s>', 'invalid-xsi-type «Circel» Did you mean "Circle"?'],
  ["an unrelated xsi:type", SHAPES, '<s xsi:type="xs:int">1</s>', "invalid-xsi-type «xs:int» not derived"],
  ["a blocked xsi:type", SHAPES, '<closed xsi:type="Circle"><radius>1</radius></closed>', "invalid-xsi-type «Circle» blocks"],
  ["nil", element("r", `${INT} nillable="true"`), '<r xsi:nil="true"/>'],
  ["nil where it is not allowed", element("r", INT), '<r xsi:nil="true"/>', 'invalid-nil «xsi:nil="true"» not nillable'],
  ["nil with content", element("r", 'nillable="true"'), '<r xsi:nil="1">x</r>', 'invalid-nil «xsi:nil="1"» must be empty'],
  ["a strict wildcard", wild("strict"), "<r><other/><n>x</n></r>", "undeclared-element «other»", "invalid-value «x»"],
  ["a lax wildcard", wild("lax"), "<r><other><n>x</n></other></r>", "invalid-value «x»"],
  ["a skipping wildcard", wild("skip"), "<r><n>x</n></r>"],
  ["IDs", IDS, '<r to="a c"><id>a</id><id>a</id></r>', 'unknown-id «a c» "c"', "duplicate-id «a»"],
  ["keys compare as values", KEYS, '<r><k id="1"/><k id="1.0"/><f id="01"/><f id="2"/></r>', "duplicate-key «1.0»", "unknown-key «2»"],
  ["a key without its field", KEYS, "<r><k/></r>", "invalid-key-field «k»"],
  ["an invalid key does not fault its references", KEYS, '<r><k id="1x"/><f id="1"/></r>', "invalid-value «1x»"],
  ["what is unresolved is passed over", root(sequence(element("a", 'type="None"'), '<xs:group ref="None"/>')), '<r><a x="1"><b/></a><c/></r>'],
];

test.each(CASES)("%s", async (_, schema, xml, ...expected) =>
  expectShown(shown(await validate(schema, xml)), expected),
);

test("every rule for documents has a case", () => {
  const text = CASES.flat().join("\n");
  // Those of XSD 1.1 are in xsd11/.
  const rules = instanceRules.filter(({ clause }) => !clause?.startsWith("XSD 1.1"));
  expect(rules.map(({ code }) => code).filter((code) => !text.includes(`${code} «`))).toEqual([]);
});

test("a quick fix learns what is missing, and where", async () => {
  const [problem] = await validate(ABC, `<r>${A}<gamma/></r>`);
  const { kind, before, missing } = mismatchOf(problem) as never;
  expect([kind, before["name"], missing[0]["options"][0]["name"]]).toEqual([
    "missing",
    "gamma",
    { namespace: "", localName: "beta" },
  ]);
});

test("a name is swapped only where there is no end tag to match", async () => {
  const problems = await validate(ABC, "<r><alpah>1</alpah><betta/><gamma/></r>");
  expect(problems.map(({ replacements }) => replacements)).toEqual([undefined, ["beta"]]);
});

test("options leave values and attributes unchecked, and observe types", async () => {
  const seen: string[] = [];
  const problems = await validate(KEYS, '<r extra="1"><k id="{{a}}"/><k id="{{a}}"/><f id="x"/></r>', {
    skipValue: (_, text) => text.startsWith("{{"),
    ignoreAttribute: ({ name }) => name === "extra",
    observe: ({ name }, _, type) => seen.push(`${name}:${type.name?.localName}`),
  });
  expectShown(shown(problems), ["invalid-value «x»"]);
  expect(seen).toEqual(["r:undefined", "k:Row", "k:Row", "f:Row"]);
});

test("what governs an element is found past mistakes and half-typed text", async () => {
  const { symbols } = await loadSchema(SHAPES + root(sequence(element("first"), element("shape", 'type="Shape"'))));
  const top = rootOf('<r><what/><shape xsi:type="Circle"><radius>');
  const shape = top.children[1];
  expect(governingOf(shape, top, undefined, symbols).type?.name?.localName).toBe("Circle");
  expect(governingOf(shape.children[0], top, undefined, symbols).type?.name?.localName).toBe("int");
  expect(governingOf(top.children[0], top, undefined, symbols)).toEqual({ declaration: undefined, type: undefined });
});

describe("at the limits", () => {
  test("a document 5,000 deep", async () => {
    const problems = await validate(
      root(sequence('<xs:element ref="r" minOccurs="0"/>')),
      `${"<r>".repeat(4999)}<x/>${"</r>".repeat(4999)}`,
    );
    expectShown(shown(problems), ["unexpected-element «x»"]);
  });

  test("large nested counts", async () => {
    const schema = root(
      `<xs:sequence minOccurs="1000" maxOccurs="100000">${element("a", 'maxOccurs="100000"')}</xs:sequence>`,
    );
    expect(await validate(schema, `<r>${"<a/>".repeat(5_000)}</r>`)).toEqual([]);
    expectShown(shown(await validate(schema, `<r>${"<a/>".repeat(999)}</r>`)), ["missing-element «r» <a>."]);
  });

  test("unions that double at each of 60 levels", async () => {
    const member = (base: string) =>
      `<xs:simpleType><xs:restriction base="${base}"><xs:pattern value="1"/></xs:restriction></xs:simpleType>`;
    const unions = Array.from(
      { length: 60 },
      (_, index) =>
        `<xs:simpleType name="U${index}"><xs:union>${member(index ? `U${index - 1}` : "xs:int").repeat(2)}</xs:union></xs:simpleType>`,
    );
    const schema = unions.join("") + root(attribute("small", 'type="U3"') + attribute("huge", 'type="U59"'));
    expectShown(shown(await validate(schema, '<r small="x" huge="y"/>')), ["invalid-value «x»"]);
  });

  test("a flood of problems ends", async () => {
    expect(await validate(wild("strict"), `<r>${"<n/>".repeat(2 * MOST_PROBLEMS)}</r>`)).toHaveLength(MOST_PROBLEMS);
  });
});
