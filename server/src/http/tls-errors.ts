// Tells the causes of a failed handshake apart, whether Node has OpenSSL or, as in desktop VS Code, BoringSSL.

import { HttpFailure } from "./exchange";
import { allowsLegacy, hasIdentity, offersTls13, TlsFailure, type TlsOptions, type TlsRemedy } from "./tls-options";

export interface LibraryError extends Error {
  readonly reason?: string;
}

/** OpenSSL says "wrong version number" where BoringSSL says WRONG_VERSION_NUMBER. Gives the former. */
export function reasonOf({ reason, message }: LibraryError): string {
  // A failed write has only the code EPROTO. The reason is then inside the message.
  const given = reason ?? /SSL routines:[^:]*:([^:\n]+)/.exec(message)?.[1];
  return given?.toLowerCase().replaceAll("_", " ") ?? message;
}

/** Only BoringSSL's errors have this in the place of a function's name. */
function isFromBoringSsl({ message }: LibraryError): boolean {
  return message.includes("OPENSSL_internal");
}

const USE_THE_COMMAND = "The castile command, run by Node, has OpenSSL instead and may succeed.";
const FEWER_SUITES = `VS Code's TLS library, BoringSSL, has no DHE suites and few with CBC. ${USE_THE_COMMAND}`;

/** `peer` names the server or the proxy at `url`. */
export function handshakeFailure(error: LibraryError, peer: string, url: URL, options: TlsOptions): HttpFailure {
  const reason = reasonOf(error);
  if (/wrong version number|packet length too long|unknown protocol|record layer failure/.test(reason)) {
    return new HttpFailure("not-tls", `The port of ${peer} does not speak TLS. Try http:// in place of https://.`);
  }
  if (/alert .*certificate|certificate required|unknown ca|access denied/.test(reason)) {
    const cause = hasIdentity(options)
      ? `${peer} refused the client certificate (${reason}). Check that it is in date and that the server trusts its issuer.`
      : `${peer} requires a client certificate.`;
    return new TlsFailure("client-certificate", { url, cause, remedies: ["identity"] }, options);
  }
  const [explanation, remedies] = explanationOf(reason, isFromBoringSsl(error), options);
  const cause = `The TLS handshake with ${peer} failed (${reason}). ${explanation}`;
  return new TlsFailure("handshake", { url, cause, remedies }, options);
}

function explanationOf(reason: string, isBoring: boolean, options: TlsOptions): [string, TlsRemedy[]] {
  const legacy = legacyRemedy(options);
  if (/key usage bit incorrect/.test(reason)) {
    const cause = "Its certificate lacks the key usage digitalSignature, which VS Code's TLS library demands.";
    return [`${cause} Have it issued again. ${USE_THE_COMMAND}`, offersTls13(options) ? ["version"] : []];
  }
  if (/alert protocol version/.test(reason) && !offersTls13(options)) {
    return [`It may take no version as low as ${options.version}, the highest that was offered.`, legacy];
  }
  if (/handshake failure/.test(reason)) {
    const cause = `It may require ${hasIdentity(options) ? "another" : "a"} client certificate, or have no cipher in common with us.`;
    return [isBoring && legacy.length === 0 ? `${cause} ${FEWER_SUITES}` : cause, ["identity", ...legacy]];
  }
  if (legacy.length > 0) return ["It may have only outdated TLS versions, ciphers or renegotiation.", legacy];
  const cause = "Outdated TLS was allowed, down to version 1.0. Check the server's log.";
  return [isBoring ? `${cause} ${FEWER_SUITES}` : cause, offersTls13(options) ? ["version"] : []];
}

/** Old Windows servers hang up where others send an alert, and some do at a TLS 1.3 greeting. */
export function hangUpFailure(peer: string, url: URL, options: TlsOptions): HttpFailure {
  const cause = `${peer} closed the connection in the TLS handshake. Check that the port speaks https. It may have only outdated TLS, or need a client certificate.`;
  const older: TlsRemedy[] = allowsLegacy(options) && offersTls13(options) ? ["version"] : legacyRemedy(options);
  return new TlsFailure("handshake", { url, cause, remedies: [...older, "identity"] }, options);
}

/**
 * A server may ask for the client's certificate only once it has seen the path. Under TLS 1.3 that takes
 * post-handshake authentication (RFC 8446 §4.6.2), which Node lacks; under TLS 1.2 it is a renegotiation.
 */
export function mayBeAskedTooLate(protocol: string | undefined, options: TlsOptions): boolean {
  return protocol === "TLSv1.3" && hasIdentity(options);
}

export const ASKED_TOO_LATE = "If it asks for the client certificate only after the request, that needs TLS 1.2.";

function legacyRemedy(options: TlsOptions): TlsRemedy[] {
  return allowsLegacy(options) ? [] : ["legacy"];
}
