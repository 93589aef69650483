import { createHash, X509Certificate } from "node:crypto";
import { checkServerIdentity, type TLSSocket } from "node:tls";
import { listOf, quoted } from "../base/wording";
import { hostOf } from "./addresses";
import type { FailureKind, TlsPeer } from "./exchange";
import { allowsLegacy, TlsFailure, type TlsOptions, type TlsRemedy } from "./tls-options";

/** The DER of the OIDs that mean each hash: with RSA, with ECDSA, and alone in the parameters of RSA-PSS. */
const SIGNATURE_HASHES = {
  sha384: ["2a864886f70d01010c", "2a8648ce3d040303", "608648016503040202"],
  sha512: ["2a864886f70d01010d", "2a8648ce3d040304", "608648016503040203"],
};

export function peerOf(socket: TLSSocket, verified: boolean): TlsPeer {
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
    verified,
  };
}

/** The chain does not end at an authority that is known here. */
const UNKNOWN_ISSUER = /^UNABLE_TO_GET_ISSUER|SELF_SIGNED|LEAF_SIGNATURE|^CERT_UNTRUSTED/;
const WRONG_NAME = "ERR_TLS_CERT_ALTNAME_INVALID";

/**
 * Why the server's certificate is not to be accepted, as Node's code; undefined where it is. One that the user named
 * needs no issuer. Node before 20.18 cannot be told so, and BoringSSL refuses a self-signed one that may not sign others.
 */
export function verificationError(socket: TLSSocket, url: URL, own: readonly string[]): string | undefined {
  if (socket.authorized) return undefined;
  const code = String(socket.authorizationError);
  if (!UNKNOWN_ISSUER.test(code) || own.length === 0) return code;
  const { raw } = socket.getPeerCertificate();
  // This code, unlike the one that ends in _LOCALLY, means that the chain reached a trusted certificate which is no root.
  // The library checks the links after that, and Node reports the last error.
  const isNamed = code === "UNABLE_TO_GET_ISSUER_CERT" || own.some((pem) => new X509Certificate(pem).raw.equals(raw));
  return isNamed ? errorOnceTrusted(socket, url) : code;
}

function errorOnceTrusted(socket: TLSSocket, url: URL): string | undefined {
  const certificate = socket.getPeerCertificate();
  if (!(Date.parse(certificate.valid_from) <= Date.now())) return "CERT_NOT_YET_VALID";
  if (!(Date.now() <= Date.parse(certificate.valid_to))) return "CERT_HAS_EXPIRED";
  return checkServerIdentity(hostOf(url), certificate) && WRONG_NAME;
}

export function certificateFailure(code: string, socket: TLSSocket, url: URL, options: TlsOptions): TlsFailure {
  const peer = peerOf(socket, false);
  const refused = { peer, pem: new X509Certificate(socket.getPeerCertificate().raw).toString() };
  const failure = (kind: FailureKind, defect: string, ...remedies: TlsRemedy[]): TlsFailure => {
    const cause = `The certificate of ${url.host} ${defect}`;
    return new TlsFailure(kind, { url, cause, remedies: [...remedies, "insecure"], refused }, options);
  };
  if (code === WRONG_NAME) return failure("wrong-name-certificate", wrongName(peer, url));
  if (code === "CERT_HAS_EXPIRED" || code === "CERT_NOT_YET_VALID")
    return failure("expired-certificate", outOfDate(peer));
  // Node has no name for OpenSSL's errors about the strength of a key or a signature.
  if (/^UNSPECIFIED|TOO_(WEAK|SMALL)/.test(code) && !allowsLegacy(options)) {
    return failure(
      "untrusted-certificate",
      "is not trusted: a key or a signature in its chain may be too weak.",
      "legacy",
    );
  }
  let defect = code.toLowerCase().replaceAll("_", " ");
  if (UNKNOWN_ISSUER.test(code)) {
    defect = peer.subject === peer.issuer ? "it is self-signed" : `its issuer ${quoted(peer.issuer)} is not known here`;
  }
  // Trusting it would only lead to the next failure.
  const next = errorOnceTrusted(socket, url);
  if (next === undefined) return failure("untrusted-certificate", `is not trusted: ${defect}.`, "ca");
  const also = next === WRONG_NAME ? wrongName(peer, url) : outOfDate(peer);
  return failure("untrusted-certificate", `is not trusted: ${defect}. Besides, it ${also}`);
}

function wrongName({ names, subject }: TlsPeer, url: URL): string {
  const listed = (names.length ? names : [subject]).map((name) => quoted(name));
  return `is for ${listOf(listed, "and")}, not for ${hostOf(url)}. Use a name that it lists, if one leads to the server.`;
}

function outOfDate({ validFrom, validTo }: TlsPeer): string {
  const now = new Date().toISOString();
  let defect = "has an issuer whose own certificate is out of date";
  if (validTo < now) defect = `expired on ${validTo.slice(0, 10)}`;
  if (validFrom > now) defect = `is not valid until ${validFrom.slice(0, 10)}`;
  return `${defect}. Check this computer's clock, or have the certificate renewed.`;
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
