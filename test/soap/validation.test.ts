import { describe, expect, test } from "vitest";
import { spanAt } from "../../server/src/base/spans";
import { binaryElementsIn, firstInBodyOf, governingIn } from "../../server/src/soap/places";
import { NS } from "../../server/src/xml/namespaces";
import { countBefore, elementAt } from "../../server/src/xml/tree";
import { contentModelOf } from "../../server/src/xsd/content-model/model";
import { expectedAt } from "../support/expected";
import { envelopeOf, envelopeText, run, sequence, serviceOf, type Shape } from "./contracts";

const shape: Shape = {
  schema:
    run(
      sequence(
        `<xs:element name="count" type="xs:int"/><xs:element name="data" type="xs:base64Binary" minOccurs="0"/>`,
      ),
    ) + `<xs:element name="token" type="xs:int"/><xs:element name="why" type="xs:int"/>`,
  header: `<part name="header" element="tns:token"/>`,
  fault: `<part name="f" element="tns:why"/>`,
};
const BODY = "<t:run><t:count>1</t:count></t:run>";
const TOKEN = "<t:token>1</t:token>";
const response = { direction: "response" } as const;
const soap11 = await serviceOf(shape);
const soap12 = await serviceOf({ ...shape, version: "1.2" });
const rpc = await serviceOf({ style: "rpc", input: `<part name="a" type="xs:int"/><part name="b" type="xs:int"/>` });
const valid = envelopeText(BODY, TOKEN);

describe("the envelope", () => {
  test.each([
    ["a valid one", valid, []],
    ["a DOCTYPE", `<!DOCTYPE x>${valid}`, ["invalid-envelope <!DOCTYPE"]],
    ["no Body", valid.replace(/<s:Body>.*<\/s:Body>/, ""), ["invalid-envelope s:Envelope"]],
    ["a Body in no namespace", valid.replaceAll("s:Body", "Body"), ["invalid-envelope Body"]],
    ["the Header last", valid.replace(/(<s:Header>.*)(<s:Body>.*<\/s:Body>)/, "$2$1"), ["invalid-envelope s:Header"]],
    ["an element after the Body", valid.replace("</s:Body>", "$&<t:x/>"), ["irregular-envelope t:x"]],
    ["text", valid.replace("</s:Body>", "$& oops "), ["invalid-envelope oops"]],
    ["the other version", envelopeText(BODY, TOKEN, "1.2"), [`wrong-soap-version ${NS.env}`]],
    ["a mistyped namespace", valid.replace(NS.soapenv, "urn:x"), ["not-an-envelope urn:x"]],
  ])("%s", (_, text, marks) => expect(soap11.marks(text)).toEqual(marks));
});

describe("headers", () => {
  test.each([
    [`<t:token s:mustUnderstand="1" s:actor="urn:a">1</t:token>`, []],
    [`<t:token s:mustUnderstand="true">1</t:token>`, ["irregular-envelope true"]],
    [`<t:token s:mustUnderstand="yes">1</t:token>`, ["invalid-envelope yes"]],
    [`<t:token s:role="urn:a" s:relay="1">1</t:token>`, ["irregular-envelope s:role", "irregular-envelope s:relay"]],
    ["<t:token>x</t:token>", ["invalid-value x"]],
    ["", ["missing-header s:Header"]],
    ["<r:token>1</r:token>", ["misnamed-header r:token"]],
    [`${TOKEN}<r:trace/>`, ["unknown-header r:trace"]],
    [`${TOKEN}<a:Action>urn:other</a:Action>`, ["wrong-action urn:other"]],
  ])("of SOAP 1.1: %s", (header, marks) => expect(soap11.marks(envelopeText(BODY, header))).toEqual(marks));

  test("of SOAP 1.2", () => {
    expect(
      soap12.marks(
        envelopeText(BODY, `<t:token s:role="urn:a" s:relay="true" s:mustUnderstand="true">1</t:token>`, "1.2"),
      ),
    ).toEqual([]);
    expect(soap12.problems(envelopeText(BODY, `<t:token s:actor="urn:a">1</t:token>`, "1.2"))).toMatchObject([
      { replacements: ["s:role"] },
    ]);
  });

  test("a response's mustUnderstand header is pointed out, unless it is known or meant for another", () => {
    const header = `<t:token s:mustUnderstand="1">1</t:token><a:Action s:mustUnderstand="1">urn:a</a:Action><r:x s:mustUnderstand="1"/><r:y s:mustUnderstand="1" s:actor="urn:b"/>`;
    expect(soap11.marks(envelopeText(BODY, header), response)).toEqual(["header-not-understood r:x"]);
  });
});

describe("the body", () => {
  const marks = (body: string, more = {}) => soap11.marks(envelopeText(body, TOKEN), more);

  test("is validated by the schema", () => {
    expect(marks("<t:run><t:count>x</t:count></t:run>")).toEqual(["invalid-value x"]);
    expect(marks(" ")).toEqual(["missing-element s:Body"]);
    expect(marks(BODY + TOKEN)).toEqual(["unexpected-element t:token"]);
  });

  test("may have variables and cid: references while it is written, and xop:Include always", () => {
    const body = "<t:run><t:count>{{n}}</t:count><t:data>cid:a</t:data></t:run>";
    expect([marks(body), marks("{{all}}")]).toEqual([[], []]);
    expect(marks(body, response)).toEqual(["invalid-value {{n}}", "invalid-value cid:a"]);
    expect(
      marks(`<t:run><t:count>1</t:count><t:data><Include xmlns="${NS.xop}" href="cid:a"/></t:data></t:run>`, response),
    ).toEqual([]);
  });

  test("leads to its operation, or to the one that it nearly names", () => {
    const search = { target: undefined, endpoints: soap11.endpoints };
    expect(marks("<t:run/>", search)).toEqual(["missing-element t:run"]);
    expect(marks("<r:run><t:count>1</t:count></r:run>", search)).toEqual(["wrong-namespace r:run"]);
    expect(marks("<t:something/>", search)).toEqual(["unknown-operation t:something"]);
  });

  test.each([
    ["<r:run><a>1</a><b>x</b></r:run>", {}, ["invalid-value x"]],
    ["<r:run><a>1</a></r:run>", {}, ["missing-element r:run"]],
    ["<r:run><r:a>1</r:a><b>1</b></r:run>", {}, ["wrong-namespace r:a"]],
    ["<r:run><b>1</b><a>1</a></r:run>", {}, [expect.stringMatching(/^irregular-rpc [ab]$/)]],
    ["<r:answer><a>1</a><b>x</b></r:answer>", response, ["irregular-rpc r:answer", "invalid-value x"]],
  ])("of an rpc message: %s", (body, more, expected) => expect(rpc.marks(envelopeText(body), more)).toEqual(expected));

  test("of a fault, with its detail", () => {
    const fault = (detail: string) =>
      `<s:Fault><faultcode>s:Server</faultcode><faultstring>No</faultstring><detail>${detail}</detail></s:Fault>`;
    expect(marks(fault("<t:why>1</t:why><r:trace/>"), response)).toEqual([]);
    expect(marks(fault("<t:why>x</t:why>"), response)).toEqual(["invalid-value x"]);
    expect(marks(fault("<r:trace/>"), response)).toEqual(["undeclared-fault r:trace"]);
    expect(marks("<s:Fault><faultcode>s:Server</faultcode></s:Fault>", response)).toEqual(["missing-element s:Fault"]);
  });
});

describe("HTTP headers", () => {
  const found = (service: typeof soap11, version: string, written: Record<string, string>) => {
    const span = spanAt({ uri: "", text: "" }, 0, 0);
    const headers = Object.entries(written).map(([name, value]) => ({ name, value, span }));
    return service
      .problems(envelopeText(BODY, TOKEN, version), { http: { headers, span } })
      .map(({ rule, replacements = [] }) => [rule.code, ...replacements].join(" "));
  };

  test.each([
    [{ "content-type": "text/xml", soapaction: '"urn:run"' }, []],
    [{ "Content-Type": "text/xml", SOAPAction: "{{action}}" }, []],
    [{ "Content-Type": "text/xml", SOAPAction: '"urn:other"' }, ['wrong-action "urn:run"']],
    [{ "Content-Type": "text/xml", SOAPAction: "urn:run" }, ['irregular-http-header "urn:run"']],
    [{ "Content-Type": "text/xml" }, ["irregular-http-header"]],
    [{ "Content-Type": "application/soap+xml" }, ["wrong-content-type text/xml; charset=utf-8"]],
  ])("of SOAP 1.1: %j", (headers, expected) => expect(found(soap11, "1.1", headers)).toEqual(expected));

  test.each([
    [{ "Content-Type": 'application/soap+xml;action="urn:run"' }, []],
    [
      { "Content-Type": 'application/soap+xml; action="urn:x"; charset=utf-16' },
      ['wrong-action application/soap+xml; charset=utf-16; action="urn:run"'],
    ],
    [{ "Content-Type": "application/soap+xml", SOAPAction: '"urn:run"' }, ["irregular-http-header"]],
  ])("of SOAP 1.2: %j", (headers, expected) => expect(found(soap12, "1.2", headers)).toEqual(expected));
});

describe("places", () => {
  function at(service: typeof soap11, marked: string, direction: "request" | "response" = "request") {
    const offset = marked.indexOf("$0");
    const envelope = envelopeOf(marked.replace("$0", ""));
    const message = { envelope, operation: service.operation, direction };
    const element = elementAt(envelope.root.document, offset)!;
    const governing = governingIn(message, element);
    const model = governing.type && contentModelOf(governing.type);
    const expected = model ? expectedAt(model, element, countBefore(element.children, offset)) : [];
    const next = expected.map(({ leaf }) => (leaf.kind === "element" ? leaf.name.localName : "*"));
    return { ...governing, next };
  }

  test("what may come next in the Header, the Body, a wrapper and a detail", () => {
    expect(at(soap11, envelopeText("", "$0")).next).toEqual(["token", "*"]);
    expect(at(soap11, envelopeText("$0")).next).toEqual(["run"]);
    expect(at(rpc, envelopeText("<r:run><a>1</a>$0</r:run>")).next).toEqual(["b"]);
    expect(at(soap11, envelopeText("<s:Fault><detail>$0</detail></s:Fault>"), "response").next).toEqual(["why", "*"]);
    expect(firstInBodyOf(rpc.operation, "request")?.name).toEqual({ namespace: "urn:rpc", localName: "run" });
  });

  test("what governs an element, half-typed too", () => {
    expect(at(soap11, envelopeText("<t:run><t:cou$0nt </t:run>")).type?.name?.localName).toBe("int");
    expect(at(rpc, envelopeText("<r:run><a>$01</a></r:run>")).declaration?.node.localName).toBe("part");
  });

  test("which elements are binary", () => {
    const envelope = envelopeOf(envelopeText("<t:run><t:count>1234</t:count><t:data>1234</t:data></t:run>"));
    expect(
      [...binaryElementsIn({ envelope, operation: soap11.operation, direction: "request" })].map(({ name }) => name),
    ).toEqual(["t:data"]);
  });
});
