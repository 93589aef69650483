import { expect, test } from "vitest";
import { NS } from "../../server/src/xml/namespaces";
import { run, sequence, type Shape, wsdlOf } from "../soap/contracts";
import { changesOf, summaryOf } from "./comparing";

const element = (name: string, type = "xs:int", more = "") => `<xs:element name="${name}" type="${type}" ${more}/>`;
const part = (name: string, type: string) => `<part name="${name}" type="${type}"/>`;
const service = (shape: Shape = {}, extra = "xs:int") =>
  wsdlOf({ schema: run(sequence(element("a"))) + element("extra", extra), ...shape });
const PLAIN = service();
const header = '<part name="header" element="tns:extra"/>';
const rpc = (input: string, output = "") => service({ style: "rpc", input, output });
const encoded = (schema: string) =>
  service({ style: "rpc", use: "encoded", schema, input: part("p", "tns:T"), output: "" });
const struct = (members: string) => encoded(`<xs:complexType name="T">${sequence(members)}</xs:complexType>`);
const array = (item: string) =>
  encoded(
    `<xs:import namespace="${NS.soapenc}"/><xs:complexType name="T"><xs:complexContent><xs:restriction base="soapenc:Array"><xs:attribute ref="soapenc:arrayType" wsdl:arrayType="${item}"/></xs:restriction></xs:complexContent></xs:complexType>`,
  );
const policy = (assertions: string) =>
  service({
    binding: `<wsp:Policy xmlns:wsp="http://www.w3.org/ns/ws-policy" xmlns:sp="http://docs.oasis-open.org/ws-sx/ws-securitypolicy/200702">${assertions}</wsp:Policy>`,
  });
const USERNAME = "<sp:SupportingTokens><wsp:Policy><sp:UsernameToken/></wsp:Policy></sp:SupportingTokens>";
const withoutOperation = PLAIN.replace(/<operation[^]*?<\/operation>/g, "");
const abstract = (wsdl: string) => wsdl.replace(/<binding[^]*<\/service>/, "");

// prettier-ignore
test.each<[string, string, string, string[]]>([
  ["nothing", PLAIN, PLAIN, []],
  ["the names of messages and parts", PLAIN, PLAIN.replaceAll('"in"', '"ask"').replace("tns:in", "tns:ask"), []],
  ["an operation goes", PLAIN, withoutOperation, ["breaking operation-removed"]],
  ["an operation comes", withoutOperation, PLAIN, ["compatible operation-added"]],
  ["an operation's name alone", PLAIN, PLAIN.replaceAll('operation name="run"', 'operation name="go"'), ["risky operation-renamed"]],
  ["the response goes", PLAIN, PLAIN.replace(/<output message[^>]*>|<output>.*<\/output>/g, ""), ["breaking pattern-changed"]],
  ["the action", PLAIN, service({ action: "urn:go" }), ["breaking action-changed"]],
  ["the SOAP version", PLAIN, service({ version: "1.2" }), ["breaking protocol-changed"]],
  ["the SOAP version, with the port's name", PLAIN, service({ version: "1.2" }).replace(/Port|Bound/g, "$&12"), ["breaking port-removed", "compatible port-added"]],
  ["the style", PLAIN, rpc(part("a", "xs:int")), ["breaking style-changed"]],
  ["the address", PLAIN, service({ address: "http://127.0.0.1:2/run" }), ["risky address-changed"]],
  ["a header comes", PLAIN, service({ header }), ["breaking header-added", "risky header-added"]],
  ["a header goes", service({ header }), PLAIN, ["breaking header-removed", "risky header-removed"]],
  ["a header's type", service({ header }), service({ header }, "xs:short"), ["breaking request values-changed, proven"]],
  ["a fault comes", PLAIN, service({ fault: header }), ["risky response fault-added"]],
  ["a fault goes", service({ fault: header }), PLAIN, ["compatible response fault-removed"]],
  ["a fault's detail", service({ fault: header }), service({ fault: header }, "xs:long"), ["breaking response values-changed, proven"]],
  ["security comes", PLAIN, policy(USERNAME), ["breaking policy-changed"]],
  ["security goes", policy(USERNAME), PLAIN, ["risky policy-changed"]],
  ["security becomes a choice", policy(USERNAME), policy(`<wsp:ExactlyOne>${USERNAME}<wsp:All/></wsp:ExactlyOne>`), ["compatible policy-changed"]],
  ["an rpc part comes", rpc(part("a", "xs:int")), rpc(part("a", "xs:int") + part("b", "xs:int")), ["breaking request element-added, proven"]],
  ["an rpc result's type", rpc("", part("a", "xs:int")), rpc("", part("a", "xs:string")), ["breaking response values-changed, proven"]],
  ["the rpc namespace", rpc(""), rpc("").replaceAll("urn:rpc", "urn:rpc2"), ["breaking request namespace-changed, proven"]],
  ["the order of a struct", struct(element("a") + element("b")), struct(element("b") + element("a")), []],
  ["a struct's member goes", struct(element("a") + element("b")), struct(element("a")), ["breaking request element-removed, proven"]],
  ["a struct's nillable member comes", struct(element("a")), struct(element("a") + element("b", "xs:int", 'nillable="true"')), ["risky request element-added"]],
  ["a struct's name", struct(element("a")), struct(element("a")).replace(/(["s]:?)T"/g, '$1U"'), ["breaking request type-renamed, proven"]],
  ["an array's items", array("xs:string[]"), array("xs:int[]"), ["breaking request values-changed, proven"]],
  ["an array's dimensions", array("xs:int[][]"), array("xs:int[]"), ["breaking request content-changed"]],
  ["a port type without a binding", abstract(PLAIN), abstract(PLAIN.replace("xs:int", "xs:short")), ["breaking request values-changed, proven"]],
])("%s", async (_, old, now, expected) => {
  const changes = await changesOf(old, now);
  expect(changes.map(summaryOf)).toEqual(expected);
  for (const { operations, nodes } of changes) expect([operations, nodes.old?.name, nodes.new?.name]).toEqual([["run"], expect.any(String), expect.any(String)]);
});

test("a new namespace is one change, with the actions that follow it, and the comparison goes on", async () => {
  const old = service({ action: "urn:test/run", header, fault: header });
  const changes = await changesOf(old, old.replaceAll("urn:test", "urn:test:2").replace("xs:int", "xs:short"));
  expect(changes.map(summaryOf)).toEqual([
    "breaking request namespace-changed, proven",
    "breaking request values-changed, proven",
  ]);
  expect(changes[1].witness).toContain('"urn:test"');
});

test("a WSDL and a schema are not compared", () =>
  expect(changesOf(PLAIN, element("a"))).rejects.toThrow("OLD is a WSDL and NEW is a schema."));

test("namespaces that get the same new version are one change", async () => {
  const schemas = `//- a.xsd
<xs:schema xmlns:xs="${NS.xs}" xmlns:b="urn:b:2024" targetNamespace="urn:a:2024">
<xs:import namespace="urn:b:2024" schemaLocation="b.xsd"/>${run(sequence('<xs:element ref="b:item"/>'))}</xs:schema>
//- b.xsd
<xs:schema xmlns:xs="${NS.xs}" targetNamespace="urn:b:2024">${element("item")}</xs:schema>`;
  const changes = await changesOf(schemas, schemas.replaceAll("2024", "2025"));
  expect(changes.map(({ message }) => message)).toEqual([expect.stringContaining("and likewise those in 1 more.")]);
});
