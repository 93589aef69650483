import type { Problem } from "../../base/problem";
import { counted, quoted } from "../../base/wording";
import { resolve } from "../../symbols/table";
import { attributeNameSpan, nameSpan } from "../../xml/spans";
import { attributeOf, type XmlElement } from "../../xml/tree";
import { tokenOf } from "../../xsd/syntax";
import { isAbsoluteUri, listNames, spanOf } from "../checks/reporting";
import type { Binding, BindingHeader, Part, Style } from "../model";
import { type BoundMessage, type BoundOperation, messageUsed } from "../operations";
import { profileProblem } from "./rules";

// Basic Profile 1.1 §4.4 and §4.7. Basic Profile 2.0 asks the same of SOAP 1.2, under the same numbers.

const HTTP_TRANSPORT = "http://schemas.xmlsoap.org/soap/http";
const SOAP_12_TRANSPORT = "http://www.w3.org/2003/05/soap/bindings/HTTP/";

export function checkBindingProfile({ protocol, protocolNode, soapVersion, style, operations }: Binding): Problem[] {
  if (protocol === "http") return [];
  const problems: Problem[] = [];
  const transport = protocolNode && tokenOf(protocolNode, "transport");
  if (
    protocolNode &&
    transport !== undefined &&
    transport !== HTTP_TRANSPORT &&
    (soapVersion === "1.1" || transport !== SOAP_12_TRANSPORT)
  ) {
    const message = `The transport is ${quoted(transport)}. For HTTP, write "${HTTP_TRANSPORT}".`;
    problems.push(
      profileProblem("R2702", spanOf(protocolNode, "transport"), message, { replacements: [HTTP_TRANSPORT] }),
    );
  }
  const usual = operations[0]?.style ?? style;
  const odd = operations.find((operation) => (operation.style ?? style) !== usual);
  if (odd) {
    const message = `${quoted(odd.name)} has ${odd.style ?? style} style, and the first operation ${usual} style. Keep to one in a binding.`;
    problems.push(profileProblem("R2705", spanOf(odd.node), message));
  }
  return problems;
}

export function checkOperationProfile({ style, input, output, faults }: BoundOperation, problems: Problem[]): void {
  if (input) checkSide(input, style, problems);
  if (output) checkSide(output, style, problems);
  faults.forEach((fault) => checkFault(fault, style, problems));
}

function checkSide(side: BoundMessage, style: Style, problems: Problem[]): void {
  if (!side.written) return;
  const { bodyNode, headers } = side.written;
  if (bodyNode && side.use === "encoded") problems.push(encoded(bodyNode));
  else if (bodyNode) (style === "rpc" ? checkRpcBody : checkDocumentBody)(side, bodyNode, problems);
  if (bodyNode && side.written.parts) checkAllBound(side, bodyNode, problems);
  if (headers.length > 0) checkHeaders(headers, style, problems);
}

function checkHeaders(headers: readonly BindingHeader[], style: Style, problems: Problem[]): void {
  for (const { node, use, message, part: name, headerFaults } of headers) {
    const part = messageUsed(message)?.parts.find((candidate) => candidate.name === name);
    if (use === "encoded") problems.push(encoded(node));
    else checkLiteralBlock(node, part, style, problems);
    checkHeaders(headerFaults, style, problems);
  }
}

function checkFault({ written, use, parts, name }: BoundMessage, style: Style, problems: Problem[]): void {
  const node = written?.bodyNode;
  if (!node) return;
  if (use === "encoded") problems.push(encoded(node));
  else checkLiteralBlock(node, parts.length === 1 ? parts[0] : undefined, style, problems);
  const own = tokenOf(node, "name");
  if (own === undefined) {
    problems.push(profileProblem("R2721", spanOf(node), `This fault has no name. Add name=${quoted(name)}.`));
  } else if (own !== name) {
    const message = `This name differs from that of the fault around it. Write ${quoted(name)}.`;
    problems.push(profileProblem("R2754", spanOf(node), message, { replacements: [name] }));
  }
}

/** A header or a fault. */
function checkLiteralBlock(node: XmlElement, part: Part | undefined, style: Style, problems: Problem[]): void {
  checkNoNamespace(node, style === "rpc" ? "R2726" : "R2716", problems);
  if (!part || !hasType(part)) return;
  const message = `Part ${quoted(part.name)} has a type, so nothing names the element of this ${node.localName}. Give the part an element.`;
  problems.push(profileProblem("R2205", spanOf(node, node.localName === "fault" ? "name" : "part"), message));
}

// These two resolve only what they would report, so that the check of a sound binding does not depend on its schemas.

function hasType({ type, element }: Part): boolean {
  return type !== undefined && !element && resolve(type) !== undefined;
}

function hasElement({ type, element }: Part): boolean {
  return element !== undefined && !type && resolve(element) !== undefined;
}

function encoded(node: XmlElement): Problem {
  const message = 'Many current stacks refuse SOAP encoding. Prefer use="literal" in a new contract.';
  return profileProblem("R2706", spanOf(node, "use"), message);
}

function checkNoNamespace(node: XmlElement, number: "R2716" | "R2726", problems: Problem[]): void {
  const namespace = attributeOf(node, "namespace");
  if (!namespace) return;
  const message = `"namespace" has no effect on this <${node.name}>, whose element has its own. Remove it.`;
  problems.push(profileProblem(number, attributeNameSpan(namespace), message));
}

function checkDocumentBody(
  { parts, written, message: all }: BoundMessage,
  node: XmlElement,
  problems: Problem[],
): void {
  checkNoNamespace(node, "R2716", problems);
  const part = parts[0];
  const count = written?.parts ? parts.length : (all?.parts.length ?? 0);
  if (parts.length > 1 && parts.some(({ type, element }) => type && !element)) return;
  if (part && hasType(part)) {
    const message = `In document style, part ${quoted(part.name)} needs an element, and it has a type. Declare an element for it, or use rpc style.`;
    problems.push(profileProblem("R2204", nameSpan(node), message));
  } else if (count > 1 && written?.parts) {
    const message = `A document-style body holds one element, and this lists ${count}. Wrap them in one.`;
    problems.push(profileProblem("R2201", spanOf(node, "parts"), message));
  } else if (count > 1) {
    const advice =
      part && parts.length === 1 ? `Add parts=${quoted(part.name)}.` : 'Wrap them in one, or name one in "parts".';
    const message = `A document-style body holds one element, and this one takes a message of ${counted(count, "part")}. ${advice}`;
    problems.push(profileProblem("R2210", nameSpan(node), message));
  }
}

function checkRpcBody({ parts, namespace }: BoundMessage, node: XmlElement, problems: Problem[]): void {
  const part = parts.find(hasElement);
  if (part) {
    const message = `In rpc style, part ${quoted(part.name)} needs a type, and it has an element. Give it a type, or use document style.`;
    problems.push(profileProblem("R2203", nameSpan(node), message));
  }
  if (namespace === undefined || !isAbsoluteUri(namespace)) {
    const message =
      'An rpc-style body needs "namespace", an absolute URI, for the element around its parts. Give it one.';
    problems.push(profileProblem("R2717", spanOf(node, "namespace"), message));
  }
}

function checkAllBound(
  { message, parts, headers, attachments }: BoundMessage,
  node: XmlElement,
  problems: Problem[],
): void {
  const bound = new Set([...parts, ...[...headers, ...attachments].map(({ part }) => part)]);
  const unbound = message?.parts.filter((part) => !bound.has(part)).map(({ name }) => name) ?? [];
  const text = `Nothing sends ${listNames(unbound)}. Bind each part to the body, a header or an attachment.`;
  if (unbound.length > 0) problems.push(profileProblem("R2209", spanOf(node, "parts"), text));
}
