// The extension elements and attributes that may stand at a place in a WSDL.

import { resolveName } from "../../xml/scopes";
import type { SymbolTable } from "../../symbols/table";
import { type QName, qname, sameName, splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { valueOf, type XmlElement } from "../../xml/tree";

// WSDL's schemas admit any foreign element or attribute anywhere. These tables say which of them mean something where.
// A key is the path from below the root, and "soap:" stands for the version of SOAP that the binding has.

const SOAP_MESSAGE = "soap:body soap:header* mime:multipartRelated";
const HTTP_MESSAGE = "http:urlEncoded http:urlReplacement mime:content* mime:mimeXml";
const MIME_PART = "soap:body soap:header* mime:content* mime:mimeXml";

/** With a star, there may be several. */
const ELEMENTS_11: Readonly<Record<string, string>> = {
  "": "wsp:Policy*",
  types: "xs:schema*",
  binding: "soap:binding soap12:binding http:binding wsp:PolicyReference* wsp:Policy* wsaw:UsingAddressing",
  "binding/operation": "soap:operation http:operation wsp:PolicyReference* wsaw:Anonymous",
  "binding/operation/input": `${SOAP_MESSAGE} ${HTTP_MESSAGE} wsp:PolicyReference*`,
  "binding/operation/output": `${SOAP_MESSAGE} mime:content* mime:mimeXml wsp:PolicyReference*`,
  "binding/operation/fault": "soap:fault",
  "binding/operation/input/multipartRelated/part": MIME_PART,
  "binding/operation/output/multipartRelated/part": MIME_PART,
  "service/port": "soap:address http:address wsp:PolicyReference* wsa:EndpointReference",
};

const ELEMENTS_20: Readonly<Record<string, string>> = {
  "": "wsp:Policy*",
  types: "xs:schema* xs:import*",
  binding: "wsoap:module* wsp:PolicyReference*",
  "binding/operation": "wsoap:module*",
  "binding/operation/input": "wsoap:header* wsoap:module* whttp:header*",
  "binding/operation/output": "wsoap:header* wsoap:module* whttp:header*",
  "binding/fault": "wsoap:header* wsoap:module* whttp:header*",
};

const ACTION = "wsam:Action wsaw:Action";

const ATTRIBUTES_11: Readonly<Record<string, string>> = {
  "portType/operation/input": ACTION,
  "portType/operation/output": ACTION,
  "portType/operation/fault": ACTION,
};

const ATTRIBUTES_20: Readonly<Record<string, string>> = {
  "interface/operation": "wsdlx:safe wrpc:signature",
  "interface/operation/input": "wsam:Action",
  "interface/operation/output": "wsam:Action",
  binding: "wsoap:protocol wsoap:version wsoap:mepDefault whttp:methodDefault whttp:cookies",
  "binding/operation":
    "wsoap:action wsoap:mep whttp:location whttp:method whttp:inputSerialization whttp:outputSerialization",
  "binding/fault": "wsoap:code wsoap:subcodes whttp:code",
  "service/endpoint": "whttp:authenticationScheme whttp:authenticationRealm",
};

const PROTOCOLS: readonly string[] = [NS.soap, NS.soap12, NS.http];

/** The extension elements that may be added to an element of a WSDL, the likeliest first. */
export function extensionsIn(parent: XmlElement, symbols: SymbolTable, typing?: XmlElement): QName[] {
  const lineage = lineageOf(parent);
  const siblings = parent.children.filter((child) => child !== typing);
  const protocol = protocolOf(lineage, symbols, typing);
  return entriesFor(lineage, ELEMENTS_11, ELEMENTS_20).flatMap((entry) => {
    const { namespace, localName } = nameOf(entry);
    const isSoap = namespace === NS.soap || namespace === NS.soap12;
    if (protocol && (protocol === NS.http ? isSoap : namespace === NS.http)) return [];
    // In a SOAP binding, MIME content stands inside a multipart message only.
    if (
      protocol !== NS.http &&
      namespace === NS.mime &&
      localName !== "multipartRelated" &&
      parent.localName !== "part"
    ) {
      return [];
    }
    const name = qname(isSoap ? (protocol ?? namespace) : namespace, localName);
    return !entry.endsWith("*") && siblings.some((sibling) => sameName(sibling, name)) ? [] : [name];
  });
}

/** The attributes of other namespaces that mean something on an element of a contract. */
export function extensionAttributesOf(element: XmlElement): QName[] {
  if (element.namespace !== NS.xs) return entriesFor(lineageOf(element), ATTRIBUTES_11, ATTRIBUTES_20).map(nameOf);
  if (valueOf(element, "ref")?.endsWith("arrayType")) return [qname(NS.wsdl, "arrayType")];
  const isBinary = valueOf(element, "type")?.endsWith("base64Binary");
  return isBinary && element.localName === "element" ? [qname(NS.xmime, "expectedContentTypes")] : [];
}

/** The element and those around it, the root first. */
export function lineageOf(element: XmlElement): XmlElement[] {
  const lineage: XmlElement[] = [];
  for (let step: XmlElement | undefined = element; step; step = step.parent) lineage.push(step);
  return lineage.reverse();
}

function entriesFor([root, ...below]: XmlElement[], ...tables: Readonly<Record<string, string>>[]): string[] {
  const table = root?.namespace === NS.wsdl ? tables[0] : root?.namespace === NS.wsdl2 ? tables[1] : undefined;
  if (below.some(({ namespace }) => namespace !== root?.namespace && namespace !== NS.mime)) return [];
  const path = below.map(({ localName }) => localName).join("/");
  return table && Object.hasOwn(table, path) ? (table[path]?.split(" ") ?? []) : [];
}

function nameOf(entry: string): QName {
  const { prefix, localName } = splitName(entry.replace("*", ""));
  return qname(NS[prefix as keyof typeof NS], localName);
}

/** The namespace of the `soap:binding` or its like, in the binding around the place or in that of the port. */
function protocolOf([, top, port]: XmlElement[], symbols: SymbolTable, typing?: XmlElement): string | undefined {
  const name = top?.localName === "service" && port && resolveName(port.scope, valueOf(port, "binding") ?? "");
  const binding = name ? symbols.lookup("binding", name)?.node : top?.localName === "binding" ? top : undefined;
  return binding?.children.find((child) => child !== typing && PROTOCOLS.includes(child.namespace))?.namespace;
}
