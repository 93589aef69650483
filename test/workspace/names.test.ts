import { expect, test } from "vitest";
import { expectDiagnostics, loadFixture } from "../support/fixture";

test("a misspelt name gets the nearest one", () =>
  expectDiagnostics(`
    <xs:complexType name="Address"/>
    <xs:element name="a" type="tns:Adress"/>
                               ^^^^^^^^^^ error unresolved-type: Did you mean "tns:Address"?
    <xs:element name="b" type="xs:datetime"/>
                               ^^^^^^^^^^^ error unresolved-type: Did you mean "xs:dateTime"?`));

test("a name in the wrong namespace gets the right one", () =>
  expectDiagnostics(`
    <xs:complexType name="Address"/>
    <xs:element name="a" type="Address"/>
                               ^^^^^^^ error unresolved-type: Write "tns:Address"
    <xs:element name="b" type="tns:string"/>
                               ^^^^^^^^^^ error unresolved-type: Write "xs:string"`));

test("a part that names a type as its element", () =>
  expectDiagnostics(`
    <types><xs:schema targetNamespace="urn:test"><xs:complexType name="OrderType"/></xs:schema></types>
    <message name="GetOrder">
      <part name="body" element="tns:OrderType"/>
                                 ^^^^^^^^^^^^^ error unresolved-element: is a type
    </message>`));

test("one member of a union is marked, not the list", () =>
  expectDiagnostics(`
    <xs:simpleType name="U"><xs:union memberTypes="xs:int tns:Gone xs:date"/></xs:simpleType>
                                                          ^^^^^^^^ error unresolved-type`));

test("an undeclared prefix is reported at its first use only", () =>
  expectDiagnostics(`
    <xs:element name="a" type="xsd:int"/>
                               ^^^ error undeclared-prefix
    <xs:element name="b" type="xsd:int"/>`));

test("a type and an element may share a name, and two types may not", () =>
  expectDiagnostics(`
    <xs:element name="Order" type="tns:Order"/>
    <xs:complexType name="Order"/>
    <xs:simpleType name="Order"><xs:restriction base="xs:int"/></xs:simpleType>
                         ^^^^^ error duplicate-name: already a type "Order"`));

test("a redefinition builds on the definition that it replaces", () =>
  expectDiagnostics(`
    //- main.xsd
    <xs:redefine schemaLocation="old.xsd">
      <xs:simpleType name="Code"><xs:restriction base="tns:Code"><xs:length value="2"/></xs:restriction></xs:simpleType>
    </xs:redefine>
    //- old.xsd
    <xs:simpleType name="Code"><xs:restriction base="xs:string"/></xs:simpleType>`));

test("a half-typed declaration gives its syntax error alone, and still defines its name", () =>
  expectDiagnostics(`
    <xs:element name="a" type="tns:Half"/>
    <xs:complexType name="Half">
      <xs:sequence>
        <xs:element name="b" type="xs:str
                                  ^^^^^^^ error ill-formed-xml
      </xs:sequence>
    </xs:complexType>
    <xs:element name="c" type="tns:Gone"/>
                               ^^^^^^^^ error unresolved-type`));

test("a project file sets severities, and strictness makes warnings errors", () =>
  expectDiagnostics(`
    //- deep/main.xsd
    <xs:element name="a" type="tns:Gone"/>
                               ^^^^^^^^ warning unresolved-type
    <xs:element name="b" type="soapenc:int"/>
                               ^^^^^^^^^^^ error missing-import
    <xs:element name="b" type="xs:int"/>
    //- castile.json
    { "strict": true, "rules": { "unresolved-type": "warning", "duplicate-name": "off" } }`));

test.each([
  ["{ rules }", "it is not JSON"],
  ['{ "rule": {} }', 'Did you mean "rules"?'],
  ['{ "rules": { "a": "loud" } }', "one of: error, warning"],
])("the project file %s is refused with its cause", async (json, cause) => {
  const { workspace, uri } = await loadFixture(`//- main.xsd\n<xs:annotation/>\n//- castile.json\n${json}`);
  await expect(workspace.contract(uri)).rejects.toThrow(cause);
});
