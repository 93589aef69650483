import { type DeclarationReader, localNameOf } from "../symbols/reader";
import { splitName } from "../xml/names";
import { attributeOf, childNamed, childrenNamed, valueOf, type XmlElement } from "../xml/tree";
import { tokenOf } from "../xsd/syntax";
import type {
  Binding,
  BindingMessage,
  BindingOperation,
  Encoding,
  Message,
  Operation,
  OperationMessage,
  Port,
  PortType,
  Service,
  Wsdl,
} from "./model";
import { explicitActionOf, patternOf } from "./read-wsdl11";

type Names = DeclarationReader<Wsdl>;

const LITERAL: Encoding = { use: "literal", namespace: undefined, encodingStyle: undefined };

export function defineWsdl20(node: XmlElement, names: Names): void {
  switch (node.localName) {
    case "interface":
      return names.define("portType", node, readInterface(node, names));
    case "binding":
      return names.define("binding", node, readBinding(node, names));
    case "service":
      return names.define("service", node, readService(node, names));
  }
}

function each(node: XmlElement, localName: string): XmlElement[] {
  return childrenNamed(node, node.namespace, localName);
}

function refOf(node: XmlElement): string {
  return splitName(tokenOf(node, "ref") ?? "").localName;
}

/** The namespace of the SOAP binding's attributes, which is a WSDL element's own with a suffix. */
export function soapNamespaceFor({ namespace }: XmlElement): string {
  return `${namespace}/soap`;
}

function readInterface(node: XmlElement, names: Names): PortType {
  const operations: Operation[] = [];
  const portType: PortType = {
    kind: "portType",
    node,
    wsdl: names.module,
    name: names.globalName(node),
    extends: names.referenceList("portType", node, "extends"),
    faults: each(node, "fault").map((fault) => readMessage(fault, localNameOf(fault), names)),
    operations,
  };
  for (const child of each(node, "operation")) operations.push(readOperation(child, portType, names));
  return portType;
}

function readOperation(node: XmlElement, within: PortType, names: Names): Operation {
  const name = localNameOf(node);
  const input = childNamed(node, node.namespace, "input");
  const output = childNamed(node, node.namespace, "output");
  return {
    kind: "operation",
    node,
    name,
    // The pattern decides which message comes first, whatever their order in the file.
    pattern:
      input && output
        ? /\/out-(?:opt-)?in$/.test(tokenOf(node, "pattern") ?? "")
          ? "solicit-response"
          : "request-response"
        : patternOf(input, output),
    input: input && readMessage(input, `${name}Request`, names),
    output: output && readMessage(output, `${name}Response`, names),
    faults: each(node, "outfault").map((fault) => ({
      node: fault,
      name: refOf(fault),
      message: { kind: "faultReference", name: refOf(fault), within },
      action: explicitActionOf(fault),
    })),
  };
}

function readMessage(node: XmlElement, name: string, names: Names): OperationMessage {
  return { node, name, message: messageAround(node, name, names), action: explicitActionOf(node) };
}

/** `#none` is an empty body. `#any` and `#other` say nothing of the content, so they make no part either. */
function messageAround(node: XmlElement, localName: string, names: Names): Message {
  const wsdl = names.module;
  const written = tokenOf(node, "element") ?? "#other";
  const element = /^#(?:any|none|other)$/.test(written) ? undefined : names.reference("element", node, "element");
  const name = splitName(written).localName;
  const parts = element ? [{ kind: "part" as const, node, name, element, type: undefined }] : [];
  const open = !element && written !== "#none";
  return { kind: "message", node, wsdl, name: { namespace: wsdl.targetNamespace, localName }, parts, open };
}

function readBinding(node: XmlElement, names: Names): Binding {
  const type = tokenOf(node, "type") ?? "";
  const isSoap = /^http:\/\/www\.w3\.org\/.*\/wsdl\/soap(?:12)?$/.test(type);
  const version = valueOf(node, "version", soapNamespaceFor(node))?.trim();
  return {
    kind: "binding",
    node,
    wsdl: names.module,
    name: names.globalName(node),
    portType: names.reference("portType", node, "interface"),
    protocol: isSoap ? "soap" : /^http:\/\/www\.w3\.org\/.*\/wsdl\/http$/.test(type) ? "http" : "other",
    protocolNode: undefined,
    soapVersion: isSoap ? (version === "1.1" ? "1.1" : "1.2") : undefined,
    style: "document",
    operations: each(node, "operation").map((child) => readBindingOperation(child, names)),
  };
}

function readBindingOperation(node: XmlElement, names: Names): BindingOperation {
  const [input] = each(node, "input").map((child) => readBindingMessage(child, names));
  const [output] = each(node, "output").map((child) => readBindingMessage(child, names));
  return {
    node,
    name: refOf(node),
    soapAction: valueOf(node, "action", soapNamespaceFor(node))?.trim(),
    style: undefined,
    input,
    output,
    faults: each(node, "outfault").map((fault) => ({ ...readBindingMessage(fault, names), name: refOf(fault) })),
  };
}

function readBindingMessage(node: XmlElement, names: Names): BindingMessage {
  const headers = childrenNamed(node, soapNamespaceFor(node), "header").map((header) => {
    const message = messageAround(header, "header", names);
    return { node: header, message, part: message.parts[0]?.name ?? "", ...LITERAL, headerFaults: [] };
  });
  return { node, name: undefined, bodyNode: undefined, ...LITERAL, parts: undefined, headers, mimeContents: [] };
}

function readService(node: XmlElement, names: Names): Service {
  const portType = names.reference("portType", node, "interface");
  const ports = each(node, "endpoint").map((endpoint): Port => ({
    kind: "port",
    node: endpoint,
    name: localNameOf(endpoint),
    binding: names.reference("binding", endpoint, "binding"),
    addressNode: attributeOf(endpoint, "address")?.owner,
    address: tokenOf(endpoint, "address"),
  }));
  return { kind: "service", node, wsdl: names.module, name: names.globalName(node), portType, ports };
}
