import { expect, test } from "vitest";
import { profileRules } from "../../server/src/wsdl/ws-i/rules";
import { NS } from "../../server/src/xml/namespaces";
import { parseFixture } from "../support/fixture";
import { type Change, changed, findingsIn, ORDERS } from "./contract";

const DOCUMENT = parseFixture(ORDERS).files.get("main.wsdl")!;
const BODY = "<soap:body use='literal'/>";
const RPC: Change[] = [
  ['style="document"', 'style="rpc"'],
  [/<soap:body /g, '$&namespace="urn:test" '],
  [/element="tns:(?:get|got|log)"/g, 'type="xs:int"'],
];
const FILES: Change = ['element="tns:log"/>', '$&<part name="file" type="xs:base64Binary"/>'];
const ROOT_PART = '<mime:part><soap:body parts="line" use="literal"/></mime:part>';
const CONTENT = '<mime:content part="file" type="image/png"/>';
const multipart = (parts: string): Change[] => [
  FILES,
  [BODY, `<mime:multipartRelated>${parts}</mime:multipartRelated>`],
];
const attached = (content: string) => multipart(`${ROOT_PART}<mime:part>${content}</mime:part>`);
const inSchema = (text: string): Change => ["</xs:schema>", `${text}$&`];
const importing = (namespace: string, location = ""): Change => [
  '<xs:element name="get">',
  `<xs:import namespace="${namespace}"${location && ` schemaLocation="${location}"`}/>$&`,
];
const wsdlImport = (namespace: string, location: string): Change => [
  "<types>",
  `<import namespace="${namespace}" location="${location}"/>$&`,
];
const file = (name: string, text: string): Change => [/$/, `\n//- ${name}\n${text}`];
const schema = (declaration = "") =>
  file(
    "o.xsd",
    `${declaration}<schema xmlns="${NS.xs}" targetNamespace="urn:o"><element name="o" type="int"/></schema>`,
  );
const wsdl = (name: string, namespace: string, content = "") =>
  file(name, `<definitions xmlns="${NS.wsdl}" targetNamespace="${namespace}">${content}</definitions>`);

const CASES: Record<string, Change[]> = {
  R2001: [wsdlImport("urn:o", "o.xsd"), schema()],
  R2010: [importing("urn:o", "o.xsd"), schema('<?xml version="1.0" encoding="ISO-8859-1"?>')],
  R2011: [importing("urn:o", "o.xsd"), schema('<?xml version="1.1"?>')],
  R2022: [["</types>", '$&<import namespace="urn:o" location="o.wsdl"/>'], wsdl("o.wsdl", "urn:o")],
  R2023: [["<types>", '<message name="Early"/>$&']],
  R2026: [["<soap:binding ", '<x:a xmlns:x="urn:x" wsdl:required="true"/>$&']],
  R2028: [["</service>", "<documentation/>$&"]],
  R2101: [
    wsdlImport("urn:near", "near.wsdl"),
    ['message="tns:Log"', 'xmlns:far="urn:far" message="far:M"'],
    wsdl("near.wsdl", "urn:near", '<import namespace="urn:far" location="far.wsdl"/>'),
    wsdl("far.wsdl", "urn:far", '<message name="M"/>'),
  ],
  R2102: [
    wsdlImport("urn:near", "near.wsdl"),
    ['element="tns:log"', 'xmlns:o="urn:o" element="o:o"'],
    wsdl(
      "near.wsdl",
      "urn:near",
      `<types><schema xmlns="${NS.xs}" targetNamespace="urn:o"><element name="o"/></schema></types>`,
    ),
  ],
  R2105: [["</types>", '<xs:schema><xs:element name="a"/></xs:schema>$&']],
  R2110: [
    importing(NS.soapenc),
    inSchema(
      '<xs:complexType name="L"><xs:complexContent><xs:restriction base="soapenc:Array">' +
        '<xs:attribute ref="soapenc:arrayType" wsdl:arrayType="xs:int[]"/></xs:restriction></xs:complexContent></xs:complexType>',
    ),
  ],
  R2111: [
    importing(NS.soapenc),
    inSchema(
      '<xs:complexType name="L"><xs:attribute ref="soapenc:arrayType" wsdl:arrayType="xs:int[]"/></xs:complexType>',
    ),
  ],
  R2112: [inSchema('<xs:element name="ArrayOfInt"/>')],
  R2201: [['parts="body"', 'parts="body auth"']],
  R2203: [...RPC, ['name="line" type="xs:int"', 'name="line" element="tns:log"']],
  R2204: [['element="tns:log"', 'type="xs:string"']],
  R2205: [['element="tns:token"', 'type="xs:string"']],
  R2209: [[/<soap:header.*?>/, ""]],
  R2210: [[' parts="body"', ""]],
  R2303: [
    ['<input message="tns:In"/><output message="tns:Out"/>', '<output message="tns:Out"/><input message="tns:In"/>'],
  ],
  R2304: [
    ['<operation name="log"><input', '<operation name="get"><input name="quietly"'],
    [/<operation name="log">(.*?)<input>/, '<operation name="get">$1<input name="quietly">'],
  ],
  R2305: [
    ...RPC,
    ['<part name="result"', '<part name="more" type="xs:int"/>$&'],
    ['name="get"><input', 'name="get" parameterOrder="body"><input'],
  ],
  R2401: [
    [
      /<binding[^]*<\/service>/,
      '<portType name="None"/><binding name="B" type="tns:None"><http:binding verb="GET"/></binding>',
    ],
  ],
  R2702: [["http://schemas.xmlsoap.org/soap/http", "http://www.w3.org/2010/soapjms/"]],
  R2705: [
    ['"urn:log"', '$& style="rpc"'],
    ['element="tns:log"', 'type="xs:int"'],
    ["use='literal'", '$& namespace="urn:test"'],
  ],
  R2706: [...RPC, [/use=.literal./g, 'use="encoded"']],
  R2710: [['element="tns:log"', 'element="tns:get"']],
  R2711: [[/<port name="main"(.*<\/port>)/, '$&<port name="spare"$1']],
  R2716: [[/use="literal"/g, '$& namespace="urn:test"']],
  R2717: [...RPC, [/namespace="urn:test" /g, ""]],
  R2721: [['<soap:fault name="missing"', "<soap:fault"]],
  R2726: [...RPC, ['part="auth"', '$& namespace="urn:test"']],
  R2754: [['<soap:fault name="missing"', '<soap:fault name="lost"']],
  R2801: [["</types>", '<grammar xmlns="http://relaxng.org/ns/structure/1.0"/>$&']],
  R2803: [wsdlImport("other", "o.wsdl"), wsdl("o.wsdl", "other")],
  R2901: [
    [/<part name="line".*?>/, ""],
    [BODY, ""],
  ],
  R2906: attached(`${CONTENT}<soap:header message="tns:In" part="auth" use="literal"/>`),
  R2908: multipart(`${ROOT_PART}<mime:part name="picture">${CONTENT}</mime:part>`),
  R2909: attached(`${CONTENT}<mime:content part="line" type="text/xml"/>`),
  R2911: multipart(`<mime:part>${CONTENT}</mime:part>`),
  R2930: [[/<soap:fault.*?>/, "$&<mime:multipartRelated/>"]],
  R2940: [
    ...attached(CONTENT),
    importing(NS.swaref),
    ['type="xs:base64Binary"', `xmlns:r="${NS.swaref}" type="r:swaRef"`],
  ],
  R2944: [...attached(CONTENT), ['type="xs:base64Binary"', 'element="tns:why"']],
  R2946: attached(`${CONTENT}<mime:content type="image/gif"/>`),
  R4003: [[/^/, '<?xml version="1.0" encoding="ISO-8859-1"?>']],
  R4004: [[/^/, '<?xml version="1.1"?>']],
  R4005: [["<definitions", `$& xmlns:xml="${NS.xml}"`]],
};

async function adviceOn(...changes: Change[]) {
  const findings = await findingsIn(`//- main.wsdl\n${changed(DOCUMENT, ...changes)}`);
  return findings.map(({ code }) => code).filter((code) => code.startsWith("wsi-"));
}

test("every requirement has a case", () => {
  expect(profileRules.map(({ code }) => code)).toEqual(Object.keys(CASES).map((number) => `wsi-${number}`));
});

test.each(Object.entries(CASES))("%s is reported once, and alone", async (number, changes) => {
  expect(await adviceOn(...changes)).toEqual([`wsi-${number}`]);
});

test("rpc/literal and attachments that keep to the profiles get no advice", async () => {
  expect(await adviceOn(...RPC)).toEqual([]);
  expect(await adviceOn(...attached(CONTENT))).toEqual([]);
});

test("the profile is quiet where an error tells the cause", async () => {
  expect(await adviceOn(['element="tns:log"', 'type="tns:log"'])).toEqual([]);
  expect(await adviceOn(['<fault name="missing"><', '<fault name="mising"><'])).toEqual([]);
});
