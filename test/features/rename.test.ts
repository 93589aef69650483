import { expect, test } from "vitest";
import { editsForMoves } from "../../server/src/features/move-files";
import { FOLDER, loadFixture, nameOf, uriOf } from "../support/fixture";
import { applied, expectRename, pointAt, rename, SHOP } from "./navigating";

test("a type, through closed files, a chameleon include and a redefinition", () =>
  expectRename(`
    //- base.xsd
    <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
      <xs:simpleType name="«Co$0de»"><xs:restriction base="xs:string"/></xs:simpleType>
      <xs:element name="Code" type=" «Code» "/>
    </xs:schema>
    //- one.xsd
    <xs:redefine schemaLocation="base.xsd">
      <xs:simpleType name="«Code»"><xs:restriction base="tns:«Code»"/></xs:simpleType>
    </xs:redefine>
    <xs:attribute name="a" type="tns:«Code»"/>
    //- two.wsdl
    <types><xs:schema targetNamespace="urn:test"><xs:include schemaLocation="base.xsd"/>
      <xs:complexType name="Codes"><xs:attribute ref="soapenc:arrayType" wsdl:arrayType="tns:«Code»[]"/></xs:complexType>
    </xs:schema></types>
    <message name="Code"><part name="p" type="tns:«Code»"/></message>`));

test("a local element, in the restrictions that repeat it and the keys that select it", () =>
  expectRename(`
    <xs:complexType name="Base"><xs:sequence><xs:element name="«line»" minOccurs="0" type="tns:Line"/></xs:sequence></xs:complexType>
    <xs:complexType name="Line"><xs:attribute name="line"/></xs:complexType>
    <xs:complexType name="Other"><xs:sequence><xs:element name="line"/></xs:sequence></xs:complexType>
    <xs:element name="order">
      <xs:complexType><xs:complexContent><xs:restriction base="tns:Base">
        <xs:sequence><xs:element name="«li$0ne»" type="tns:Line"/></xs:sequence>
      </xs:restriction></xs:complexContent></xs:complexType>
      <xs:key name="k"><xs:selector xpath="./tns:«line» | .//tns:«line»"/><xs:field xpath="@line"/></xs:key>
    </xs:element>`));

test("an operation, in its bindings and in the default names that they spell out", () =>
  expectRename(`
    <message name="M"/>
    <portType name="A"><operation name="«get»"><input message="tns:M"/><output name="getOut" message="tns:M"/></operation></portType>
    <portType name="B"><operation name="get"><input message="tns:M"/></operation></portType>
    <binding name="A" type="tns:A"><operation name="«g$0et»"><input name="«get»Request"/><output name="getOut"/></operation></binding>
    <binding name="B" type="tns:B"><operation name="get"/></binding>`));

test("a part, in parameter orders, bodies, headers and attachments", () =>
  expectRename(`
    <message name="M"><part name="a" type="xs:int"/><part name="«b$0»" type="xs:int"/></message>
    <message name="N"><part name="b" type="xs:int"/></message>
    <portType name="P"><operation name="o" parameterOrder="a «b»"><input message="tns:M"/></operation></portType>
    <binding name="B" type="tns:P"><operation name="o"><input>
      <soap:body parts="a «b»"/><soap:header message="tns:M" part="«b»"/><soap:header message="tns:N" part="b"/>
      <mime:content part="«b»"/>
    </input></operation></binding>`));

test("a fault", () => expectRename(SHOP.replaceAll('"refused"', '"«refused»"').replace("«refused", "«ref$$0used")));

test("a prefix, in tags, attributes and names; not in URIs, strings, or where it is declared again", () =>
  expectRename(`
    //- main.xsd
    <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:«u$0rn»="urn:a" targetNamespace="urn:a">
      <xs:element name="a" type="«urn»:T" «urn»:note="urn:b">
        <xs:annotation><xs:appinfo><«urn»:info>urn:c</«urn»:info></xs:appinfo></xs:annotation>
        <xs:key name="k"><xs:selector xpath="child::«urn»:a/«urn»:*"/></xs:key>
      </xs:element>
      <xs:element name="b" type="xs:QName" default="«urn»:d"/>
      <xs:element name="c" type="xs:string" default="urn:d"/>
      <xs:element name="d" xmlns:urn="urn:other" type="urn:T"/>
      <xs:simpleType name="T"><xs:restriction base="xs:QName"><xs:enumeration value="«urn»:e"/></xs:restriction></xs:simpleType>
    </xs:schema>`));

test.each([
  ['name="$0Item"', "Gift", 'There is already a type "Gift", at types.xsd:13.'],
  ['name="$0body"', "session", 'There is already a part "session"'],
  ['name="$0Item"', "1st", '"1st" is not a valid name.'],
  ['name="$0Item"', "tns:New", "is not a valid name."],
  ["xs:$0long", "big", "belongs to a standard"],
  ["$0tns:Item", "xs", 'The prefix "xs" already stands for'],
  ["$0tns:Item", "XmlThing", "reserved"],
  ["Places $0an", "a", "nothing to rename"],
])("at %s, %s is refused", (place, name, message) =>
  expect(rename(pointAt(SHOP, place), name)).rejects.toThrow(message),
);

test("a member may not take the name of one that a subtype adds", () =>
  expect(
    rename(
      `
      <xs:complexType name="A"><xs:attribute name="$0a"/></xs:complexType>
      <xs:complexType name="B"><xs:complexContent>
        <xs:extension base="tns:A"><xs:attribute name="b"/></xs:extension>
      </xs:complexContent></xs:complexType>`,
      "b",
    ),
  ).rejects.toThrow('There is already an attribute "b", at main.xsd:4.'));

test("a name that is written with an escape stops the rename", () =>
  expect(rename(`<xs:complexType name="$0T"/>\n<xs:element name="a" type="tns:&#84;"/>`, "U")).rejects.toThrow(
    "At main.xsd:3",
  ));

const TREE = `
  //- main.xsd
  <xs:include schemaLocation="types/a.xsd"/>
  //- types/a.xsd
  <xs:include schemaLocation="./b.xsd"/>
  <xs:include schemaLocation="../leaf.xsd"/>
  //- types/b.xsd
  <xs:element name="b"/>
  //- leaf.xsd
  <xs:element name="leaf"/>`;

async function locationsAfter(from: string, to: string) {
  const { workspace } = await loadFixture(TREE);
  const texts = await applied(
    workspace,
    await editsForMoves(workspace, [{ oldUri: uriOf(from), newUri: uriOf(to) }], [FOLDER]),
  );
  return Object.fromEntries([...texts].map(([uri, text]) => [nameOf(uri), text.match(/(?<=Location=")[^"]*/g)]));
}

test("moving a file updates the locations that lead to it, and its own", async () =>
  expect(await locationsAfter("types/a.xsd", "R&D a.xsd")).toEqual({
    "main.xsd": ["R&amp;D%20a.xsd"],
    "types/a.xsd": ["types/b.xsd", "leaf.xsd"],
  }));

test("moving a folder leaves alone the locations that stay right", async () =>
  expect(await locationsAfter("types", "v1/types")).toEqual({
    "main.xsd": ["v1/types/a.xsd"],
    "types/a.xsd": ["./b.xsd", "../../leaf.xsd"],
  }));

const WSDL20 = `
  <description xmlns="http://www.w3.org/ns/wsdl" xmlns:t="urn:t" targetNamespace="urn:t">
    <interface name="Base"><fault name="oops"/></interface>
    <interface name="Shop" extends="t:Base">
      <operation name="buy"><input element="#any"/><output element="#any"/><outfault ref="t:oops"/></operation>
    </interface>
    <binding name="B" interface="t:Shop" type="http://www.w3.org/ns/wsdl/soap"><fault ref="t:oops"/><operation ref="t:buy"/></binding>
    <service name="S" interface="t:Shop"><endpoint name="main" binding="t:B"/></service>
  </description>`;

test.each(["Base", "Shop", "oops", "buy"])("%s in WSDL 2.0", (name) =>
  expectRename(WSDL20.replaceAll(name, `«${name}»`).replace("«", "«$$0")),
);
