import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { addressingActionOf } from "../../server/src/soap/actions";
import { addAddressing, checkRelatesTo, readAddressing, replyHeaders } from "../../server/src/soap/addressing";
import { targetsOf } from "../../server/src/soap/dispatch";
import { draftEnvelope, readEnvelope, writeEnvelope } from "../../server/src/soap/envelope";
import { draftFault, readFault } from "../../server/src/soap/faults";
import { actionOf, requestHeaders, versionOfContentType } from "../../server/src/soap/http-binding";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { envelopeOf, envelopeText, serviceOf, wsdlOf } from "./contracts";

const schema = `<xs:element name="run" type="xs:int"/>`;

test.each([
  [" \n", "empty", /is empty/],
  ["Service Unavailable", "not-xml", /starts with "Service Unavailable"/],
  ["<!DOCTYPE html><html><body><p>Log in", "html", /HTML page/],
  ["<order/>", "other-root", /<order>/],
  [`<Envelope xmlns="${NS.soapenv.slice(0, -1)}"/>`, "version", /for SOAP 1\.1/],
])("%j is no envelope, and is told why", (text, cause, reason) =>
  expect(readEnvelope(parseXml(text))).toEqual({ kind: "not-envelope", cause, reason: expect.stringMatching(reason) }),
);

describe("faults", () => {
  test("of SOAP 1.1, with an undeclared prefix in the code", () => {
    const fault = readFault(
      envelopeOf(
        envelopeText(
          "<s:Fault><faultcode>x:Client.Auth</faultcode><faultstring> No </faultstring><faultactor>urn:me</faultactor></s:Fault>",
        ),
      ),
    );
    expect(fault).toMatchObject({
      code: { written: "x:Client.Auth", namespace: "", localName: "Client.Auth" },
      reason: "No",
      actor: "urn:me",
    });
  });

  test("of SOAP 1.2, with subcodes and translations", () => {
    const code =
      "<s:Code><s:Value>s:Sender</s:Value><s:Subcode><s:Value>t:A</s:Value><s:Subcode><s:Value>t:B</s:Value></s:Subcode></s:Subcode></s:Code>";
    const reason = `<s:Reason><s:Text xml:lang="de">Nein</s:Text><s:Text xml:lang="en-GB">No</s:Text></s:Reason>`;
    expect(
      readFault(
        envelopeOf(envelopeText(`<s:Fault>${code}${reason}<s:Role>urn:r</s:Role></s:Fault>`, undefined, "1.2")),
      ),
    ).toMatchObject({
      code: { namespace: NS.env, localName: "Sender" },
      subcodes: [{ localName: "A" }, { localName: "B" }],
      reason: "No",
      role: "urn:r",
    });
  });

  test.each([
    ["1.1", "soap:Client"],
    ["1.2", "soap:Sender"],
  ] as const)("are drafted for SOAP %s", (version, written) =>
    expect(
      readFault(envelopeOf(writeEnvelope(draftFault(version, { code: "Sender", reason: "a < b" })))),
    ).toMatchObject({ code: { written }, reason: "a < b" }),
  );
});

describe("HTTP headers", () => {
  test("SOAP 1.1 always has a quoted SOAPAction, and SOAP 1.2 only the parameter", () => {
    expect(requestHeaders("1.1", undefined)[1]).toEqual({ name: "SOAPAction", value: '""' });
    expect(requestHeaders("1.2", "urn:a")).toEqual([
      { name: "Content-Type", value: 'application/soap+xml; charset=utf-8; action="urn:a"' },
    ]);
    expect(requestHeaders("1.1", "é\r\nX: y")[1].value).toBe('"%C3%A9%0D%0AX: y"');
  });

  test("an action is read back as it was written", () =>
    fc.assert(
      fc.property(fc.constantFrom("1.1", "1.2"), fc.string({ minLength: 1 }), (version, action) => {
        expect(actionOf(requestHeaders(version, action))).toBe(action);
      }),
    ));

  test("the action and the version are found inside a multipart type", () => {
    const value = `multipart/related; type="application/xop+xml"; start-info="application/soap+xml; action=\\"urn:a\\""`;
    expect([actionOf([{ name: "content-type", value }]), versionOfContentType(value)]).toEqual(["urn:a", "1.2"]);
  });
});

test("an operation is found by its body's QName, with the action as tie-break", async () => {
  const twin = (kind: RegExp) => (text: string) =>
    text.replace(kind, (operation) => operation + operation.replace('"run"', '"walk"').replace("urn:run", "urn:walk"));
  const wsdl = twin(/<operation name="run"><soap:op[^]*?<\/operation>/)(
    twin(/<operation name="run">[^]*?<\/operation>/)(wsdlOf({ schema })),
  );
  const { endpoints } = await serviceOf(wsdl);
  const found = (body: string, action?: string, header?: string) =>
    targetsOf(endpoints, envelopeOf(envelopeText(body, header)), { action }).map(({ operation }) => operation.name);
  expect(found(`<run xmlns="urn:test"/>`)).toEqual(["run", "walk"]);
  expect(found("<t:run/>", "urn:walk")).toEqual(["walk"]);
  expect(found("<t:run/>", "", "<a:Action>urn:walk</a:Action>")).toEqual(["walk"]);
  expect(found("<r:run/>", "urn:run")).toEqual([]);
});

describe("WS-Addressing", () => {
  const wanted = { version: "1.0", action: "urn:a", to: "http://127.0.0.1/?a&b", messageId: "urn:1" } as const;

  test("default actions follow the names, and explicit ones win", async () => {
    const wsdl = wsdlOf({ schema, action: "", fault: `<part name="f" element="tns:run"/>` });
    const actions = async (text: string, version?: "2004") => {
      const { operation } = await serviceOf(text);
      return [operation.input!, operation.output!, ...operation.faults].map((message) =>
        addressingActionOf(operation, message, version),
      );
    };
    expect(await actions(wsdl)).toEqual([
      "urn:test:Runner:runRequest",
      "urn:test:Runner:runResponse",
      "urn:test:Runner:run:Fault:Refused",
    ]);
    expect(await actions(wsdl.replaceAll("urn:test", "http://t/"), "2004")).toEqual([
      "http://t/Runner/runRequest",
      "http://t/Runner/runResponse",
      `${NS.wsa2004}/fault`,
    ]);
    const explicit = wsdlOf({ schema }).replace(
      "<output message",
      `<output xmlns:m="${NS.wsam}" m:Action="urn:out" message`,
    );
    expect(await actions(explicit)).toEqual(["urn:run", "urn:out"]);
  });

  test.each([undefined, "", "<!-- c -->\r\n  <t:x  a='1'/>"])(
    "headers are added to %j, and the rest stays as it is",
    (header) => {
      const before = envelopeText("<t:run  b='&#49;'/>", header);
      const { text } = addAddressing(envelopeOf(before), wanted);
      expect(readAddressing(envelopeOf(text))).toEqual({ ...wanted, replyTo: `${NS.wsa}/anonymous` });
      expect(text.replace(header === undefined ? /<s:Header>.*<\/s:Header>/ : /\s*<a:Action>[^]*<\/a:To>/, "")).toBe(
        before,
      );
    },
  );

  test("an empty Header tag is opened", () => {
    const { text } = addAddressing(
      envelopeOf(envelopeText("", "").replace("<s:Header></s:Header>", "<s:Header />")),
      wanted,
    );
    expect([parseXml(text).problems, envelopeOf(text).headerBlocks.length]).toEqual([[], 4]);
  });

  test("the user's own headers, and their version, are kept", () => {
    const { text, messageId } = addAddressing(
      envelopeOf(envelopeText("", `<MessageID xmlns="${NS.wsa2004}">urn:mine</MessageID>`)),
      wanted,
    );
    expect(messageId).toBe("urn:mine");
    expect(envelopeOf(text).headerBlocks.map(({ namespace }) => namespace)).toEqual(Array(4).fill(NS.wsa2004));
  });

  test("a reply relates to its request", () => {
    const request = envelopeOf(addAddressing(envelopeOf(envelopeText("")), wanted).text);
    const reply = envelopeOf(
      writeEnvelope(
        draftEnvelope(
          "1.1",
          replyHeaders(request, () => "urn:reply"),
          [],
        ),
      ),
    );
    const codes = (response: typeof reply, id: string) => checkRelatesTo(response, id).map(({ rule }) => rule.code);
    expect(readAddressing(reply)?.action).toBe("urn:reply");
    expect([codes(reply, "urn:1"), codes(reply, "urn:2"), codes(request, "urn:1")]).toEqual([
      [],
      ["wrong-relates-to"],
      ["missing-relates-to"],
    ]);
  });
});
