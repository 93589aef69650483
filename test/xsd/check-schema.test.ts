import { describe, expect, test } from "vitest";
import { checkContract } from "../../server/src/workspace/check-contract";
import { xsdRules } from "../../server/src/xsd/rules";
import { instanceRules } from "../../server/src/xsd/validation/rules";
import { expectDiagnostics, loadFixture } from "../support/fixture";
import {
  all,
  attribute,
  choice,
  constraint,
  derived,
  element,
  expectShown,
  group,
  root,
  schemaProblems,
  sequence,
  shown,
  simple,
  type,
} from "./schemas";

const OPTIONAL = 'minOccurs="0"';
const VC = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';
const AB = type(
  "B",
  sequence(element("a", 'type="xs:int"'), element("b", OPTIONAL)) + attribute("x", 'use="required"'),
);
const restricted = (body: string) => AB + derived("D", "restriction", "B", body);

// prettier-ignore
const CASES: [title: string, schema: string, ...expected: string[]][] = [
  ["a misspelt element", type("T", "<xs:sequense/>"), "schema-element «xs:sequense» Did you mean <xs:sequence>?"],
  ["an element without its prefix", type("T", "<sequence/>"), "schema-element «sequence» Write <xs:sequence>"],
  ["an element outside a group", type("T", element("a")), "schema-element «xs:element» Expected"],
  ["elements after attributes", type("T", attribute("x") + sequence()), "schema-element «xs:sequence» before <xs:attribute>"],
  ["two groups in a type", type("T", sequence() + choice()), "schema-element «xs:choice» only one"],
  ["an attribute beside simple content", type("T", `<xs:simpleContent><xs:extension base="xs:int"/></xs:simpleContent>${attribute("x")}`), "schema-element «xs:attribute» into the extension"],
  ["an empty simple type", '<xs:simpleType name="T"/>', "schema-element «xs:simpleType» needs <xs:restriction>"],
  ["stray text", type("T", " oops "), "schema-element «oops» cannot hold text"],
  ["a late annotation", type("T", `${sequence()}<xs:annotation/>`), "schema-order «xs:annotation» to the start"],
  ["a late import", `${element("a")}<xs:import namespace="urn:a"/>`, "schema-order «xs:import» before all definitions"],
  ["a misspelt attribute", element("a", 'nilable="true"'), 'schema-attribute «nilable» Did you mean "nillable"?'],
  ["a misspelt name is not missing too", '<xs:element nme="a"/>', "schema-attribute «nme»"],
  ["a nameless type", "<xs:complexType/>", 'schema-attribute «xs:complexType» needs the attribute "name"'],
  ["a name with a space", element("a b"), "schema-value «a b» no spaces"],
  ["a misspelt count", root(sequence(element("a", 'minOccurs="2" maxOccurs="unbound"'))), 'schema-value «unbound» "unbounded"'],
  ["a keyword in a list", root(sequence('<xs:any namespace="##other ##local"/>')), "schema-value «##other» alone"],
  ["a count on a global element", element("a", OPTIONAL), "ignored-attribute «minOccurs» at the top level"],
  ["a type beside ref", root(sequence('<xs:element ref="r" type="xs:int"/>')), 'ignored-attribute «type» that has "ref"'],
  ["an id in two declarations", element("a", 'id="i"') + element("b", 'id="i"'), "schema-id «i» already used"],
  ["a broken URI", '<xs:import namespace="a%zz"/>', "schema-uri «a%zz»"],
  ["default and fixed", element("a", 'default="1" fixed="1"'), "conflicting-settings «default»"],
  ["two types", '<xs:element name="a" type="xs:int"><xs:complexType/></xs:element>', "conflicting-settings «type»"],
  ["minOccurs past the default maxOccurs", root(sequence(element("a", 'minOccurs="2"'))), "occurrence-range «2» 1 by default"],
  ["a repeated element in an all-group", root(all(element("a", 'maxOccurs="2"'))), "all-group «2»"],
  ["a nested all-group", group("G", all(element("a"))) + root(sequence('<xs:group ref="G"/>')), "all-group «G»"],
  ["an extended all-group", type("B", all(element("a"))) + derived("D", "extension", "B", sequence(element("b"))), "all-group «B»"],
  ["an import of its own namespace", "<xs:import/>", "import-own-namespace «xs:import»"],
  ["a type that extends itself", derived("T", "extension", "T") + derived("U", "extension", "T"), "circular-definition «T»"],
  ["a union of itself", '<xs:simpleType name="T"><xs:union memberTypes="T xs:int"/></xs:simpleType>', "circular-definition «T»"],
  ["a group in itself", group("G", sequence('<xs:group ref="G"/>')), "circular-definition «G»"],
  ["an attribute group in itself", '<xs:attributeGroup name="G"><xs:attributeGroup ref="G"/></xs:attributeGroup>', "circular-definition «G»"],
  ["an element in its own group", element("a", 'substitutionGroup="a"'), "circular-definition «a»"],
  ["an attribute of a complex type", AB + attribute("x", 'type="B"'), "wrong-kind-of-type «B» needs a simple one"],
  ["complex content from a simple type", derived("T", "extension", "xs:int"), "wrong-kind-of-type «xs:int» Use simpleContent"],
  ["a list of lists", '<xs:simpleType name="T"><xs:list itemType="xs:IDREFS"/></xs:simpleType>', "wrong-kind-of-type «xs:IDREFS»"],
  ["a restriction of anySimpleType", simple("T", "xs:anySimpleType"), "any-simple-type-base «xs:anySimpleType»"],
  ["a final complex type", type("B", "", 'final="extension"') + derived("D", "extension", "B"), "final-type «B»"],
  ["a final simple type", simple("B", "xs:int", "", 'final="#all"') + simple("D", "B"), "final-type «B»"],
  ["elements added to simple content", derived("B", "extension", "xs:int", "", "simpleContent") + derived("D", "extension", "B", sequence(element("a"))), "invalid-extension «B»"],
  ["a plain extension of a mixed type", type("B", sequence(element("a")), 'mixed="true"') + derived("D", "extension", "B", sequence(element("b"))), "mixed-extension «B» Add"],
  ["a restriction that narrows", restricted(sequence(element("a", 'type="xs:short"')))],
  ["a restriction that adds an attribute", restricted(sequence(element("a", 'type="xs:int"')) + attribute("y")), "invalid-restriction «y» cannot add"],
  ["a restriction that frees an attribute", restricted(sequence(element("a", 'type="xs:int"')) + attribute("x")), "invalid-restriction «x» required"],
  ["a restriction that drops all elements", restricted(""), "invalid-restriction «B» required elements"],
  ["a restriction that adds an element", restricted(sequence(element("a", 'type="xs:int"'), element("c"))), "particle-restriction «c» no counterpart"],
  ["a restriction that drops an element", restricted(sequence(element("b"))), "particle-restriction «b» requires <a>"],
  ["a restriction that widens a count", restricted(sequence(element("a", 'type="xs:int" maxOccurs="3"'))), "particle-restriction «a» 1 to 3 times"],
  ["a restriction that widens a type", restricted(sequence(element("a", 'type="xs:long"'))), "particle-restriction «a» xs:int"],
  ["a facet that does not apply", simple("T", "xs:int", '<xs:length value="1"/>'), "invalid-facet «xs:length»"],
  ["a broken pattern", simple("T", "xs:string", '<xs:pattern value="a[z-a]"/>'), "invalid-pattern «z-a»"],
  ["anchors", simple("T", "xs:string", '<xs:pattern value="^a$"/>'), "pattern-anchor «^a$»"],
  ["a draft's type", element("a", 'type="d:int" xmlns:d="http://www.w3.org/1999/XMLSchema"'), "draft-schema «http://www.w3.org/1999/XMLSchema»"],
  ["a needless escape", simple("T", "xs:string", '<xs:pattern value="a\\/b"/>') + element("a", 'type="T" default="ab"'), "pattern-escape «\\/»", "invalid-default «ab»"],
  ["one attribute referred to twice", attribute("x") + root('<xs:attribute ref="x"/>'.repeat(2)), "duplicate-attribute «x»"],
  ["one undeclared prefix in many values", simple("T", "xs:QName", '<xs:enumeration value="p:a"/><xs:enumeration value="p:b"/>'), "undeclared-prefix «p»"],
  ["a default of another type", element("a", 'type="xs:int" default="x"'), "invalid-default «x»"],
  ["a default for elements", AB + element("a", 'type="B" default="x"'), "invalid-default «x» text alone"],
  ["two IDs", root(attribute("x", 'type="xs:ID"') + attribute("y", 'type="xs:ID"')), "id-constraint «y»"],
  ["an undeclared notation", simple("T", "xs:NOTATION", '<xs:enumeration value="gif"/>'), "invalid-notation «gif»"],
  ["an attribute that the base has", AB + derived("D", "extension", "B", attribute("x")), "duplicate-attribute «x» base type"],
  ["wildcards whose union is every namespace", type("B", '<xs:anyAttribute namespace="##local"/>') + derived("D", "extension", "B", '<xs:anyAttribute namespace="##other"/>')],
  ["a member of an unrelated type", element("h", 'type="xs:int"') + element("m", 'type="xs:date" substitutionGroup="h"'), "invalid-substitution «h» derived from xs:int"],
  ["one name with two types", root(sequence(element("a", 'type="xs:int"'), element("a"))), "inconsistent-elements «a» xs:int"],
  ["an inconsistent group is reported once", group("G", sequence(element("a", 'type="xs:int"'), element("a"))) + root('<xs:group ref="G"/>'), "inconsistent-elements «a»"],
  ["a wildcard after an optional element", type("B", sequence(element("a", OPTIONAL), "<xs:any/>")) + derived("D", "extension", "B", sequence(element("b"))), "ambiguous-content «xs:any» <a>"],
  ["a fixed count is not ambiguous", root(sequence(element("a", 'minOccurs="2" maxOccurs="2"'), element("a")))],
  ["an open count is", root(sequence(element("a", 'minOccurs="2" maxOccurs="3"'), element("a"))), "ambiguous-content «a»"],
  ["a predicate in a selector", root("", constraint("key", "k", "a[1]", ["@x"])), "invalid-xpath «a[1]» no predicates"],
  ["a keyref with more fields", root("", constraint("key", "k", "a", ["@x"]) + constraint("keyref", "f", "b", ["@x", "@y"], 'refer="k"')), "invalid-keyref «k» 1 field"],
];

// prettier-ignore
const FIXTURES: Record<string, string> = {
  "an import of another namespace than the file has": `
    //- main.xsd
    <xs:import namespace="urn:b" schemaLocation="a.xsd"/>
                          ^^^^^ error import-namespace: Write namespace="urn:a"
    <xs:include schemaLocation="a.xsd"/>
                                ^^^^^ error import-namespace: Use import
    //- a.xsd
    <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:a"/>`,
  "a redefinition that ignores the original": `
    //- main.xsd
    <xs:redefine schemaLocation="old.xsd">
      <xs:complexType name="T"/>
                            ^ error invalid-redefine
      <xs:group name="G"><xs:sequence><xs:group ref="tns:G"/><xs:element name="b"/></xs:sequence></xs:group>
    </xs:redefine>
    //- old.xsd
    <xs:complexType name="T"/>
    <xs:group name="G"><xs:sequence><xs:element name="a"/></xs:sequence></xs:group>`,
  "wildcards whose union XSD 1.0 cannot express": `
    <xs:complexType name="B"><xs:anyAttribute namespace="##local"/></xs:complexType>
    <xs:complexType name="D"><xs:complexContent><xs:extension base="tns:B">
      <xs:anyAttribute namespace="##other"/>
       ^^^^^^^^^^^^^^^ warning inexpressible-wildcard
    </xs:extension></xs:complexContent></xs:complexType>`,
  "a copy of the schema for schemas leaves the built-in types alone": `
    //- main.xsd
    <xs:import namespace="http://www.w3.org/2001/XMLSchema" schemaLocation="copy.xsd"/>
    <xs:simpleType name="T"><xs:restriction base="xs:string"><xs:length value="1"/></xs:restriction></xs:simpleType>
    //- copy.xsd
    <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/2001/XMLSchema">
      <simpleType name="string"><restriction base="anySimpleType"><whiteSpace value="preserve"/></restriction></simpleType>
    </schema>`,
  "a circle of redefines": `
    //- main.xsd
    <xs:redefine schemaLocation="main.xsd"><xs:attributeGroup name="G"/></xs:redefine>
                                 ^^^^^^^^ error invalid-redefine: redefining itself
    <xs:attributeGroup name="G"/>`,
  "a schema for XSD 1.1 lends its names": `
    //- main.xsd
    <xs:include schemaLocation="new.xsd"/>
    <xs:element name="a" type="tns:T"/>
    //- new.xsd
    <schema xmlns="http://www.w3.org/2001/XMLSchema" ${VC} vc:minVersion="1.1">
      <complexType name="T"><all><any/></all></complexType>
    </schema>`,
};

test.each(CASES)("%s", async (_, schema, ...expected) => expectShown(await schemaProblems(schema), expected));
test.each(Object.entries(FIXTURES))("%s", (_, fixture) => expectDiagnostics(fixture));

test("every rule for schemas has a case", () => {
  const text = [...CASES.flat(), ...Object.values(FIXTURES)].join("\n");
  // Those of XSD 1.1 are in xsd11/.
  const rules = xsdRules.filter((rule) => !instanceRules.includes(rule) && !rule.clause?.startsWith("XSD 1.1"));
  expect(rules.map(({ code }) => code).filter((code) => !text.includes(code))).toEqual([]);
});

test("strict rules judge XSD 1.1 as 1.0", () =>
  expectDiagnostics(
    `
    <xs:complexType name="T"><xs:assert test="a"/></xs:complexType>
                              ^^^^^^^^^ error xsd-1.1`,
    { strict: true },
  ));

test("an edit to a base type changes what is wrong with its restriction", async () => {
  const schema = (name: string) =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">${type("B", sequence(element(name)))}${derived("D", "restriction", "B", sequence(element("a")))}</xs:schema>`;
  const { workspace, uri } = await loadFixture(schema("a"));
  const problemsWith = async (name: string) => {
    workspace.documents.setText(uri, schema(name));
    return shown(checkContract(await workspace.contract(uri))).filter((line) => line.startsWith("particle"));
  };
  expect(await problemsWith("a")).toEqual([]);
  expectShown(await problemsWith("b"), ["particle-restriction «a»"]);
  expect(await problemsWith("a")).toEqual([]);
});

describe("at the limits", () => {
  const times = (count: number, make: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => make(index)).join("");

  test("groups nested 4,900 deep", async () => {
    const body = `${"<xs:sequence>".repeat(4900)}${element("a", OPTIONAL)}${element("a")}${"</xs:sequence>".repeat(4900)}`;
    expectShown(await schemaProblems(type("B", body) + derived("D", "restriction", "B", body)), [
      "ambiguous-content «a»",
      "ambiguous-content «a»",
    ]);
  });

  test("anonymous types nested 1,600 deep", async () => {
    const [open, close] = [
      '<xs:element name="a"><xs:complexType><xs:sequence>',
      "</xs:sequence></xs:complexType></xs:element>",
    ];
    expectShown(await schemaProblems(open.repeat(1600) + element("b", 'use="x"') + close.repeat(1600)), [
      "schema-attribute «use»",
    ]);
  });

  test("groups that double at each of 60 levels", async () => {
    const groups = times(60, (index) => group(`G${index}`, sequence(`<xs:group ref="G${index + 1}"/>`.repeat(2))));
    expectShown(
      await schemaProblems(groups + group("G60", sequence(element("a"))) + type("T", '<xs:group ref="G0"/>')),
      ["limit-exceeded «T»"],
    );
  });
});
