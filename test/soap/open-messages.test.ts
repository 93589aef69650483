import { expect, test } from "vitest";
import { targetsOf } from "../../server/src/soap/dispatch";
import { readEnvelope } from "../../server/src/soap/envelope";
import { checkMessage } from "../../server/src/soap/validate";
import { soapEndpointsOf } from "../../server/src/wsdl/endpoints";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { loadContract } from "../support/fixture";
import { envelopeText } from "./contracts";

const WSDL = `<description xmlns="${NS.wsdl2}" xmlns:xs="${NS.xs}" xmlns:tns="urn:test" targetNamespace="urn:test">
  <types><xs:schema targetNamespace="urn:test"><xs:element name="get"/></xs:schema></types>
  <interface name="Shop">
    <operation name="anything"><input element="#any"/></operation>
    <operation name="nothing"><input element="#none"/></operation>
    <operation name="get"><input element="tns:get"/></operation>
  </interface>
  <binding name="Soap" interface="tns:Shop" type="${NS.wsoap}"/>
</description>`;

test.each([
  ["<t:get/>", "get"],
  ["", "nothing"],
  ["<other><x/></other>", "anything"],
])("in WSDL 2.0, the body %j is a valid request of %s", async (body, name) => {
  const endpoints = soapEndpointsOf((await loadContract(WSDL)).symbols);
  const document = parseXml(envelopeText(body, undefined, "1.2"));
  const targets = targetsOf(endpoints, readEnvelope(document)!);
  expect(targets.map(({ operation }) => operation.name)).toEqual([name]);
  expect(checkMessage(document, { direction: "request", endpoints, authored: true }).problems).toEqual([]);
});
