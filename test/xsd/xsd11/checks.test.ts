import { expect, test } from "vitest";
import { xsdRules } from "../../../server/src/xsd/rules";
import { instanceRules } from "../../../server/src/xsd/validation/rules";
import { expectDiagnostics } from "../../support/fixture";
import {
  all,
  attribute,
  choice,
  derived,
  element,
  expectShown,
  group,
  root,
  schemaProblems,
  sequence,
  simple,
  type,
} from "../schemas";

const VC = 'xmlns:vc="http://www.w3.org/2007/XMLSchema-versioning"';
const asserting = (test: string) =>
  root(sequence(element("price", 'type="xs:int"')) + attribute("max") + `<xs:assert test="${test}"/>`);
const restricting = (base: string, own: string) => type("B", base) + derived("D", "restriction", "B", own);
const open = (more = "", any = "") => `<xs:openContent ${more}><xs:any ${any}/></xs:openContent>`;
const [a, b] = [element("a"), element("b")];
const many = (more: string) =>
  [..."abcdefghijklmnopqrst"].map((name) => element(name, name === "t" ? more : 'minOccurs="0" maxOccurs="3"'));

// prettier-ignore
const CASES: [string, string, ...string[]][] = [
  ["a sound test", asserting("price le xs:int(@max) and (every $p in price satisfies $p gt 0)")],
  ["a test that ends too soon", asserting("price ="), "invalid-test «=» ends too soon"],
  ["a double equals sign", asserting("price == 1"), "invalid-test «==» single"],
  ["a misspelt function", asserting("cuont(price) = 1"), 'invalid-test «cuont» Did you mean "count"'],
  ["too many arguments", asserting("not(price, 1)"), "invalid-test «not» takes 1 argument"],
  ["a type without its prefix", asserting("price cast as int"), 'invalid-test «int» "xs:int"'],
  ["an unknown variable", asserting("$max"), "invalid-test «$max» @max"],
  ["an error after a reference", asserting("price &lt; 1 and p:x"), "invalid-test «p» not declared"],
  ["a misspelt child", asserting("prcie gt 0"), 'doubtful-test «prcie» Did you mean "price"'],
  ["a path from the root", asserting("//price"), "doubtful-test «//» only its own element"],
  ["a look at the parent", asserting("../x"), "doubtful-test «..» nothing outside"],
  ["a dot in a facet", simple("S", "xs:int", '<xs:assertion test=". gt 0"/>'), "doubtful-test «.» $value"],
  ["an assertion before an attribute", root('<xs:assert test="true()"/>' + attribute("a")), "schema-element «xs:attribute» out of order"],
  ["an alternative of a foreign type", '<xs:element name="r" type="xs:int"><xs:alternative test="@a" type="xs:date"/></xs:element>', "invalid-alternative «xs:date»"],
  ["a default alternative that is not last", '<xs:element name="r"><xs:alternative type="xs:int"/><xs:alternative test="@a" type="xs:date"/></xs:element>', "invalid-alternative «xs:alternative» last"],
  ["a wide all-group, extended", group("G", all(b)) + type("B", all(element("a", 'maxOccurs="5"'), '<xs:group ref="G"/>')) + derived("D", "extension", "B", all("<xs:any/>"))],
  ["a sequence in an all-group", group("G", sequence(b)) + root(all('<xs:group ref="G"/>')), "all-group «G»"],
  ["a declaration beside a wildcard", root(sequence(element("a", 'minOccurs="0"'), "<xs:any/>"))],
  ["two wildcards", root(choice("<xs:any/>", '<xs:any notNamespace="urn:a"/>')), "ambiguous-content «xs:any»"],
  ["namespace and notNamespace", root(sequence('<xs:any namespace="##any" notNamespace="urn:a"/>')), "conflicting-settings «notNamespace»"],
  ["a refused name outside the wildcard", root(sequence('<xs:any namespace="urn:a" notQName="b"/>')), "conflicting-settings «b»"],
  ["a restriction in another shape", restricting(sequence(choice(a, b), element("c")), choice(sequence(a, element("c")), sequence(b, element("c"))))],
  ["a restriction that drops what is required", restricting(sequence(a, b), sequence(a)), "particle-restriction «B» requires <b> after <a>"],
  ["a restriction that allows more", restricting(sequence(a), sequence(element("a", 'maxOccurs="2"'))), "particle-restriction «a» <a> after <a>"],
  ["a restriction that opens", restricting(sequence(a), open() + sequence(a)), "particle-restriction «xs:any»"],
  ["a large all-group, narrowed", restricting(all(...many('maxOccurs="9"')), all(...many('maxOccurs="8"')))],
  ["a large all-group, widened", restricting(all(...many('maxOccurs="8"')), all(...many('maxOccurs="9"'))), "particle-restriction «t» more often"],
  ["an extension that closes", type("B", open() + sequence(a)) + derived("D", "extension", "B", open('mode="suffix"') + sequence(b)), "invalid-extension «B»"],
  ["an attribute that comes back", type("A", attribute("x", 'type="xs:int"')) + derived("B", "restriction", "A", attribute("x", 'use="prohibited"')) + derived("C", "extension", "B", attribute("x", 'type="xs:date"')), "inconsistent-elements «x» come back"],
  ["attribute groups in a circle", '<xs:attributeGroup name="G"><xs:attributeGroup ref="G"/></xs:attributeGroup>'],
  ["a second head of another type", element("h", 'type="xs:int"') + element("i", 'type="xs:date"') + element("m", 'substitutionGroup="h i"'), "invalid-substitution «i»"],
  ["a key that refers to a unique", '<xs:element name="a"><xs:unique name="u"><xs:selector xpath="."/><xs:field xpath="."/></xs:unique></xs:element><xs:element name="b"><xs:key ref="u"/></xs:element>', "invalid-keyref «u»"],
  ["a foreign namespace outside a restriction", root(sequence(element("a", 'targetNamespace="urn:a"'))), "conflicting-settings «targetNamespace»"],
  ["a time zone that a base has settled", simple("S", "xs:dateTimeStamp", '<xs:explicitTimezone value="optional"/>'), "invalid-facet «optional»"],
  ["what vc hides", a + element("a", `${VC} vc:maxVersion="1.1"`) + element("a", `${VC} vc:typeUnavailable="xs:error"`)],
  ["a version that is no number", element("a", `${VC} vc:minVersion="new"`), "schema-value «new»"],
];

const FIXTURES = {
  "an override replaces through includes, and what it replaces is not checked": `
    //- main.xsd
    <xs:override schemaLocation="middle.xsd">
      <xs:element name="a" type="xs:int"/>
      <xs:element name="nowhere"/>
                        ^^^^^^^ warning unused-override
    </xs:override>
    //- middle.xsd
    <xs:include schemaLocation="inner.xsd"/>
    //- inner.xsd
    <xs:element name="a" type="tns:Missing"/>`,
  "a schema that is both included and overridden has its names twice": `
    //- main.xsd
    <xs:include schemaLocation="inner.xsd"/>
    <xs:override schemaLocation="inner.xsd"><xs:element name="a" type="xs:int"/></xs:override>
    //- inner.xsd
    <xs:element name="a"/>
                      ^ error duplicate-name`,
  "a complex type does not override a simple one": `
    //- main.xsd
    <xs:override schemaLocation="inner.xsd">
      <xs:complexType name="T"/>
                            ^ warning unused-override
    </xs:override>
    //- inner.xsd
    <xs:simpleType name="T"><xs:restriction base="xs:int"/></xs:simpleType>`,
  "a qualified child without its prefix": `
    //- main.xsd
    <xs:complexType name="T">
      <xs:sequence><xs:element name="a" form="qualified"/></xs:sequence>
      <xs:assert test="a = 1"/>
                       ^ warning doubtful-test: Write "tns:a"
    </xs:complexType>`,
};

test.each(CASES)("%s", async (_, schema, ...expected) =>
  expectShown(await schemaProblems(schema, { xsd: "1.1" }), expected),
);
test.each(Object.entries(FIXTURES))("%s", (_, fixture) => expectDiagnostics(fixture));

test("every rule for schemas of XSD 1.1 has a case", () => {
  const text = [...CASES.flat(), ...Object.values(FIXTURES)].join("\n");
  const rules = xsdRules.filter((rule) => !instanceRules.includes(rule) && rule.clause?.startsWith("XSD 1.1"));
  // These two are in version.test.ts.
  expect(rules.map(({ code }) => code).filter((code) => !text.includes(code))).toEqual(["xsd-1.1", "xsd-1.1-schema"]);
});
