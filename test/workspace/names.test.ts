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

test("an element that is missing is not taken for the message of the same name", () =>
  expectDiagnostics(`
    <types><xs:schema targetNamespace="urn:test"/></types>
    <message name="getBank"><part name="body" element="tns:getBank"/></message>
                                                       ^^^^^^^^^^^ error unresolved-element: Define it`));

test("a namespace that holds nothing is reported once, under however many prefixes", () =>
  expectDiagnostics(`
    <xs:element name="a" type="q1:A" xmlns:q1="urn:gone"/>
                               ^^^^ error unresolved-type: Import it
    <xs:element name="b" type="q2:B" xmlns:q2="urn:gone"/>`));

test("an import of the wrong namespace is the one error, whichever namespace the names are in", () =>
  expectDiagnostics(`
    //- main.xsd
    <xs:import namespace="urn:v2" schemaLocation="old.xsd"/>
                          ^^^^^^ error import-namespace
    <xs:element name="a" type="v2:A" xmlns:v2="urn:v2"/>
    <xs:element name="b" type="v1:A" xmlns:v1="urn:v1"/>
    //- old.xsd
    <schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:v1"><complexType name="A"/></schema>`));

test("an inline schema in a misspelling of XML Schema's namespace is one error, with that namespace's types", () =>
  expectDiagnostics(`
    <types><old:schema xmlns:old="http://www.w3.org/2001/XMLschema"/></types>
            ^^^^^^^^^^ error wsdl-element
    <message name="M"><part name="p" type="old:int" xmlns:old="http://www.w3.org/2001/XMLschema"/></message>`));

test("a name in a schema without a target namespace is told of that", () =>
  expectDiagnostics(`
    <types><xs:schema><xs:element name="a"/></xs:schema></types>
    <message name="M"><part name="p" element="tns:a"/></message>
                                              ^^^^^ error unresolved-element: Give its schema targetNamespace="urn:test"`));

test("a name that falls into WSDL's own namespace needs a prefix", () =>
  expectDiagnostics(`
    <portType name="P"><operation name="o"><input message="Gone"/></operation></portType>
                                                           ^^^^ error unresolved-message: Add a prefix`));

test("Array in SOAP 1.2's encoding is found in SOAP 1.1's", () =>
  expectDiagnostics(`
    <xs:element name="a" type="enc:Array" xmlns:enc="http://www.w3.org/2003/05/soap-encoding"/>
                               ^^^^^^^^^ error unresolved-type: Write "soapenc:Array"`));

test("WSDL 2.0 misses an interface, not a port type", () =>
  expectDiagnostics(`
    <description xmlns="http://www.w3.org/ns/wsdl" xmlns:tns="urn:test" targetNamespace="urn:test">
      <interface name="A" extends="tns:Missing"/>
                                   ^^^^^^^^^^^ error unresolved-port-type: There is no interface
    </description>`));
