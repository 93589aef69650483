import { listOf } from "../../base/wording";
import { NS } from "../../xml/namespaces";
import { isNamed, type XmlElement } from "../../xml/tree";
import type { Envelope } from "../envelope";

/** What was found in a response. Plain data, with no secret in it. */
export interface SecurityReport {
  /** Only signatures that hold in full and were made by a trusted certificate. */
  readonly signatures: readonly SignatureReport[];
  readonly encryptions: readonly EncryptionReport[];
  readonly timestamp?: TimestampReport;
  /** Any of these means that the response must not be relied on. */
  readonly failures: readonly SecurityFailure[];
  /** Worth knowing, though nothing failed. */
  readonly notes: readonly string[];
}

export interface SignatureReport {
  readonly signer: { subject: string; issuer: string; serialNumber: string; fingerprint: string; validTo: string };
  readonly algorithm: string;
  /** See `partName`. */
  readonly parts: readonly string[];
}

export interface EncryptionReport {
  readonly part: string;
  readonly cipher: string;
  readonly transport: string;
}

export interface TimestampReport {
  readonly created?: string;
  readonly expires?: string;
  readonly state: "fresh" | "expired" | "future" | "unreadable";
  readonly signed: boolean;
}

export interface SecurityFailure {
  readonly cause:
    | "malformed"
    | "unsupported"
    | "key"
    | "decryption"
    | "unsigned"
    | "digest"
    | "signature"
    | "untrusted"
    | "certificate-dates"
    | "timestamp";
  readonly message: string;
}

/** Ends the inspection of a response, and becomes a failure in its report. */
export class Rejection extends Error {
  constructor(
    override readonly cause: SecurityFailure["cause"],
    message: string,
  ) {
    super(message);
  }
}

/**
 * Names an element by where it stands: `Body`, `Header/To`, `Security/Timestamp`. Only the envelope's own Body is
 * `Body`; one that was moved aside reads as `Header/Wrapper/Body`.
 */
export function partName(element: XmlElement, { root, header, body }: Envelope): string {
  const names: string[] = [];
  for (let step: XmlElement | undefined = element; step; step = step.parent) {
    names.unshift(step.localName);
    if (step === body || step === header || step === root) break;
    if (step.parent === header && isNamed(step, NS.wsse, "Security")) break;
  }
  return (names.length > 8 ? [...names.slice(0, 4), "…", ...names.slice(-3)] : names).join("/");
}

/** The report as lines of plain text, without its failures. */
export function describeReport({ signatures, encryptions, timestamp, notes }: SecurityReport): string[] {
  const times = timestamp && [
    timestamp.created && `created ${timestamp.created}`,
    timestamp.expires && `expires ${timestamp.expires}`,
  ];
  const states = { fresh: "fresh", expired: "expired", future: "from the future", unreadable: "unreadable" };
  const facts = timestamp && [states[timestamp.state], timestamp.signed ? "signed" : "not verified", ...(times ?? [])];
  return [
    ...signatures.map(
      ({ signer, algorithm, parts }) => `Signed by ${signer.subject} (${algorithm}): ${listOf(parts, "and", Infinity)}`,
    ),
    ...encryptions.map(({ part, cipher, transport }) => `Encrypted (${cipher}, ${transport}): ${part}`),
    ...(facts ? [`Timestamp: ${facts.filter(Boolean).join(", ")}`] : []),
    ...notes,
  ];
}
