import { quoted } from "../base/wording";
import type { SoapVersion } from "../wsdl/model";
import { type Draft, element, type ElementDraft } from "../xml/draft";
import { describeNamespace, qname } from "../xml/names";
import { NS } from "../xml/namespaces";
import { childNamed, UNBOUND, valueOf, type XmlDocument, type XmlElement } from "../xml/tree";
import { isBlank, trimSpace } from "../xml/white-space";
import { type WriteOptions, writeXml } from "../xml/writer";
import { SOAP, versionOfNamespace } from "./versions";

export type Direction = "request" | "response";

export interface Envelope {
  readonly kind: "envelope";
  readonly version: SoapVersion;
  readonly root: XmlElement;
  readonly header: XmlElement | undefined;
  readonly headerBlocks: readonly XmlElement[];
  /** Undefined where it is missing, which validation reports. */
  readonly body: XmlElement | undefined;
}

export interface NotAnEnvelope {
  readonly kind: "not-envelope";
  /** "version" is an `Envelope` in neither version's namespace: a VersionMismatch, to a server. */
  readonly cause: "empty" | "not-xml" | "html" | "version" | "other-root";
  /** Whole sentences, for users. */
  readonly reason: string;
}

/** Looks at the outer elements only, so half-typed text is an envelope too: see `document.problems` for that. */
export function readEnvelope(document: XmlDocument): Envelope | NotAnEnvelope {
  const { root } = document;
  const version = root?.localName === "Envelope" ? versionOfNamespace(root.namespace) : undefined;
  if (!root || !version) return { kind: "not-envelope", ...whyNot(document) };
  const header = childNamed(root, root.namespace, "Header");
  const body = childNamed(root, root.namespace, "Body");
  return { kind: "envelope", version, root, header, headerBlocks: header?.children ?? [], body };
}

function whyNot({ root, text, extent }: XmlDocument): Omit<NotAnEnvelope, "kind"> {
  const start = trimSpace(text.slice(extent.start, Math.min(extent.end, extent.start + 1000)));
  if (!root && isBlank(start)) return { cause: "empty", reason: "The message is empty. Expected a SOAP envelope." };
  if (root?.localName.toLowerCase() === "html" || /^<!doctype html/i.test(start)) {
    return { cause: "html", reason: "The message is an HTML page, not a SOAP envelope." };
  }
  if (!root) return { cause: "not-xml", reason: `The message is not XML: it starts with ${quoted(start, 40)}.` };
  if (root.localName !== "Envelope") {
    const reason = `The root element is <${root.name}>. A SOAP message is an <Envelope> with its content in a <Body>.`;
    return { cause: "other-root", reason };
  }
  const found = root.namespace === UNBOUND ? "has an undeclared prefix" : `is in ${describeNamespace(root.namespace)}`;
  const reason = `The envelope ${found}. Expected "${NS.soapenv}" for SOAP 1.1 or "${NS.env}" for SOAP 1.2.`;
  return { cause: "version", reason };
}

export function isTrue(value: string | undefined): boolean {
  return value !== undefined && /^\s*(1|true)\s*$/.test(value);
}

/** Whether the last receiver of the message has to understand the header block or else refuse the message. */
export function isMandatory(block: XmlElement, version: SoapVersion): boolean {
  const { namespace, roleAttribute, ownRoles } = SOAP[version];
  const role = trimSpace(valueOf(block, roleAttribute, namespace) ?? "");
  return isTrue(valueOf(block, "mustUnderstand", namespace)) && (role === "" || ownRoles.includes(role));
}

/** It has a `Header` only where there are blocks for one. */
export function draftEnvelope(
  version: SoapVersion,
  headerBlocks: readonly Draft[],
  body: readonly Draft[],
): ElementDraft {
  const { namespace } = SOAP[version];
  return element(
    qname(namespace, "Envelope"),
    [],
    [
      headerBlocks.length > 0 ? element(qname(namespace, "Header"), [], headerBlocks) : undefined,
      element(qname(namespace, "Body"), [], body),
    ],
  );
}

/** `writeXml`, with `soap` as the prefix of the envelope's own namespace. */
export function writeEnvelope(draft: ElementDraft, options: WriteOptions = {}): string {
  const preferred = new Map([...(options.preferred ?? []), [draft.name.namespace, "soap"]]);
  return writeXml(draft, { ...options, preferred });
}
