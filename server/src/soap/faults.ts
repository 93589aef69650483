import type { SoapVersion } from "../wsdl/model";
import { deepText } from "../xml/content";
import { type Draft, element, type ElementDraft, text } from "../xml/draft";
import { type QName, qname, splitName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { resolveName } from "../xml/scopes";
import { childNamed, valueOf, type XmlElement } from "../xml/tree";
import { trimSpace } from "../xml/white-space";
import { draftEnvelope, type Envelope } from "./envelope";
import { SOAP } from "./versions";

export interface Fault {
  readonly node: XmlElement;
  readonly code: FaultCode;
  /** Of SOAP 1.2, the outermost first. */
  readonly subcodes: readonly FaultCode[];
  /** The English text, where there are several. */
  readonly reason: string;
  /** Who failed: `faultactor` in SOAP 1.1, `Node` in SOAP 1.2. */
  readonly actor: string | undefined;
  readonly role: string | undefined;
  readonly detail: XmlElement | undefined;
}

/** Its namespace is "" too where the server left the prefix undeclared. */
export interface FaultCode extends QName {
  readonly written: string;
}

/** Reads what it can: servers qualify the fields, or leave them out, in every possible way. */
export function readFault({ body, root }: Envelope): Fault | undefined {
  const node = body && childNamed(body, root.namespace, "Fault");
  if (!node) return undefined;
  const codes: FaultCode[] = [];
  for (let code = fieldOf(node, "Code"); code; code = fieldOf(code, "Subcode")) {
    codes.push(readCode(fieldOf(code, "Value") ?? code));
  }
  const reason = fieldOf(node, "Reason", "faultstring");
  const english = reason?.children.find((child) => /^en\b/i.test(valueOf(child, "lang", NS.xml) ?? ""));
  const translation = reason?.localName === "Reason" ? (english ?? reason.children[0]) : undefined;
  return {
    node,
    code: codes[0] ?? readCode(fieldOf(node, "faultcode")),
    subcodes: codes.slice(1),
    reason: textIn(translation ?? reason) ?? "",
    actor: textIn(fieldOf(node, "Node", "faultactor")),
    role: textIn(fieldOf(node, "Role")),
    detail: fieldOf(node, "Detail", "detail"),
  };
}

function fieldOf(parent: XmlElement, ...localNames: string[]): XmlElement | undefined {
  return parent.children.find(({ localName }) => localNames.includes(localName));
}

function textIn(field: XmlElement | undefined): string | undefined {
  return field && trimSpace(deepText(field));
}

function readCode(field: XmlElement | undefined): FaultCode {
  const written = trimSpace(field?.text ?? "");
  const namespace = (field && resolveName(field.scope, written)?.namespace) ?? "";
  return { written, namespace, localName: splitName(written).localName };
}

/** By their SOAP 1.2 names. In SOAP 1.1, Sender is written Client, and Receiver, Server. */
export type StandardCode = "Sender" | "Receiver" | "VersionMismatch" | "MustUnderstand";

const SOAP11_CODES: Partial<Record<StandardCode, string>> = { Sender: "Client", Receiver: "Server" };

export interface FaultContent {
  readonly code: StandardCode;
  /** SOAP 1.1 has no subcodes: there the first one stands in place of the code, as WS-Addressing and WS-Security ask. */
  readonly subcodes?: readonly QName[];
  readonly reason: string;
  readonly detail?: readonly Draft[];
  readonly headerBlocks?: readonly Draft[];
}

/** A whole envelope. */
export function draftFault(version: SoapVersion, content: FaultContent): ElementDraft {
  const fields = version === "1.1" ? soap11Fields(content) : soap12Fields(content);
  const fault = element(qname(SOAP[version].namespace, "Fault"), [], fields);
  return draftEnvelope(version, content.headerBlocks ?? [], [fault]);
}

function soap11Fields({ code, subcodes, reason, detail }: FaultContent): (Draft | undefined)[] {
  return [
    element(qname("", "faultcode"), [], [text(subcodes?.[0] ?? qname(NS.soapenv, SOAP11_CODES[code] ?? code))]),
    element(qname("", "faultstring"), [], [reason]),
    detail && element(qname("", "detail"), [], detail),
  ];
}

function soap12Fields({ code, subcodes = [], reason, detail }: FaultContent): (Draft | undefined)[] {
  const field = (localName: string, ...children: (Draft | undefined)[]): Draft =>
    element(qname(NS.env, localName), [], children);
  const subcode = subcodes.reduceRight<Draft | undefined>(
    (inner, name) => field("Subcode", field("Value", text(name)), inner),
    undefined,
  );
  return [
    field("Code", field("Value", text(qname(NS.env, code))), subcode),
    field("Reason", element(qname(NS.env, "Text"), [{ name: qname(NS.xml, "lang"), value: "en" }], [reason])),
    detail && field("Detail", ...detail),
  ];
}

/** SOAP 1.1 §6.2; SOAP 1.2 part 2 §7.5.2.2. */
export function httpStatusOfFault(version: SoapVersion, code: StandardCode): number {
  return version === "1.2" && code === "Sender" ? 400 : 500;
}
