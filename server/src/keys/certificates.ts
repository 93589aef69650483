import { createHash, type KeyObject, type X509Certificate } from "node:crypto";
import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { type Asn1, contentOf, encodingOf, itemAt, itemsOf, oidOf, parseAsn1 } from "./asn1";

/** RFC 4514 §3: the attribute types that every reader knows by name. */
const ATTRIBUTE_NAMES: Readonly<Record<string, string>> = {
  "2.5.4.3": "CN",
  "2.5.4.6": "C",
  "2.5.4.7": "L",
  "2.5.4.8": "ST",
  "2.5.4.9": "STREET",
  "2.5.4.10": "O",
  "2.5.4.11": "OU",
  "0.9.2342.19200300.100.1.1": "UID",
  "0.9.2342.19200300.100.1.25": "DC",
};
const UTF8_STRING = 12;
const CONTEXT_SPECIFIC = 0x80;
const EXTENSIONS = 3;

/** The issuer as a receiver will parse it. Node's own form uses names that Java and .NET refuse. */
export function issuerNameOf(certificate: X509Certificate): string {
  return readPart(certificate, "issuer", () => {
    const [, , issuer] = fieldsOf(certificate).filter(({ tagClass }) => Number(tagClass) !== CONTEXT_SPECIFIC);
    return itemsOf(issuer)
      .map((name) => itemsOf(name).map(writeAttribute).join("+"))
      .reverse()
      .join(",");
  });
}

export function publicKeyOf(certificate: X509Certificate): KeyObject {
  return readPart(certificate, "public key", () => certificate.publicKey);
}

/** A certificate loads although parts of it are damaged, since they are decoded only when they are used. */
function readPart<Part>(certificate: X509Certificate, part: string, read: () => Part): Part {
  try {
    return read();
  } catch {
    const name = quoted(readableName(certificate.subject));
    throw new Failure(`The ${part} in the certificate ${name} cannot be read. Get a new copy of the certificate.`);
  }
}

/** A name from `X509Certificate`, on one line, for people. */
export function readableName(name: string | undefined): string {
  return (name ?? "").split("\n").reverse().join(", ");
}

export function serialNumberOf({ serialNumber }: X509Certificate): bigint {
  return serialNumber.startsWith("-") ? -BigInt(`0x${serialNumber.slice(1)}`) : BigInt(`0x${serialNumber}`);
}

export function thumbprintOf({ raw }: X509Certificate): Buffer {
  return createHash("sha1").update(raw).digest();
}

/** Without the extension, the hash of the key (RFC 5280 §4.2.1.2), which is what WSS4J looks for. */
export function subjectKeyIdentifierOf(certificate: X509Certificate): Buffer {
  return readPart(certificate, "key identifier", () => keyIdentifierIn(certificate));
}

function keyIdentifierIn(certificate: X509Certificate): Buffer {
  const holder = fieldsOf(certificate).find(
    ({ tagClass, type }) => Number(tagClass) === CONTEXT_SPECIFIC && Number(type) === EXTENSIONS,
  );
  const extension = itemsOf(itemsOf(holder)[0]).find((candidate) => oidOf(itemAt(candidate, 0)) === "2.5.29.14");
  const value = itemsOf(extension).at(-1);
  if (value) return contentOf(parseAsn1(contentOf(value)));
  const bits = contentOf(itemAt(parseAsn1(certificate.publicKey.export({ type: "spki", format: "der" })), 1));
  return createHash("sha1").update(bits.subarray(1)).digest();
}

export function requireRsa({ asymmetricKeyType: type }: KeyObject, path: string): void {
  if (type === "rsa") return;
  throw new Failure(
    `The key in ${path} is of type ${type?.toUpperCase()}, but Castile's WS-Security needs an RSA key.`,
  );
}

function fieldsOf({ raw }: X509Certificate): Asn1[] {
  return itemsOf(itemAt(parseAsn1(raw), 0));
}

function writeAttribute(attribute: Asn1): string {
  const oid = oidOf(itemAt(attribute, 0));
  const value = itemAt(attribute, 1);
  const name = ATTRIBUTE_NAMES[oid];
  if (name === undefined || typeof value.value !== "string") return `${oid}=#${encodingOf(value).toString("hex")}`;
  const text = Number(value.type) === UTF8_STRING ? contentOf(value).toString() : value.value;
  return `${name}=${text.replace(/[,+"\\<>;=]|^[ #]| $/g, "\\$&")}`;
}
