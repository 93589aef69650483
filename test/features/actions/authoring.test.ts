import { describe, expect, test } from "vitest";
import { addOperation } from "../../../server/src/features/actions/add-operation";
import { loadFixture } from "../../support/fixture";
import { messagesOf } from "./apply";
import { AUTHORED, EXAMPLE, refactored, withOperation } from "./authored";

test.each(Object.keys(AUTHORED))("%s has no diagnostic", async (name) => {
  const files = await AUTHORED[name]();
  const fixture = Object.entries(files).map(([file, text]) => `//- ${file}\n${text}`);
  expect(await messagesOf(await loadFixture(fixture.join("\n")))).toEqual([]);
});

describe("a new operation", () => {
  test("goes into the schema that has the others' elements, the messages, the port type and every binding", async () => {
    const texts = Object.values(await withOperation(EXAMPLE)).join("\n");
    expect(texts.match(/<wsdl:operation name="rebate">/g)).toHaveLength(3);
    expect(texts.match(/<(?:xs:element|wsdl:message) name="rebate(?:Request|Response)?">/g)).toHaveLength(4);
    expect(texts).toMatch(/<soap12:operation soapAction="[^"]+rebate"\/>/);
  });

  test("is bound in the files that import its port type", async () => {
    const files = await withOperation(`
      //- abstract.wsdl
      <portType name="P"/>
      //- concrete.wsdl
      <import namespace="urn:test" location="abstract.wsdl"/>
      <binding name="B" type="tns:P"><soap:binding transport="http://schemas.xmlsoap.org/soap/http"/></binding>`);
    expect(files["concrete.wsdl"]).toContain('<operation name="rebate">');
  });

  test.each([
    ["placeOrder", "already an operation"],
    ["two words", "not an XML name"],
  ])("cannot be named %j", async (name, cause) => {
    const { workspace, uri } = await loadFixture(EXAMPLE);
    const contract = await workspace.contract(uri);
    expect(() => addOperation(contract.symbols.all("portType")[0].component, name, [contract])).toThrow(cause);
  });
});

test("an extracted type keeps its prefixes, and gets a free name and the margin of a declaration", async () => {
  const files = await refactored(
    "Extract",
    `
    <xs:complexType name="CodeType">
      <xs:sequence xmlns:x="http://www.w3.org/2001/XMLSchema">
        <xs:element na$0me="code" minOccurs="0">
          <xs:simpleType>
            <xs:restriction base="x:string"/>
          </xs:simpleType>
        </xs:element>
      </xs:sequence>
    </xs:complexType>`,
  );
  expect(files["main.xsd"]).toContain(`
    <xs:element name="code" type="tns:CodeType2" minOccurs="0"/>
  </xs:sequence>
</xs:complexType>
<xs:simpleType name="CodeType2" xmlns:x="http://www.w3.org/2001/XMLSchema">
  <xs:restriction base="x:string"/>
</xs:simpleType>`);
});

test("a moved schema goes into a file whose name is free, where the other inline schemas find it", async () => {
  const files = await refactored(
    "Move the schema",
    `
    //- main.wsdl
    <types>
      <xs:sch$0ema targetNamespace="urn:test"><xs:complexType name="T"/><xs:element name="e" type="tns:T"/></xs:schema>
      <xs:schema targetNamespace="urn:b"><xs:import namespace="urn:test"/></xs:schema>
    </types>
    //- Main.xsd
    <xs:annotation/>`,
  );
  expect(files["main-2.xsd"]).toContain(
    '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:tns="urn:test" targetNamespace',
  );
  expect(files["main.wsdl"].match(/<xs:import namespace="urn:test" schemaLocation="main-2.xsd"\/>/g)).toHaveLength(2);
});

test("an extracted type keeps its CDATA, its preserved space and its values byte for byte", async () => {
  const kept = [
    "<![CDATA[one\n        two]]>",
    'fixed="a\n        b"',
    '<p xml:space="preserve">\n        <i/>\n      </p>',
  ];
  const content = `<xs:annotation><xs:appinfo>${kept[0]}</xs:appinfo><xs:appinfo>${kept[2]}</xs:appinfo></xs:annotation>`;
  const fixture = `<xs:element na$0me="a">\n    <xs:complexType>\n      ${content}\n      <xs:attribute name="b" ${kept[1]}/>\n    </xs:complexType>\n</xs:element>`;
  const files = await refactored("Extract", fixture);
  expect(files["main.xsd"]).toContain('\n  <xs:attribute name="b"');
  for (const piece of kept) expect(files["main.xsd"]).toContain(piece);
});
