import { expect, test } from "vitest";
import { definitionsAt, typeDefinitionsAt } from "../../server/src/features/definition";
import { implementationsAt } from "../../server/src/features/implementations";
import { linksOf } from "../../server/src/features/links";
import { hierarchyAt, subtypesAt, supertypesAt } from "../../server/src/features/type-hierarchy";
import { NS } from "../../server/src/xml/namespaces";
import { uriOf } from "../support/fixture";
import { atCursor, expectPlaces, pointAt } from "./navigating";

test("a name leads to the definition of its own kind, in another file", () =>
  expectPlaces(
    definitionsAt,
    `
    //- main.wsdl
    <types><xs:schema targetNamespace="urn:test"><xs:include schemaLocation="types.xsd"/></xs:schema></types>
    <message name="Order"><part name="body" type="tns:Ord$0er"/></message>
    //- types.xsd
    <xs:element name="Order"/>
    <xs:complexType name="Order"/>
                          ^^^^^`,
  ));

test("a redefinition's base is what it replaces", () =>
  expectPlaces(
    definitionsAt,
    `
    //- main.xsd
    <xs:redefine schemaLocation="base.xsd">
      <xs:simpleType name="Code"><xs:restriction base="tns:$0Code"/></xs:simpleType>
    </xs:redefine>
    //- base.xsd
    <xs:simpleType name="Code"><xs:restriction base="xs:string"/></xs:simpleType>
                         ^^^^`,
  ));

test("in half-typed text", () =>
  expectPlaces(
    definitionsAt,
    `
    <xs:element name="order" type="tns:Order$0"
    <xs:complexType name="Order"/>
                          ^^^^^`,
  ));

test("a policy reference leads to the policy", () =>
  expectPlaces(
    definitionsAt,
    `
    <p:Policy xmlns:p="${NS.wsp}" xml:id="secure"/>
     ^^^^^^^^
    <binding name="B"><p:PolicyReference xmlns:p="${NS.wsp}" URI="#sec$0ure"/></binding>`,
  ));

test("a well-known name leads into the built-in vocabulary", async () => {
  const { place } = await atCursor(`<xs:element name="a" type="soapenc:$0Array"/>`);
  expect(await definitionsAt(...place)).toMatchObject([{ targetUri: "castile-builtin:/soap-encoding-1.1.xsd" }]);
});

test("the type definition of a part is its element's type", () =>
  expectPlaces(
    typeDefinitionsAt,
    `
    <types><xs:schema targetNamespace="urn:test">
      <xs:element name="order" type="tns:Order"/>
      <xs:complexType name="Order"/>
                            ^^^^^
    </xs:schema></types>
    <message name="In"><part name="bo$0dy" element="tns:order"/></message>`,
  ));

test("a port type is implemented by the bindings of every contract that imports it", () =>
  expectPlaces(
    implementationsAt,
    `
    //- abstract.wsdl
    <portType name="$0Shop"/><portType name="Other"/>
    //- one.wsdl
    <import namespace="urn:test" location="abstract.wsdl"/>
    <binding name="One" type="tns:Shop"/><binding name="Not" type="tns:Other"/>
                   ^^^
    //- two.wsdl
    <import namespace="urn:test" location="abstract.wsdl"/>
    <binding name="Two" type="tns:Shop"/>
                   ^^^`,
  ));

const FAMILY = `
  //- base.xsd
  <xs:complexType name="A" abstract="true"/>
  <xs:element name="head" type="tns:A"/>
  //- more.xsd
  <xs:include schemaLocation="base.xsd"/>
  <xs:complexType name="B"><xs:complexContent><xs:extension base="tns:A"/></xs:complexContent></xs:complexType>
  <xs:complexType name="C"><xs:complexContent><xs:extension base="tns:B"/></xs:complexContent></xs:complexType>
  <xs:element name="member" substitutionGroup="tns:head"/>`;

test("subtypes at any remove implement a type, and members a head", async () => {
  const lines = async (place: string) =>
    (await implementationsAt(...(await atCursor(pointAt(FAMILY, place))).place)).map(
      (link) => link.targetRange.start.line,
    );
  expect(await lines('"$0A"')).toEqual([2, 3]);
  expect(await lines('"$0head"')).toEqual([4]);
});

test("the type hierarchy goes one step at a time, both ways", async () => {
  const { workspace, place } = await atCursor(pointAt(FAMILY, "tns:$0B"));
  const step = async (find: typeof subtypesAt, [item]: Awaited<ReturnType<typeof subtypesAt>>) =>
    find(workspace, await workspace.file(item.uri), item.selectionRange.start);
  const start = await hierarchyAt(...place);
  const above = await step(supertypesAt, start);
  expect(above).toMatchObject([{ name: "A", uri: uriOf("base.xsd") }]);
  expect(await step(supertypesAt, above)).toEqual([]);
  expect(await step(subtypesAt, above)).toMatchObject([{ name: "B" }]);
  expect(await step(subtypesAt, start)).toMatchObject([{ name: "C" }]);
});

test("locations link to what is read for them, and a missing one to nothing", async () => {
  const { workspace, file } = await atCursor(`
    //- main.xsd
    <xs:include schemaLocation="my%20types.xsd"/>
    <xs:include schemaLocation="gone.xsd"/>
    <xs:import namespace="${NS.xml}" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
    //- my types.xsd
    <xs:element name="a"/>`);
  const targets = (await linksOf(workspace, file)).map(({ target }) => target);
  expect(targets).toEqual([uriOf("my types.xsd"), "castile-builtin:/xml.xsd"]);
});
