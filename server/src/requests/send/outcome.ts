// All that is known of a send when it is over.

import type { Attachment, BodyKind, CodecName } from "../../codecs/message";
import type { FailureKind, Hop, Timings } from "../../http/exchange";
import type { Header } from "../../http/headers";
import type { SecurityReport } from "../../security/incoming/report";
import type { Diagnostic } from "../../workspace/diagnostics";
import type { Request } from "../syntax/model";
import type { TargetLookup } from "../target";

/** The `file` of a diagnostic whose lines count in the response's `body`. Any other is a URI. */
export const RESPONSE = "response";

/** All that came of sending one request. Plain data, but for the payloads of hops and attachments. */
export interface Outcome {
  readonly uri: string;
  /** Of the request line, from 1. */
  readonly line: number;
  /** From `@name`. */
  readonly name: string | undefined;
  /** What to call the request: its name, title or operation, else its line. */
  readonly label: string;
  /** ISO 8601. */
  readonly startedAt: string;
  /** Of the exchange alone, without loading the contract. */
  readonly ms: number;
  /** "failed" goes with an error among the diagnostics, and "error" with a `failure`. */
  readonly verdict: "passed" | "failed" | "error" | "skipped";
  /** From `@skip`. */
  readonly skipReason?: string;
  /** Of `@data`, from 1. */
  readonly row?: number | undefined;
  readonly target: { readonly contract: string; readonly port: string; readonly operation: string } | undefined;
  /** Undefined where it could not be put together. */
  readonly request: RequestSent | undefined;
  /** After a failure, as much of it as arrived. */
  readonly response: ResponseReceived | undefined;
  /** As they travelled, with challenges and redirects. */
  readonly hops: readonly Hop[];
  readonly timings: Timings | undefined;
  /** Also one for the failure, for each failed expectation or capture, and for a fault that was not expected. */
  readonly diagnostics: readonly Diagnostic[];
  readonly security: SecurityReport | undefined;
  readonly expectations: readonly ExpectationResult[];
  readonly captures: readonly Capture[];
  /** "not-sent" is a fault in the request file, a variable or a key: nothing left this machine. */
  readonly failure: { readonly kind: FailureKind | "not-sent"; readonly message: string } | undefined;
}

export interface RequestSent {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Header[];
  /** With addressing and security, before the codec. */
  readonly envelope: string;
  readonly codec: CodecName;
  readonly attachments: readonly Attachment[];
}

export interface ResponseReceived {
  readonly status: number;
  readonly statusText: string;
  readonly headers: readonly Header[];
  /** Of the body as it travelled, in bytes. */
  readonly size: number;
  readonly codec: CodecName;
  /** "soap" where `body` is an envelope. */
  readonly kind: BodyKind;
  /** As text, after decoding and decryption. A binary body is the first attachment instead. */
  readonly body: string;
  readonly fault: FaultReceived | undefined;
  readonly attachments: readonly Attachment[];
}

export interface FaultReceived {
  /** As written, with its prefix. */
  readonly code: string;
  readonly subcodes: readonly string[];
  readonly reason: string;
  readonly actor: string | undefined;
  /** The XML inside the detail element. */
  readonly detail: string | undefined;
}

export interface ExpectationResult {
  /** From 1. */
  readonly line: number;
  /** `status 200`: the directive without `@expect`. */
  readonly text: string;
  readonly passed: boolean;
  readonly expected: string;
  readonly actual: string;
}

export interface Capture {
  readonly line: number;
  readonly name: string;
  /** Undefined where nothing was found. */
  readonly value: string | undefined;
}

export interface SendResult {
  readonly request: Request;
  /** For output, history and reports: no secret appears in it. Only the bytes of attachments are as they came. */
  readonly masked: Outcome;
  readonly unmasked: Outcome;
  /** The contract and the operation, as far as they were found. */
  readonly lookup: TargetLookup | undefined;
  /** Frees the payloads, which cannot be read afterwards. */
  dispose(): Promise<void>;
}
