// The types of a request, its response and all that travelled between them.

import { Failure } from "../base/problem";
import type { Payload } from "../codecs/payload";
import type { Header } from "./headers";

export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  /** Sent in this order and letter case. `Content-Length` is always worked out from the body. */
  readonly headers?: readonly Header[];
  readonly body?: Payload;
}

export type Stage = "dns" | "connect" | "tunnel" | "tls" | "upload" | "wait" | "download";

export interface Progress {
  readonly stage: Stage;
  /** Of the body that is travelling, in the stages "upload" and "download". */
  readonly bytes: number;
  readonly total?: number;
}

/** Milliseconds spent in each stage; 0 for a stage that did not take place. */
export interface Timings {
  readonly dns: number;
  /** With the CONNECT request, where there is a tunnel. */
  readonly connect: number;
  readonly tls: number;
  /** From the request's first byte to the response's headers. */
  readonly firstByte: number;
  readonly transfer: number;
  readonly total: number;
}

export interface TlsPeer {
  readonly protocol: string;
  readonly cipher: string;
  readonly subject: string;
  readonly issuer: string;
  readonly names: readonly string[];
  /** ISO 8601. */
  readonly validFrom: string;
  readonly validTo: string;
  /** SHA-256. */
  readonly fingerprint: string;
  readonly verified: boolean;
}

export interface SentRequest {
  readonly method: string;
  /** `POST /orders HTTP/1.1` */
  readonly line: string;
  readonly headers: readonly Header[];
  readonly body?: Payload;
}

export interface HttpResponse {
  /** `HTTP/1.1 200 OK` */
  readonly line: string;
  readonly status: number;
  readonly statusText: string;
  readonly headers: readonly Header[];
  /** Still in its content encoding, without the framing of chunks. */
  readonly body: Payload;
  /** False where the body is only the part that arrived. */
  readonly complete: boolean;
}

/** One request and its response. */
export interface Hop {
  readonly url: string;
  readonly request: SentRequest;
  readonly response?: HttpResponse;
  /** The proxy's host and port. */
  readonly proxy?: string;
  readonly tls?: TlsPeer;
}

/** All that travelled for one `send`, whether or not it came to a good end. */
export interface Transcript {
  /** In order, with challenges, redirects and CONNECT requests. */
  readonly hops: readonly Hop[];
  /** Summed over the hops. */
  readonly timings: Timings;
  /** Sentences for the user: a redirect that was not followed, credentials that were refused. */
  readonly notes: readonly string[];
  /** Removes the temporary files of large bodies, which cannot be read afterwards. */
  dispose(): Promise<void>;
}

/** A transcript that ends in a whole response. Its own fields are those of the last hop. */
export interface Exchange extends Transcript, Hop {
  readonly response: HttpResponse;
}

export type FailureKind =
  | "bad-request"
  | "bad-proxy"
  | "unknown-host"
  | "refused"
  | "unreachable"
  | "timeout"
  | "cancelled"
  | "untrusted-certificate"
  | "expired-certificate"
  | "wrong-name-certificate"
  | "client-certificate"
  | "handshake"
  | "not-tls"
  | "not-http"
  | "proxy-authentication"
  | "proxy-refused"
  | "authentication"
  | "reset"
  | "cut-off"
  | "too-large"
  | "redirect"
  | "status"
  | "network";

export class HttpFailure extends Failure {
  /** What did travel. Absent where the request was refused before connecting. The catcher disposes of it. */
  transcript?: Transcript;

  constructor(
    readonly kind: FailureKind,
    message: string,
    /** The certificate that was refused. */
    readonly peer?: TlsPeer,
  ) {
    super(message);
  }
}
