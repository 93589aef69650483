import { X509Certificate } from "node:crypto";
import { Failure } from "../../base/problem";
import { listOf } from "../../base/wording";
import { loadCertificates, loadPrivateKey } from "../../keys/identity";
import { NS } from "../../xml/namespaces";
import { childNamed, childrenNamed } from "../../xml/tree";
import { isWeak } from "../algorithms";
import { unambiguousEnvelope } from "../envelope";
import { describePart, elementsOf } from "../parts";
import {
  type DecryptStep,
  filesIn,
  isForResponse,
  pathIn,
  type SecurityContext,
  type SecurityStep,
  type VerifyStep,
} from "../steps";
import type { PrivateKeys } from "./decrypt";
import { freshnessOf, whyNotFresh } from "./freshness";
import { Incoming } from "./message";
import { partName, Rejection, type SecurityFailure, type SecurityReport, type TimestampReport } from "./report";
import type { Trust } from "./trust";

export interface Inspection {
  /** The message as received, with whatever could be decrypted in place. */
  readonly text: string;
  readonly report: SecurityReport;
}

/**
 * Decrypts and verifies a response as the `decrypt` and `verify` steps ask; with neither, nothing counts as a failure.
 * Whatever is wrong with the message or the key files is in the report, so that the response can still be shown.
 */
export async function inspectEnvelope(
  text: string,
  steps: readonly SecurityStep[],
  context: SecurityContext = {},
): Promise<Inspection> {
  const now = context.now ?? new Date();
  const verifying = steps.filter((step) => step.kind === "verify");
  const decrypting = steps.filter((step) => step.kind === "decrypt");
  const failures: SecurityFailure[] = [];
  const attempt = async <T>(cause: SecurityFailure["cause"], job: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await job();
    } catch (error) {
      if (!(error instanceof Rejection || error instanceof Failure)) throw error;
      const failure = { cause: error instanceof Rejection ? error.cause : cause, message: error.message };
      if (steps.some(isForResponse) && !failures.some(({ message }) => message === failure.message))
        failures.push(failure);
      return undefined;
    }
  };

  const trust = await attempt("key", () => loadTrust(verifying, context, now));
  const keys = await attempt("key", () => loadKeys(decrypting, context));
  const response = await attempt("malformed", () => new Incoming(unambiguousEnvelope(text)));
  if (!response) return { text, report: { signatures: [], encryptions: [], failures, notes: [] } };

  if (keys || decrypting.length === 0) await attempt("malformed", () => response.process(trust, keys));
  if (trust && failures.length === 0) await attempt("malformed", () => checkCoverage(response, verifying));
  // A signature that failed must not keep the user from reading the rest.
  if (keys && failures.length > 0 && response.encryptions.length === 0) {
    await attempt("malformed", () => response.process(undefined, keys));
  }
  const skew = verifying.find((step) => step.skew !== undefined)?.skew;
  const timestamp = await attempt("malformed", () => timestampOf(response, now, skew));
  const stale = timestamp && whyNotFresh(timestamp, now);
  if (stale && steps.some(isForResponse)) failures.push({ cause: "timestamp", message: stale });

  const notes = failures.length > 0 ? [] : await attempt("malformed", () => notesOn(response, trust, keys));
  const signatures = response.verified.map(({ report }) => report);
  const report = { signatures, encryptions: response.encryptions, timestamp, failures, notes: notes ?? [] };
  return { text: response.envelope.text, report };
}

async function loadTrust(
  steps: readonly VerifyStep[],
  context: SecurityContext,
  now: Date,
): Promise<Trust | undefined> {
  if (steps.length === 0) return undefined;
  const files = await Promise.all(
    steps.map(({ trust, password }) => loadCertificates(pathIn(context, trust), password)),
  );
  const certificates = files.flat().map((pem) => new X509Certificate(pem));
  return { certificates, source: listOf(steps.map(({ trust }) => trust)), now };
}

async function loadKeys(steps: readonly DecryptStep[], context: SecurityContext): Promise<PrivateKeys | undefined> {
  if (steps.length === 0) return undefined;
  const keys = await Promise.all(steps.map((step) => loadPrivateKey(filesIn(context, step))));
  return { keys, source: listOf(steps.map(({ key }) => key)) };
}

/** A valid signature proves only what it covers, so the parts are found by their place, never by their id. */
function checkCoverage(response: Incoming, steps: readonly VerifyStep[]): void {
  const { envelope, security, verified } = response;
  if (verified.length === 0) {
    const lack = security ? "its Security header has no Signature" : "it has no Security header";
    throw new Rejection("unsigned", `The response is not signed: ${lack}. @wss verify demands a signature.`);
  }
  const covered =
    listOf(
      verified.flatMap(({ report }) => report.parts),
      "and",
    ) || "nothing";
  for (const part of steps.flatMap(({ parts }) => parts)) {
    const elements = elementsOf(part, envelope, security);
    if (elements.length === 0 && !part.optional) {
      throw new Rejection(
        "unsigned",
        `The response has no part ${describePart(part)}, which @wss verify demands signed.`,
      );
    }
    const bare = elements.find((element) => !response.isSigned(element));
    if (!bare) continue;
    const message = `The response's ${partName(bare, envelope)} is not signed: the signature covers only ${covered}.`;
    throw new Rejection("unsigned", message);
  }
}

function timestampOf(response: Incoming, now: Date, skew: number | undefined): TimestampReport | undefined {
  const { security } = response;
  const [timestamp, other] = security ? childrenNamed(security, NS.wsu, "Timestamp") : [];
  if (other) throw new Rejection("malformed", "The response's Security header has more than one Timestamp.");
  const signed = timestamp !== undefined && response.isSigned(timestamp);
  const elsewhere = response.verified.some(({ covered }) =>
    covered.some(({ namespace, localName }) => namespace === NS.wsu && localName === "Timestamp"),
  );
  if (elsewhere && !signed) {
    throw new Rejection(
      "timestamp",
      "The Timestamp that was signed has been moved out of its place in the Security header.",
    );
  }
  return timestamp && { ...freshnessOf(timestamp, now, skew), signed };
}

function notesOn(response: Incoming, trust: Trust | undefined, keys: PrivateKeys | undefined): string[] {
  const { security, verified, encryptions } = response;
  const notes: string[] = [];
  if (!trust && security && childNamed(security, NS.ds, "Signature")) {
    notes.push("The response has a signature that was not checked. Add @wss verify trust=FILE.");
  }
  if (response.stillEncrypted().length > 0) {
    notes.push(
      keys
        ? "Some encrypted data names no key, and stays as it is."
        : "The response is encrypted. Add @wss decrypt key=FILE.",
    );
  } else if (keys && encryptions.length === 0) {
    notes.push("The response was not encrypted.");
  }
  const used = [
    ...verified.flatMap(({ report, digests }) => [report.algorithm, ...digests]),
    ...encryptions.flatMap(({ cipher, transport }) => [cipher, transport]),
  ];
  const weak = [...new Set(used)].filter(isWeak);
  if (weak.length > 0) notes.push(`The response uses weak cryptography: ${listOf(weak, "and")}.`);
  return notes;
}
