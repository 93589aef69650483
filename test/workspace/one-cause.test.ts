import { test } from "vitest";
import { expectDiagnostics } from "../support/fixture";

test("an undeclared prefix is reported once in a file, in tags and in enumerations alike", () =>
  expectDiagnostics(`
    <xsd:element name="a"/>
     ^^^ error undeclared-prefix: xmlns:xsd="http://www.w3.org/2001/XMLSchema"
    <xsd:element name="b"/>
    <xs:simpleType name="A"><xs:restriction base="xs:QName">
      <xs:enumeration value="e:one"/><xs:enumeration value="e:two"/>
                             ^ error undeclared-prefix
    </xs:restriction></xs:simpleType>
    <xs:simpleType name="B"><xs:restriction base="xs:QName"><xs:enumeration value="e:one"/></xs:restriction></xs:simpleType>`));

test("a message whose name is no XML name has one warning, and is found", () =>
  expectDiagnostics(`
    <message name="1part"/>
                   ^^^^^ warning irregular-wsdl
    <portType name="P"><operation name="o">
      <input message="tns:1part"/><output message="tns:2parts"/>
                                                   ^^^^^^^^^^ error invalid-reference
    </operation></portType>`));

test("a location that only Java can follow, and a schema that is missing beside its WSDL", () =>
  expectDiagnostics(`
    //- Configuration.wsdl
    <types><xs:schema>
      <xs:import namespace="urn:a" schemaLocation="classpath:/a.xsd"/>
                                                   ^^^^^^^^^^^^^^^^ error import-not-found: map it in a catalog
      <xs:import namespace="urn:b" schemaLocation="Configuration.xsd"/>
                                                   ^^^^^^^^^^^^^^^^^ error import-not-found: or add the file
    </xs:schema></types>`));
