import { NONE } from "../base/lists";
import { type DeclarationReader, localNameOf } from "../symbols/reader";
import { NS } from "../xml/namespaces";
import { childNamed, valueOf, type XmlAttribute, type XmlElement } from "../xml/tree";
import { tokensOf } from "../xml/white-space";
import { tokenOf } from "../xsd/syntax";
import type {
  Binding,
  BindingHeader,
  BindingMessage,
  BindingOperation,
  Encoding,
  MimeContent,
  Operation,
  OperationMessage,
  Part,
  Port,
  Style,
  Wsdl,
} from "./model";

type Names = DeclarationReader<Wsdl>;

const ACTION_NAMESPACES: readonly string[] = [NS.wsam, NS.wsaw, NS.wsa, NS.wsa2004];

export function defineWsdl11(node: XmlElement, names: Names): void {
  const wsdl = names.module;
  const name = names.globalName(node);
  switch (node.localName) {
    case "message":
      return names.define("message", node, {
        kind: "message",
        node,
        wsdl,
        name,
        parts: each(node, "part", readPart, names),
      });
    case "portType":
      return names.define("portType", node, {
        kind: "portType",
        node,
        wsdl,
        name,
        operations: each(node, "operation", readOperation, names),
        extends: [],
        faults: [],
      });
    case "binding":
      return names.define("binding", node, readBinding(node, names));
    case "service":
      return names.define("service", node, {
        kind: "service",
        node,
        wsdl,
        name,
        portType: undefined,
        ports: each(node, "port", readPort, names),
      });
  }
}

/** Reads each of WSDL's own children of a name. */
function each<Item>(
  { children }: XmlElement,
  localName: string,
  read: (child: XmlElement, names: Names) => Item,
  names: Names,
): readonly Item[] {
  let items: Item[] | undefined;
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as XmlElement;
    if (child.localName !== localName || child.namespace !== NS.wsdl) continue;
    if (items) items.push(read(child, names));
    else items = [read(child, names)];
  }
  return items ?? NONE;
}

function readPart(node: XmlElement, names: Names): Part {
  const element = names.reference("element", node, "element");
  return { kind: "part", node, name: localNameOf(node), element, type: names.reference("type", node, "type") };
}

// WSDL 1.1 §2.4.5: what an unnamed input and output add to the operation's name.
const DEFAULT_SUFFIXES = {
  "one-way": ["", ""],
  notification: ["", ""],
  "request-response": ["Request", "Response"],
  "solicit-response": ["Response", "Solicit"],
} as const;

function readOperation(node: XmlElement, names: Names): Operation {
  const name = localNameOf(node);
  const input = childNamed(node, NS.wsdl, "input");
  const output = childNamed(node, NS.wsdl, "output");
  const pattern = patternOf(input, output);
  return {
    kind: "operation",
    node,
    name,
    pattern,
    input: input && readOperationMessage(input, names, name + DEFAULT_SUFFIXES[pattern][0]),
    output: output && readOperationMessage(output, names, name + DEFAULT_SUFFIXES[pattern][1]),
    faults: each(node, "fault", readOperationMessage, names),
  };
}

function readOperationMessage(node: XmlElement, names: Names, defaultName = ""): OperationMessage {
  return {
    node,
    name: localNameOf(node) || defaultName,
    message: names.reference("message", node, "message"),
    action: explicitActionOf(node),
  };
}

export function explicitActionOf(node: XmlElement): string | undefined {
  return node.attributes.find(isAction)?.value.trim();
}

function isAction(attribute: XmlAttribute): boolean {
  return ACTION_NAMESPACES.includes(attribute.namespace) && attribute.localName === "Action";
}

export function patternOf(input: XmlElement | undefined, output: XmlElement | undefined): Operation["pattern"] {
  if (!output) return "one-way";
  if (!input) return "notification";
  return input.start < output.start ? "request-response" : "solicit-response";
}

export function isSoapExtension({ namespace }: XmlElement): boolean {
  return namespace === NS.soap || namespace === NS.soap12;
}

function soapAmong(nodes: readonly XmlElement[], localName: string): XmlElement | undefined {
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index] as XmlElement;
    if (node.localName === localName && isSoapExtension(node)) return node;
  }
  return undefined;
}

function headersAmong(nodes: readonly XmlElement[], localName: string, names: Names): readonly BindingHeader[] {
  if (!soapAmong(nodes, localName)) return NONE;
  const headers = nodes.filter((node) => node.localName === localName && isSoapExtension(node));
  return headers.map((header) => readHeader(header, names));
}

function styleOf(node: XmlElement | undefined): Style | undefined {
  const style = node && tokenOf(node, "style");
  return style === "rpc" || style === "document" ? style : undefined;
}

function readBinding(node: XmlElement, names: Names): Binding {
  const soap = soapAmong(node.children, "binding");
  const http = childNamed(node, NS.http, "binding");
  return {
    kind: "binding",
    node,
    wsdl: names.module,
    name: names.globalName(node),
    portType: names.reference("portType", node, "type"),
    protocol: soap ? "soap" : http ? "http" : "other",
    protocolNode: soap ?? http,
    soapVersion: soap && (soap.namespace === NS.soap12 ? "1.2" : "1.1"),
    style: styleOf(soap) ?? "document",
    operations: each(node, "operation", readBindingOperation, names),
  };
}

function readBindingOperation(node: XmlElement, names: Names): BindingOperation {
  const soap = soapAmong(node.children, "operation");
  const input = childNamed(node, NS.wsdl, "input");
  const output = childNamed(node, NS.wsdl, "output");
  return {
    node,
    name: localNameOf(node),
    soapAction: soap && tokenOf(soap, "soapAction"),
    style: styleOf(soap),
    input: input && readBindingMessage(input, names),
    output: output && readBindingMessage(output, names),
    faults: each(node, "fault", readBindingMessage, names),
  };
}

function readBindingMessage(node: XmlElement, names: Names): BindingMessage {
  const multipart = childNamed(node, NS.mime, "multipartRelated");
  const inside = multipart ? [node, ...multipart.children].flatMap(({ children }) => children) : node.children;
  const bodyNode = soapAmong(inside, node.localName === "fault" ? "fault" : "body");
  const parts = bodyNode && valueOf(bodyNode, "parts");
  const { use, namespace, encodingStyle } = encodingOf(bodyNode);
  return {
    node,
    name: tokenOf(node, "name"),
    bodyNode,
    use,
    namespace,
    encodingStyle,
    parts: parts === undefined ? undefined : tokensOf(parts),
    headers: headersAmong(inside, "header", names),
    mimeContents: inside.some(isMimeContent) ? inside.filter(isMimeContent).map(readMimeContent) : NONE,
  };
}

function isMimeContent({ namespace, localName }: XmlElement): boolean {
  return namespace === NS.mime && (localName === "content" || localName === "mimeXml");
}

function readMimeContent(node: XmlElement): MimeContent {
  return { node, part: tokenOf(node, "part"), type: node.localName === "mimeXml" ? "text/xml" : tokenOf(node, "type") };
}

function readHeader(node: XmlElement, names: Names): BindingHeader {
  return {
    node,
    message: names.reference("message", node, "message"),
    part: tokenOf(node, "part") ?? "",
    ...encodingOf(node),
    headerFaults: node.localName === "header" ? headersAmong(node.children, "headerfault", names) : NONE,
  };
}

function encodingOf(node: XmlElement | undefined): Encoding {
  return {
    use: node && tokenOf(node, "use") === "encoded" ? "encoded" : "literal",
    namespace: node && tokenOf(node, "namespace"),
    encodingStyle: node && tokenOf(node, "encodingStyle"),
  };
}

function readPort(node: XmlElement, names: Names): Port {
  const addressNode = node.children.find((child) => child.localName === "address");
  const binding = names.reference("binding", node, "binding");
  return {
    kind: "port",
    node,
    name: localNameOf(node),
    binding,
    addressNode,
    address: addressNode && tokenOf(addressNode, "location"),
  };
}
