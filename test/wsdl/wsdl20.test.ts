import { expect, onTestFinished, test } from "vitest";
import { textOf } from "../../server/src/base/spans";
import { endpointsOf, findTarget } from "../../server/src/wsdl/endpoints";
import { memberUsesOf } from "../../server/src/wsdl/members";
import { operationsOf } from "../../server/src/wsdl/operations";
import { describeSignature, signatureOf } from "../../server/src/wsdl/signature";
import { NS } from "../../server/src/xml/namespaces";
import { castile, startCastile, temporaryFolder } from "../support/cli";
import { loadContract, parseFixture } from "../support/fixture";
import { briefsIn, type Change, changed, findingsIn } from "./contract";

const ROOT = `<description xmlns="${NS.wsdl2}" xmlns:wsoap="${NS.wsoap}" xmlns:xs="${NS.xs}" xmlns:tns="urn:test" targetNamespace="urn:test">`;
const SHOP = `
//- shop.wsdl
${ROOT}
  <include location="base.wsdl"/>
  <types><xs:import namespace="urn:test" schemaLocation="shop.xsd"/></types>
  <interface name="Shop" extends="tns:Base">
    <operation name="get" pattern="${NS.wsdl2}/in-out">
      <input messageLabel="In" element="tns:get"/><output element="tns:got"/><outfault ref="tns:missing"/>
    </operation>
  </interface>
  <binding name="Soap" interface="tns:Shop" type="${NS.wsoap}" wsoap:protocol="http://www.w3.org/2003/05/soap/bindings/HTTP/">
    <fault ref="tns:missing"/>
    <operation ref="tns:get" wsoap:action="urn:get"><input><wsoap:header element="tns:token"/></input></operation>
  </binding>
  <service name="Main" interface="tns:Shop"><endpoint name="main" binding="tns:Soap" address="http://127.0.0.1/"/></service>
</description>
//- base.wsdl
${ROOT}
  <interface name="Base">
    <fault name="missing" element="tns:why"/>
    <operation name="ping" pattern="${NS.wsdl2}/in-only"><input element="#none"/></operation>
  </interface>
</description>
//- shop.xsd
<xs:element name="get" type="xs:int"/><xs:element name="got" type="xs:date"/>
<xs:element name="token" type="xs:string"/><xs:element name="why" type="xs:string"/>`;

async function signatures(fixture: string) {
  const [{ binding }] = endpointsOf((await loadContract(fixture)).symbols);
  return operationsOf(binding).map((operation) => describeSignature(signatureOf(operation)));
}

const SIGNATURES = ["get(get: int, header token: string) → got: date throws missing", "ping()"];

test("a sound description has no diagnostic", async () => expect(await findingsIn(SHOP)).toEqual([]));

test("a binding has the inherited operations, and those that it does not list", async () => {
  expect(await signatures(SHOP)).toEqual(SIGNATURES);
});

test("a binding without an interface takes its service's", async () => {
  const reusable = changed(SHOP, ['"Soap" interface="tns:Shop"', '"Soap"'], [/<fault ref.*\n.*/, ""]);
  expect(await signatures(reusable)).toEqual(["get(get: int) → got: date throws missing", "ping()"]);
  expect(await briefsIn(reusable)).toEqual([]);
});

test("an inherited fault has its element; SOAP is 1.2 unless the binding says otherwise", async () => {
  const { operation, endpoint } = findTarget((await loadContract(SHOP)).symbols, "get");
  expect(operation.faults[0].parts[0].element?.written).toBe("tns:why");
  expect([endpoint.binding.soapVersion, operation.soapAction, endpoint.port?.address]).toEqual([
    "1.2",
    "urn:get",
    "http://127.0.0.1/",
  ]);
  const old = await loadContract(changed(SHOP, ["wsoap:protocol", 'wsoap:version="1.1" $&']));
  expect(findTarget(old.symbols, "get").endpoint.binding.soapVersion).toBe("1.1");
});

test("refs lead to operations and faults", async () => {
  const uses = [...(await loadContract(SHOP)).symbols.declarations()].flatMap(memberUsesOf);
  expect(uses.map(({ span, target }) => `${textOf(span)} ${target?.node.localName}`)).toEqual([
    "missing fault",
    "missing fault",
    "get operation",
  ]);
});

test("the command line makes a request from it", async () => {
  const cwd = temporaryFolder(Object.fromEntries(parseFixture(SHOP).files));
  const { status, stdout } = await castile(["sample", "shop.wsdl", "get"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('application/soap+xml; charset=utf-8; action="urn:get"');
  expect(stdout).toMatch(/Header>\s*<\w+:token>[^]*Body>\s*<\w+:get>/);
});

test.each<[string, string[], Change]>([
  ["a misspelt operation", ["error unresolved-operation «gett»"], ['ref="tns:get"', 'ref="tns:gett"']],
  ["an operation without its prefix", ["error unresolved-operation «get»"], ['ref="tns:get"', 'ref="get"']],
  [
    "a misspelt fault",
    ["error unresolved-fault «mising»"],
    ['<outfault ref="tns:missing"', '<outfault ref="tns:mising"'],
  ],
  ["a misspelt base, whose faults are then unknown", ["error unresolved-port-type «tns:Bas»"], ["tns:Base", "tns:Bas"]],
  [
    "a circle",
    ["error circular-interface «tns:Base»", "error circular-interface «tns:Shop»"],
    ['name="Base"', '$& extends="tns:Shop"'],
  ],
  [
    "an output in a one-way pattern",
    ["error message-pattern «output»"],
    ['<input element="#none"/>', '$&<output element="#none"/>'],
  ],
  ["a wrong label", ["error message-pattern «Out»"], ['"In"', '"Out"']],
  ["an operation twice", ["error duplicate-member «ping»"], [/<operation name="ping".*/, "$&$&"]],
  [
    "a binding of another interface",
    ["error interface-mismatch «tns:Soap»"],
    ['"Main" interface="tns:Shop"', '"Main" interface="tns:Base"'],
  ],
  ["an element of WSDL 1.1", ["error wsdl-element «message»"], ["<service", "<message/>$&"]],
  ["no transport", ["warning binding-protocol «Soap»"], [/ wsoap:protocol=".*?"/, ""]],
])("%s", async (_, findings, change) => expect(await briefsIn(changed(SHOP, change))).toEqual(findings));

test("an interface that is bound through its heir is not listed as unbound", async () => {
  const cwd = temporaryFolder(Object.fromEntries(parseFixture(SHOP).files));
  const { stdout } = await castile(["operations", "shop.wsdl"], { cwd });
  expect(stdout.trim().split("\n  ").slice(1)).toEqual(SIGNATURES);
});

test("its mock answers the samples that are made from the mock's own URL", async () => {
  const cwd = temporaryFolder(Object.fromEntries(parseFixture(SHOP).files));
  const mock = startCastile(["mock", "shop.wsdl", "--listen", "0"], { cwd });
  onTestFinished(async () => void (await mock.stop()));
  const [url] = await mock.lines();
  await castile(["sample", `${url}?wsdl`, "--all", "--out", "requests"], { cwd });
  const { status, stdout } = await castile(["test", "requests"], { cwd });
  expect([status, stdout]).toEqual([0, expect.stringContaining("2 requests: 2 passed")]);
});
