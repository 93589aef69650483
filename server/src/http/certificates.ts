import { createHash } from "node:crypto";
import type { TLSSocket } from "node:tls";
import { listOf, quoted } from "../base/wording";
import { hostOf } from "./addresses";
import { HttpFailure, type TlsPeer } from "./exchange";

/** The DER of the OIDs that mean each hash: with RSA, with ECDSA, and alone in the parameters of RSA-PSS. */
const SIGNATURE_HASHES = {
  sha384: ["2a864886f70d01010c", "2a8648ce3d040303", "608648016503040202"],
  sha512: ["2a864886f70d01010d", "2a8648ce3d040304", "608648016503040203"],
};

export function peerOf(socket: TLSSocket): TlsPeer {
  const certificate = socket.getPeerCertificate();
  return {
    protocol: socket.getProtocol() ?? "",
    cipher: socket.getCipher().standardName,
    subject: distinguishedName(certificate.subject),
    issuer: distinguishedName(certificate.issuer),
    names: certificate.subjectaltname?.split(", ").map((name) => name.replace(/^(DNS|IP Address):/, "")) ?? [],
    validFrom: isoDate(certificate.valid_from),
    validTo: isoDate(certificate.valid_to),
    fingerprint: certificate.fingerprint256,
    verified: socket.authorized,
  };
}

export function certificateFailure(code: string, peer: TlsPeer, url: URL): HttpFailure {
  const start = `The certificate of ${url.host}`;
  const skip = '"# @tls insecure" skips the check.';
  if (code === "CERT_HAS_EXPIRED" || code === "CERT_NOT_YET_VALID") {
    const now = new Date().toISOString();
    let defect = "has an issuer whose own certificate is out of date";
    if (peer.validTo < now) defect = `expired on ${peer.validTo.slice(0, 10)}`;
    if (peer.validFrom > now) defect = `is not valid until ${peer.validFrom.slice(0, 10)}`;
    const message = `${start} ${defect}. Check this computer's clock, or have the certificate renewed; ${skip}`;
    return new HttpFailure("expired-certificate", message, peer);
  }
  if (code === "ERR_TLS_CERT_ALTNAME_INVALID") {
    const names = listOf(
      (peer.names.length ? peer.names : [peer.subject]).map((name) => quoted(name)),
      "and",
    );
    const message = `${start} is for ${names}, not for ${hostOf(url)}. Use a name that it lists; ${skip}`;
    return new HttpFailure("wrong-name-certificate", message, peer);
  }
  let defect = code.toLowerCase().replaceAll("_", " ");
  if (/ISSUER|SELF_SIGNED|LEAF_SIGNATURE/.test(code)) defect = `its issuer ${quoted(peer.issuer)} is not known here`;
  if (code === "DEPTH_ZERO_SELF_SIGNED_CERT") defect = "it is self-signed";
  const message = `${start} is not trusted: ${defect}. Trust it or its issuer with "# @tls ca=FILE"; ${skip}`;
  return new HttpFailure("untrusted-certificate", message, peer);
}

/** RFC 5929 §4.1: the certificate under the hash of its own signature, with SHA-256 standing in for weaker ones. */
export function serverEndPoint(certificate: Buffer): Buffer {
  const signed = derContent(certificate, derContent(certificate, 0).start);
  const { start, end } = derContent(certificate, signed.end);
  const algorithm = certificate.subarray(start, end);
  const [hash = "sha256"] =
    Object.entries(SIGNATURE_HASHES).find(([, oids]) => oids.some((oid) => algorithm.includes(oid, 0, "hex"))) ?? [];
  return Buffer.concat([Buffer.from("tls-server-end-point:"), createHash(hash).update(certificate).digest()]);
}

function derContent(der: Buffer, offset: number): { start: number; end: number } {
  const first = der.readUInt8(offset + 1);
  const lengthBytes = first > 0x80 ? first - 0x80 : 0;
  const start = offset + 2 + lengthBytes;
  return { start, end: start + (lengthBytes ? der.readUIntBE(offset + 2, lengthBytes) : first) };
}

function distinguishedName(parts: object | undefined): string {
  return Object.entries(parts ?? {})
    .map(([key, value]) => `${key}=${String(value)}`)
    .join(", ");
}

function isoDate(text: string): string {
  return Number.isNaN(Date.parse(text)) ? "" : new Date(text).toISOString();
}
