import type { Problem } from "../../base/problem";
import { counted, quoted } from "../../base/wording";
import { NS } from "../../xml/namespaces";
import { prefixOf } from "../../xml/scopes";
import { nameSpan } from "../../xml/spans";
import { childNamed, valueOf, walk, type XmlElement } from "../../xml/tree";
import type { Binding } from "../model";
import type { BoundMessage, BoundOperation } from "../operations";
import { wsdlProblem } from "../rules";
import { profileProblem } from "../ws-i/rules";
import { listNames, spanOf, tagBeside } from "./reporting";

const PROTOCOLS = new Map<string, string>([
  [NS.soap, "SOAP 1.1"],
  [NS.soap12, "SOAP 1.2"],
  [NS.http, "plain HTTP"],
]);

/** WSDL 1.1 §2.5: a binding has exactly one protocol. */
export function checkProtocol({ node: top, protocolNode }: Binding): Problem[] {
  const problems: Problem[] = [];
  if (!protocolNode) return problems;
  walk(top, (node) => {
    if (node.namespace === NS.wsdl) return node.localName !== "documentation";
    const problem = mixedProtocol(node, protocolNode);
    if (problem) problems.push(problem);
    return true;
  });
  return problems;
}

/** Where an extension element is for another protocol than the `soap:binding` or `http:binding` that governs it. */
export function mixedProtocol(node: XmlElement, protocolNode: XmlElement): Problem | undefined {
  if (node.namespace === protocolNode.namespace || !PROTOCOLS.has(node.namespace)) return undefined;
  const prefix = prefixOf(node.scope, protocolNode.namespace);
  const hasTwin = node.localName === "address" || (node.namespace !== NS.http && protocolNode.namespace !== NS.http);
  const twin = hasTwin && node.localName !== "binding" && prefix ? `${prefix}:${node.localName}` : undefined;
  const message =
    `<${node.name}> is for ${PROTOCOLS.get(node.namespace)}, but the binding is for ${PROTOCOLS.get(protocolNode.namespace)}. ` +
    (twin ? `Write <${twin}>.` : "Keep to one of them.");
  const replacements = twin && node.contentStart === node.end ? [twin] : undefined;
  return wsdlProblem("mixed-protocols", nameSpan(node), message, {
    replacements,
    related: [{ span: nameSpan(protocolNode), message: "The binding's protocol is set here." }],
  });
}

/** WSDL 1.1 §3.5 and §3.6. */
export function checkSoapOperation(operation: BoundOperation, problems: Problem[]): void {
  const { input, output, faults } = operation;
  if (input) checkSoapBody(input, operation, problems);
  if (output) checkSoapBody(output, operation, problems);
  faults.forEach((fault) => checkSoapFault(fault, operation.binding, problems));
}

function lacks(node: XmlElement, localName: string, { protocolNode = node }: Binding): string {
  return `This ${node.localName} does not say how it is sent. Add ${tagBeside(protocolNode, `${localName} use="literal"/`)}.`;
}

function checkSoapBody(side: BoundMessage, { binding, style }: BoundOperation, problems: Problem[]): void {
  if (!side.written || !side.message) return;
  const { node, bodyNode } = side.written;
  if (bodyNode) return checkBodyParts(side, style, bodyNode, problems);
  // Another protocol's elements here, and a multipart without an envelope, have reports of their own.
  if (node.children.some((child) => child.namespace === NS.http || child.localName === "multipartRelated")) return;
  const [span, message] = [nameSpan(node), lacks(node, "body", binding)];
  problems.push(
    side.parts.length > 0 ? wsdlProblem("binding-protocol", span, message) : profileProblem("R2901", span, message),
  );
}

function checkSoapFault({ written, message }: BoundMessage, binding: Binding, problems: Problem[]): void {
  if (!written || !message) return;
  const { node, bodyNode, name = "" } = written;
  if (!bodyNode && !childNamed(node, NS.mime, "multipartRelated")) {
    problems.push(wsdlProblem("binding-protocol", nameSpan(node), lacks(node, `fault name=${quoted(name)}`, binding)));
  } else if (message.parts.length !== 1) {
    const text = `A fault's message has exactly one part, but ${quoted(message.name.localName)} has ${message.parts.length}. Give it one part, with an element for the detail.`;
    problems.push(wsdlProblem("unfit-parts", spanOf(node), text));
  }
}

function checkBodyParts({ parts, use }: BoundMessage, style: string, bodyNode: XmlElement, problems: Problem[]): void {
  const element = use === "encoded" && parts.find((part) => part.element && !part.type);
  if (element) {
    const message = `An encoded body takes parts with types, but ${quoted(element.name)} has an element. Give it a type, or write use="literal".`;
    problems.push(wsdlProblem("unfit-parts", spanOf(bodyNode, "use"), message));
  }
  const typed =
    use === "literal" && style === "document" && parts.length > 1 && parts.find((part) => part.type && !part.element);
  if (typed) {
    const message = `In document style a part with a type is the whole body, but ${quoted(typed.name)} is one of ${counted(parts.length, "part")}. Use one part with an element, or rpc style (WS-I R2204).`;
    problems.push(wsdlProblem("unfit-parts", nameSpan(bodyNode), message));
  }
}

/** WSDL 1.1 §4.5 and §4.7. */
export function checkHttpOperation({ name, written, input }: BoundOperation, problems: Problem[]): void {
  const operation = written.node.children.find((child) => child.localName === "operation");
  if (!operation) {
    const message = `Operation ${quoted(name)} has no address. Add <http:operation location="…"/>.`;
    problems.push(wsdlProblem("binding-protocol", spanOf(written.node), message));
  } else if (input?.message && written.input && childNamed(written.input.node, NS.http, "urlReplacement")) {
    const location = valueOf(operation, "location") ?? "";
    const absent = input.message.parts.map((part) => part.name).filter((part) => !location.includes(`(${part})`));
    const message = `With URL replacement each part needs a place in the location. Add ${listNames(absent.map((part) => `(${part})`))}.`;
    if (absent.length > 0) problems.push(wsdlProblem("unfit-parts", spanOf(operation, "location"), message));
  }
}
