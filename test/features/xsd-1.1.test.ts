import { describe, expect, test } from "vitest";
import { diagramOf } from "../../server/src/workbench/diagram";
import { labelsAt } from "../support/completion";
import { loadContract } from "../support/fixture";
import { expectRename, hoverText } from "./navigating";

const order = (inside: string) => `
  <xs:complexType name="Line"><xs:sequence><xs:element name="price" type="xs:decimal"/></xs:sequence><xs:attribute name="sku"/></xs:complexType>
  <xs:complexType name="Order">
    <xs:sequence><xs:element name="line" type="tns:Line"/><xs:element name="total" type="xs:decimal"/></xs:sequence>
    <xs:attribute name="currency"/>
    ${inside}
  </xs:complexType>`;
const testing = (test: string) => order(`<xs:assert test="${test}"/>`);

describe("completion", () => {
  test.each([
    ["$0", ["tns:line", "tns:total", "@currency", "count"]],
    ["tns:total = sum(tns:line/$0", ["tns:price", "@sku"]],
    ["if (tns:total &lt; 1) then tns:line[@$0] else 0", ["@sku"]],
    ["every $l in tns:line satisfies $l/$0", ["tns:price", "@sku"]],
    ["some $l in .//$0", ["tns:line", "tns:total", "tns:price"]],
    ["tns:total $0", ["and", "or"]],
    ["@currency cast as $0", ["xs:string", "xs:boolean"]],
  ])("in the test %s", async (text, first) =>
    expect((await labelsAt(testing(text))).slice(0, first.length)).toEqual(first),
  );

  test("nothing inside a string, and $value in a facet", async () => {
    expect(await labelsAt(testing("@currency = 'E$0'"))).toEqual([]);
    const facet =
      '<xs:simpleType name="S"><xs:restriction base="xs:int"><xs:assertion test="$0"/></xs:restriction></xs:simpleType>';
    expect((await labelsAt(facet))[0]).toBe("$value");
  });

  test("the words of 1.1 are offered only to a contract of 1.1", async () => {
    const with11 = (fixture: string) => `//- a.xsd\n${fixture}\n//- castile.json\n{ "xsd": "1.1" }`;
    const wildcard = '<xs:complexType name="T"><xs:anyAttribute $0/></xs:complexType>';
    expect(await labelsAt(with11(order("<$0")))).toContain("xs:assert");
    expect(await labelsAt(order("<$0"))).not.toContain("xs:assert");
    expect(await labelsAt(with11(wildcard))).toContain("notQName");
    expect(await labelsAt(wildcard)).not.toContain("notQName");
  });

  test("a document is offered the children of the alternative that its attributes select", async () => {
    const type = (name: string) =>
      `<xs:complexType><xs:sequence><xs:element name="${name}"/></xs:sequence><xs:attribute name="kind"/></xs:complexType>`;
    const labels = await labelsAt(`
      //- a.xml
      <s xmlns="urn:test" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="urn:test a.xsd" kind="square"><$0</s>
      //- a.xsd
      <xs:element name="s">
        <xs:alternative test="@kind = 'circle'">${type("radius")}</xs:alternative>
        <xs:alternative test="@kind = 'square'">${type("side")}</xs:alternative>
      </xs:element>`);
    expect(labels).toEqual(["side"]);
  });
});

describe("rename", () => {
  test("an element, inside tests", () =>
    expectRename(`
      <xs:complexType name="Line">
        <xs:sequence><xs:element name="«pri$0ce»" type="xs:decimal"/></xs:sequence>
        <xs:assert test="tns:«price» &gt; 0 and not(@price = 'tns:price')"/>
      </xs:complexType>
      <xs:complexType name="Order">
        <xs:sequence><xs:element name="line" type="tns:Line"/><xs:element name="price"/></xs:sequence>
        <xs:assert test="price = sum(line/«price») and (every $l in line satisfies $l[«price» &lt; 9])" xpathDefaultNamespace="##targetNamespace"/>
      </xs:complexType>`));

  test("an attribute, from the test of an alternative", () =>
    expectRename(`
      <xs:complexType name="Shape"><xs:attribute name="«kind»"/></xs:complexType>
      <xs:element name="s" type="tns:Shape"><xs:alternative test="@«ki$0nd» = 'kind'" type="tns:Shape"/></xs:element>`));

  test("a type, with what it overrides", () =>
    expectRename(`
      //- main.xsd
      <xs:override schemaLocation="old.xsd"><xs:complexType name="«T$0»"/></xs:override>
      //- old.xsd
      <xs:complexType name="«T»"/><xs:element name="a" type="tns:«T»"/>`));

  test("the default attributes", () =>
    expectRename(`
      //- main.xsd
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" defaultAttributes="«G»">
        <xs:attributeGroup name="«G$0»"/><xs:complexType name="A"/><xs:complexType name="B"/>
      </xs:schema>`));
});

test("a hover shows assertions, and explains the words of 1.1", async () => {
  expect(await hoverText(testing("tns:total gt 0").replace('"Order"', '"Or$0der"'))).toContain("assert tns:total gt 0");
  expect(await hoverText(testing("tns:to$0tal gt 0"))).toContain("element total: decimal");
  expect(await hoverText(order('<xs:ass$0ert test="1"/>'))).toContain("A condition that an element");
});

test("the diagram has rows for assertions and alternatives", async () => {
  const contract = await loadContract(`${testing("tns:total gt 0")}
  <xs:element name="o"><xs:alternative test="@currency" type="tns:Order"/></xs:element>`);
  const namesIn = (card) => card.rows.flatMap((row) => [row.name, ...(row.card ? namesIn(row.card) : [])]);
  const closedIn = (card) =>
    card.rows.flatMap((row) => (row.card ? [row.path, ...closedIn(row.card)] : row.opens ? [row.path] : []));
  let diagram = diagramOf(contract, contract.uri);
  diagram = diagramOf(contract, contract.uri, diagram.cards.flatMap(closedIn));
  expect(diagram.cards.flatMap(namesIn)).toEqual(
    expect.arrayContaining(["if @currency", "otherwise", "assertions", "tns:total gt 0"]),
  );
});
