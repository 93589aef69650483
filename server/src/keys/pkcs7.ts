import { X509Certificate } from "node:crypto";
import { encodingOf, itemAt, itemsOf, oidOf, parseAsn1 } from "./asn1";
import type { StoredCertificate } from "./key-store";

const SIGNED_DATA = "1.2.840.113549.1.7.2";
const CONTEXT_SPECIFIC = 0x80;

/** RFC 2315 §9.1: the certificates of a `.p7b` or `.p7c` file. Undefined for other ASN.1. */
export function readPkcs7(bytes: Buffer): StoredCertificate[] | undefined {
  const content = parseAsn1(bytes);
  if (oidOf(itemAt(content, 0)) !== SIGNED_DATA) return undefined;
  const certificates = itemsOf(itemAt(content, 1, 0)).find(
    ({ tagClass, type }) => Number(tagClass) === CONTEXT_SPECIFIC && Number(type) === 0,
  );
  return itemsOf(certificates).map((one) => ({ certificate: new X509Certificate(encodingOf(one)) }));
}
