import { expect } from "vitest";
import { textOf } from "../../server/src/base/spans";
import { type Direction, type Envelope, readEnvelope, writeEnvelope } from "../../server/src/soap/envelope";
import { sampleMessage } from "../../server/src/soap/samples/messages";
import { checkMessage, type Circumstances } from "../../server/src/soap/validate";
import { findTarget, soapEndpointsOf } from "../../server/src/wsdl/endpoints";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { loadContract } from "../support/fixture";

export interface Shape {
  /** What the inline schema holds. */
  schema?: string;
  /** The parts of the input, the output, a header message and a fault. */
  input?: string;
  output?: string;
  header?: string;
  fault?: string;
  style?: "document" | "rpc";
  use?: "literal" | "encoded";
  version?: "1.1" | "1.2";
  action?: string;
  address?: string;
  /** More children of the binding, and of the WSDL. */
  binding?: string;
  more?: string;
}

/** A WSDL whose one operation is `run`. By default its input and output are the element `tns:run`. */
export function wsdlOf(shape: Shape) {
  const { schema = "", input = `<part name="in" element="tns:run"/>`, output = input, header, fault } = shape;
  const { style = "document", use = "literal", action = "urn:run", address = "http://127.0.0.1:1/run" } = shape;
  const soap = shape.version === "1.2" ? NS.soap12 : NS.soap;
  const how = `use="${use}"${style === "rpc" ? ` namespace="urn:rpc"` : ""}`;
  const body = `<soap:body ${how}/>${header ? `<soap:header message="tns:header" part="header" use="literal"/>` : ""}`;
  return `<definitions xmlns="${NS.wsdl}" xmlns:wsdl="${NS.wsdl}" xmlns:soap="${soap}" xmlns:mime="${NS.mime}" xmlns:xs="${NS.xs}"
      xmlns:soapenc="${NS.soapenc}" xmlns:swa="${NS.swaref}" xmlns:tns="urn:test" targetNamespace="urn:test">
    <types><xs:schema targetNamespace="urn:test" elementFormDefault="qualified">${schema}</xs:schema></types>
    <message name="in">${input}</message><message name="out">${output}</message>
    <message name="header">${header ?? ""}</message><message name="fault">${fault ?? ""}</message>
    <portType name="Runner"><operation name="run">
      <input message="tns:in"/><output message="tns:out"/>${fault ? `<fault name="Refused" message="tns:fault"/>` : ""}
    </operation></portType>
    <binding name="Bound" type="tns:Runner">
      <soap:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>${shape.binding ?? ""}
      <operation name="run"><soap:operation soapAction="${action}"/><input>${body}</input><output>${body}</output>
        ${fault ? `<fault name="Refused"><soap:fault name="Refused" use="${use}"/></fault>` : ""}
      </operation>
    </binding>
    <service name="Service"><port name="Port" binding="tns:Bound"><soap:address location="${address}"/></port></service>
    ${shape.more ?? ""}
  </definitions>`;
}

/** The element `run`, with this inside its complex type. */
export function run(content: string, after = "") {
  return `<xs:element name="run"><xs:complexType>${content}</xs:complexType>${after}</xs:element>`;
}

export function sequence(particles: string) {
  return `<xs:sequence>${particles}</xs:sequence>`;
}

const PREFIXES = `xmlns:t="urn:test" xmlns:r="urn:rpc" xmlns:xs="${NS.xs}" xmlns:xsi="${NS.xsi}" xmlns:e="${NS.soapenc}" xmlns:enc="${NS.enc}" xmlns:a="${NS.wsa}"`;

export function envelopeText(body: string, header?: string, version = "1.1") {
  const start = `<s:Envelope xmlns:s="${version === "1.1" ? NS.soapenv : NS.env}" ${PREFIXES}>`;
  return `${start}${header === undefined ? "" : `<s:Header>${header}</s:Header>`}<s:Body>${body}</s:Body></s:Envelope>`;
}

export function envelopeOf(text: string) {
  const envelope = readEnvelope(parseXml(text));
  expect(envelope.kind).toBe("envelope");
  return envelope as Envelope;
}

export async function serviceOf(shape: Shape | string) {
  const contract = await loadContract(`//- main.wsdl\n${typeof shape === "string" ? shape : wsdlOf(shape)}`);
  const target = findTarget(contract.symbols, "run");
  const endpoints = soapEndpointsOf(contract.symbols);
  const { operation } = target;
  const problems = (text: string, more: Partial<Circumstances> = {}) => {
    const document = parseXml(text);
    return [...document.problems, ...checkMessage(document, { direction: "request", target, ...more }).problems];
  };
  return {
    contract,
    target,
    endpoints,
    operation,
    problems,
    /** Each problem as its code and the text that it marks. */
    marks: (text: string, more?: Partial<Circumstances>) =>
      problems(text, more).map(({ rule, span }) => `${rule.code} ${textOf(span)}`),
    /** A sample that has been seen to validate, on one line, with `t` for the test namespace. */
    sample({ full = false, direction = "request" as Direction } = {}) {
      const { envelope } = sampleMessage(operation, direction, { full });
      const text = writeEnvelope(envelope, {
        indent: false,
        preferred: new Map([
          ["urn:test", "t"],
          ["urn:rpc", "r"],
        ]),
      });
      expect(problems(text, { direction, authored: false }).map(({ message }) => message)).toEqual([]);
      return text.replace(/^<soap:Envelope[^>]*>|<\/?soap:Body>|<\/soap:Envelope>$/g, "");
    },
  };
}
