import { expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { mockOf } from "./in-memory";

const range = (name: string) => `<xs:element name="${name}"><xs:complexType>
  <xs:sequence><xs:element name="from" type="xs:int"/><xs:element name="to" type="xs:int"/></xs:sequence>
  <xs:assert test="to = from + 500"/>
</xs:complexType></xs:element>`;
const WSDL = `<definitions xmlns="${NS.wsdl}" xmlns:soap="${NS.soap}" xmlns:xs="${NS.xs}" xmlns:t="urn:t" targetNamespace="urn:t">
  <types><xs:schema targetNamespace="urn:t">${range("ask")}${range("answer")}</xs:schema></types>
  <message name="In"><part name="p" element="t:ask"/></message>
  <message name="Out"><part name="p" element="t:answer"/></message>
  <portType name="P"><operation name="ask"><input message="t:In"/><output message="t:Out"/></operation></portType>
  <binding name="B" type="t:P">
    <soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="ask"><input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation>
  </binding>
  <service name="S"><port name="Q" binding="t:B"><soap:address location="http://127.0.0.1/q"/></port></service>
</definitions>`;
const asking = (to: number) =>
  `<s:Envelope xmlns:s="${NS.soapenv}"><s:Body><t:ask xmlns:t="urn:t"><from>1</from><to>${to}</to></t:ask></s:Body></s:Envelope>`;

test("the mock refuses a request that fails an assertion, and its own answer passes them", async () => {
  const { call } = await mockOf({ "a.wsdl": WSDL });
  expect((await call(asking(2))).text).toContain("to is 2 and from is 1");
  const [, from, to] = /<from>(-?\d+)<[^]*<to>(-?\d+)</.exec((await call(asking(501))).text)!;
  expect(Number(to) - Number(from)).toBe(500);
});
