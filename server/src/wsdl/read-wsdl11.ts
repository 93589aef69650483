import { type DeclarationReader, localNameOf } from "../symbols/reader";
import { NS } from "../xml/namespaces";
import { childNamed, childrenNamed, valueOf, type XmlElement } from "../xml/tree";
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
  const each = <Item>(localName: string, read: (child: XmlElement, names: Names) => Item): Item[] =>
    childrenNamed(node, NS.wsdl, localName).map((child) => read(child, names));
  switch (node.localName) {
    case "message":
      return names.define("message", node, { kind: "message", node, wsdl, name, parts: each("part", readPart) });
    case "portType":
      return names.define("portType", node, {
        kind: "portType",
        node,
        wsdl,
        name,
        operations: each("operation", readOperation),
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
        ports: each("port", readPort),
      });
  }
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
  const read = (child: XmlElement, defaultName: string): OperationMessage => ({
    node: child,
    name: localNameOf(child) || defaultName,
    message: names.reference("message", child, "message"),
    action: explicitActionOf(child),
  });
  return {
    kind: "operation",
    node,
    name,
    pattern,
    input: input && read(input, name + DEFAULT_SUFFIXES[pattern][0]),
    output: output && read(output, name + DEFAULT_SUFFIXES[pattern][1]),
    faults: childrenNamed(node, NS.wsdl, "fault").map((fault) => read(fault, "")),
  };
}

export function explicitActionOf(node: XmlElement): string | undefined {
  const isAction = ({ localName, namespace }: XmlElement["attributes"][number]): boolean =>
    localName === "Action" && ACTION_NAMESPACES.includes(namespace);
  return node.attributes.find(isAction)?.value.trim();
}

export function patternOf(input: XmlElement | undefined, output: XmlElement | undefined): Operation["pattern"] {
  if (!output) return "one-way";
  if (!input) return "notification";
  return input.start < output.start ? "request-response" : "solicit-response";
}

export function isSoapExtension({ namespace }: XmlElement): boolean {
  return namespace === NS.soap || namespace === NS.soap12;
}

function soapAmong(nodes: readonly XmlElement[], localName: string): XmlElement[] {
  return nodes.filter((node) => node.localName === localName && isSoapExtension(node));
}

function styleOf(node: XmlElement | undefined): Style | undefined {
  const style = node && tokenOf(node, "style");
  return style === "rpc" || style === "document" ? style : undefined;
}

function readBinding(node: XmlElement, names: Names): Binding {
  const [soap] = soapAmong(node.children, "binding");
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
    operations: childrenNamed(node, NS.wsdl, "operation").map((child) => readBindingOperation(child, names)),
  };
}

function readBindingOperation(node: XmlElement, names: Names): BindingOperation {
  const [soap] = soapAmong(node.children, "operation");
  const input = childNamed(node, NS.wsdl, "input");
  const output = childNamed(node, NS.wsdl, "output");
  return {
    node,
    name: localNameOf(node),
    soapAction: soap && tokenOf(soap, "soapAction"),
    style: styleOf(soap),
    input: input && readBindingMessage(input, names),
    output: output && readBindingMessage(output, names),
    faults: childrenNamed(node, NS.wsdl, "fault").map((fault) => readBindingMessage(fault, names)),
  };
}

function readBindingMessage(node: XmlElement, names: Names): BindingMessage {
  const multipart = childNamed(node, NS.mime, "multipartRelated");
  const inside = multipart ? [node, ...multipart.children].flatMap(({ children }) => children) : node.children;
  const [bodyNode] = soapAmong(inside, node.localName === "fault" ? "fault" : "body");
  const parts = bodyNode && valueOf(bodyNode, "parts");
  return {
    node,
    name: tokenOf(node, "name"),
    bodyNode,
    ...encodingOf(bodyNode),
    parts: parts === undefined ? undefined : tokensOf(parts),
    headers: soapAmong(inside, "header").map((header) => readHeader(header, names)),
    mimeContents: inside.filter(isMimeContent).map(readMimeContent),
  };
}

function isMimeContent({ namespace, localName }: XmlElement): boolean {
  return namespace === NS.mime && (localName === "content" || localName === "mimeXml");
}

function readMimeContent(node: XmlElement): MimeContent {
  return { node, part: tokenOf(node, "part"), type: node.localName === "mimeXml" ? "text/xml" : tokenOf(node, "type") };
}

function readHeader(node: XmlElement, names: Names): BindingHeader {
  const faults = node.localName === "header" ? soapAmong(node.children, "headerfault") : [];
  return {
    node,
    message: names.reference("message", node, "message"),
    part: tokenOf(node, "part") ?? "",
    ...encodingOf(node),
    headerFaults: faults.map((fault) => readHeader(fault, names)),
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
