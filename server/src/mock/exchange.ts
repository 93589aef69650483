import type { IncomingHttpHeaders } from "node:http";
import type { Payload } from "../codecs/payload";
import type { StandardCode } from "../soap/faults";
import type { Draft } from "../xml/draft";
import type { QName } from "../xml/names";

/** An HTTP request to the mock, without its connection. */
export interface Call {
  readonly method: string;
  /** Where the caller reached the mock: `http://127.0.0.1:8088`. */
  readonly origin: string;
  /** The path and the query. */
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** A small body comes whole. A stream is read only if the headers are acceptable. */
  readonly body: Buffer | AsyncIterable<Uint8Array>;
}

export interface Reply {
  readonly status: number;
  readonly reason?: string | undefined;
  /** Without Content-Length. */
  readonly headers: readonly (readonly [name: string, value: string])[];
  /** Attachments stream, and anything else is in memory. */
  readonly body: Buffer | Payload;
  readonly envelope?: string;
  readonly delayMs?: number;
}

/** A reply, with what the log tells of it. */
export interface Outcome {
  readonly reply: Reply;
  readonly operation?: string | undefined;
  /** The request's envelope, where one was read. */
  readonly request?: string | undefined;
  /** Why it was refused, which scripted answer was given, and what was irregular. */
  readonly notes: readonly string[];
}

/** Why a request gets a fault and no answer. */
export interface Refusal {
  readonly kind: "refusal";
  readonly code: StandardCode;
  readonly reason: string;
  /** By default the one that goes with the code. */
  readonly status?: number;
  readonly subcodes?: readonly QName[];
  readonly headerBlocks?: readonly Draft[];
}

export function refusal(reason: string, details: Partial<Omit<Refusal, "kind" | "reason">> = {}): Refusal {
  return { kind: "refusal", code: "Sender", reason, ...details };
}
