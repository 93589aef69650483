import { X509Certificate } from "node:crypto";
import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { encodingOf, itemsOf, parseAsn1 } from "../keys/asn1";
import { issuerNameOf, readableName, serialNumberOf, subjectKeyIdentifierOf, thumbprintOf } from "../keys/certificates";
import type { ElementDraft } from "../xml/draft";
import { NS } from "../xml/namespaces";
import { childNamed, isNamed, valueOf, walk, type XmlElement } from "../xml/tree";
import { type KeyIdentifierName, TOKEN_TYPES } from "./algorithms";
import { ds, newId, withId, wsse } from "./drafts";
import { elementWithId, type Envelope } from "./envelope";

/** The KeyInfo that points to a certificate, and the token that must stand before it, if any. */
export function referTo(
  certificate: X509Certificate,
  how: KeyIdentifierName,
): { keyInfo: ElementDraft; token?: ElementDraft } {
  const keyInfo = (reference: ElementDraft): ElementDraft =>
    ds("KeyInfo", {}, wsse("SecurityTokenReference", {}, reference));
  const binary = (name: string, ValueType: string, bytes: Buffer): ElementDraft =>
    wsse(name, { EncodingType: TOKEN_TYPES.base64, ValueType }, bytes.toString("base64"));
  if (how === "bst") {
    const id = newId("X509");
    const token = withId(id, binary("BinarySecurityToken", TOKEN_TYPES.x509, certificate.raw));
    return { keyInfo: keyInfo(wsse("Reference", { URI: `#${id}`, ValueType: TOKEN_TYPES.x509 })), token };
  }
  if (how === "issuer") {
    const issuer = ds("X509IssuerName", {}, issuerNameOf(certificate));
    const serial = ds("X509SerialNumber", {}, String(serialNumberOf(certificate)));
    return { keyInfo: keyInfo(ds("X509Data", {}, ds("X509IssuerSerial", {}, issuer, serial))) };
  }
  const identify = { ski: subjectKeyIdentifierOf, thumbprint: thumbprintOf, x509: () => certificate.raw }[how];
  return { keyInfo: keyInfo(binary("KeyIdentifier", TOKEN_TYPES[how], identify(certificate))) };
}

/** What a KeyInfo claims. It only narrows the search: a signature's value decides who signed. */
export interface KeyReference {
  /** Reads as "the certificate …". */
  readonly description: string;
  /** The certificates that came with it. */
  readonly carried: readonly X509Certificate[];
  readonly matches: (certificate: X509Certificate) => boolean;
}

export function readKeyReference(owner: XmlElement, envelope: Envelope): KeyReference {
  const inside: XmlElement[] = [];
  const keyInfo = childNamed(owner, NS.ds, "KeyInfo");
  if (keyInfo) walk(keyInfo, (element) => void inside.push(referenced(element, envelope) ?? element));
  const named = (namespace: string, name: string): XmlElement | undefined =>
    inside.find((element) => isNamed(element, namespace, name));

  const carried = inside.slice(0, 100).flatMap(certificatesIn);
  const own = carried.find((one) => !carried.some((other) => other !== one && other.checkIssued(one))) ?? carried[0];
  if (own) {
    const description = `the certificate ${quoted(readableName(own.subject), 200)}`;
    return { description, carried, matches: ({ raw }) => raw.equals(own.raw) };
  }
  const identifier = named(NS.wsse, "KeyIdentifier");
  for (const [type, label, identify] of [
    [TOKEN_TYPES.ski, "subject key identifier", subjectKeyIdentifierOf],
    [TOKEN_TYPES.thumbprint, "thumbprint", thumbprintOf],
  ] as const) {
    if (!identifier || valueOf(identifier, "ValueType") !== type) continue;
    const bytes = bytesOf(identifier);
    const description = `the certificate with the ${label} ${bytes.toString("hex", 0, 32)}`;
    return { description, carried, matches: (certificate) => identify(certificate).equals(bytes) };
  }
  const serial = named(NS.ds, "X509SerialNumber")?.text.trim();
  if (serial && /^-?\d{1,100}$/.test(serial)) {
    // Stacks spell one issuer in many ways, so only the number is compared.
    const description = `the certificate number ${serial} of ${quoted(named(NS.ds, "X509IssuerName")?.text ?? "", 200)}`;
    return { description, carried, matches: (certificate) => serialNumberOf(certificate) === BigInt(serial) };
  }
  return { description: "a certificate that the message does not name", carried, matches: () => true };
}

/** The token that a wsse:Reference points to. */
export function referenced(reference: XmlElement, envelope: Envelope): XmlElement | undefined {
  const uri = isNamed(reference, NS.wsse, "Reference") ? valueOf(reference, "URI") : undefined;
  return uri === undefined ? undefined : elementWithId(envelope, uri.replace(/^#/, ""));
}

export function bytesOf(element: XmlElement | undefined): Buffer {
  return Buffer.from(element?.text ?? "", "base64");
}

function certificatesIn(element: XmlElement): X509Certificate[] {
  const type = isNamed(element, NS.wsse, "Reference") ? undefined : valueOf(element, "ValueType");
  try {
    if (type === TOKEN_TYPES.x509 || isNamed(element, NS.ds, "X509Certificate")) {
      return [new X509Certificate(bytesOf(element))];
    }
    const path = type === TOKEN_TYPES.path ? itemsOf(parseAsn1(bytesOf(element))).slice(-10) : [];
    return path.map((item) => new X509Certificate(encodingOf(item)));
  } catch {
    throw new Failure(`The certificate in the message's ${element.localName} is damaged.`);
  }
}
