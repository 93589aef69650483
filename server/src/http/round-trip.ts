// One request and its response, on one connection.

import { type ClientRequest, type IncomingMessage, request as startRequest } from "node:http";
import type { Socket } from "node:net";
import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { bytesPayload, concatPayloads, type Payload } from "../codecs/payload";
import type { Collected, Spool } from "../codecs/spool";
import type { Connection } from "./connection";
import type { HttpResponse, SentRequest } from "./exchange";
import { type Header, headerValue, toRawHeaders } from "./headers";
import { bodyChunks, cutOff, declaredLength, defaultLimit, overLimit } from "./response-body";
import { HEADER_BYTES, HeadReader, type ResponseHead } from "./response-head";
import type { Watchdog } from "./watchdog";

export interface Outgoing {
  readonly method: string;
  readonly target: string;
  /** All of them, with Host, Connection and the body's framing, so that Node adds none. */
  readonly headers: readonly Header[];
  readonly body?: Payload;
}

export interface Outcome {
  /** Without its body where that was held back and never asked for. */
  readonly request: SentRequest;
  readonly response?: HttpResponse;
  readonly error?: unknown;
}

export interface Equipment {
  readonly watchdog: Watchdog;
  readonly spool: Spool;
  readonly maxBytes?: number;
  readonly notes: string[];
}

const WRITE_BYTES = 64 * 1024;
/** RFC 9110 §10.1.1: a server that ignores `Expect` gets the body after a short wait. */
const CONTINUE_MS = 1_000;
const PROXY_PAGE_BYTES = 1e6;

/** One request and its response over an open connection, which is left open only if it can carry another. */
export class RoundTrip {
  private readonly request: ClientRequest;
  private readonly reader: HeadReader;
  private readonly closed: Promise<void>;
  /** The first error; the ones after it are its echoes. */
  private error?: Error;
  private answered = false;
  private upload: "held" | "started" | "done" = "held";

  constructor(
    private readonly connection: Connection,
    private readonly outgoing: Outgoing,
    private readonly equipment: Equipment,
  ) {
    // Node writes headers that go ahead of the body in the socket's default encoding.
    const socket = connection.socket.setDefaultEncoding("latin1");
    this.closed = new Promise((resolve) => socket.once("close", () => resolve()));
    this.reader = new HeadReader(socket, outgoing.method);
    this.request = startRequest({
      createConnection: () => socket,
      method: outgoing.method,
      path: outgoing.target,
      headers: toRawHeaders(outgoing.headers) as never,
      maxHeaderSize: HEADER_BYTES,
      // Devices and old servers end lines with a bare LF. No connection is shared, so leniency smuggles nothing.
      insecureHTTPParser: true,
    });
    // With no agent, Node would close the connection after the response, whatever the headers say.
    this.request.shouldKeepAlive = !/close/i.test(headerValue(outgoing.headers, "Connection") ?? "");
    this.request.maxHeadersCount = 0;
    this.request.on("error", (error) => (this.error ??= error));
  }

  run(): Promise<Outcome> {
    return this.exchange().finally(() => this.reader.detach());
  }

  private async exchange(): Promise<Outcome> {
    const head = new Promise<[IncomingMessage, Socket?, Buffer?]>((resolve) => {
      this.request.once("response", (message) => resolve([message]));
      this.request.once("connect", (...tunnel) => resolve(tunnel));
    });
    const sending = this.send().catch((error: Error) => {
      this.error ??= error;
      this.connection.close();
    });
    const [message, tunnel, rest] = (await Promise.race([head, this.closed])) ?? [];
    const read = this.reader.head;
    if (!message || !read) return { request: this.sent(), error: this.error ?? hungUp() };

    this.answered = true;
    const { line, status, statusText, headers } = read;
    this.equipment.notes.push(...read.oddities);
    const { payload, error } = tunnel
      ? await this.readTunnelReply(tunnel, rest, status, headers)
      : await this.readBody(message, read);
    // A server may acknowledge a message before it has read it all. After a refusal, the rest is of no use.
    if (!error && status < 300 && this.upload === "started") await Promise.race([sending, this.closed]);
    if (!tunnel && (error || this.upload !== "done" || !this.request.shouldKeepAlive)) this.connection.close();
    // Node lets go of the socket some ticks after the body's end.
    await new Promise(setImmediate);
    return {
      request: this.sent(),
      response: { line, status, statusText, headers, body: payload, complete: !error },
      // A proxy that refuses before it has read the body resets the connection under its own page. The 407 says it all.
      error: status === 407 && !this.equipment.watchdog.signal.aborted ? undefined : error,
    };
  }

  private sent(): SentRequest {
    const { method, target, headers, body } = this.outgoing;
    return { method, line: `${method} ${target} HTTP/1.1`, headers, body: this.upload === "held" ? undefined : body };
  }

  private async send(): Promise<void> {
    const { body, headers, method } = this.outgoing;
    const { watchdog } = this.equipment;
    if (body?.length) {
      watchdog.enter("upload", { total: body.length });
      if (/100-continue/i.test(headerValue(headers, "Expect") ?? "") && !(await this.mayContinue())) return;
      this.upload = "started";
      for await (const chunk of body.open()) {
        for (let start = 0; start < chunk.length; start += WRITE_BYTES) {
          const piece = chunk.subarray(start, start + WRITE_BYTES);
          if (!(await this.write(piece))) return;
          if (!this.answered) watchdog.moved(piece.length);
        }
      }
    }
    this.request.end();
    this.upload = "done";
    if (!this.answered && method !== "CONNECT") watchdog.enter("wait");
  }

  private mayContinue(): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, CONTINUE_MS, true).unref();
      this.request.once("continue", () => resolve(true));
      this.request.once("response", () => (clearTimeout(timer), resolve(false)));
    });
  }

  /** Node calls back for no write that a closed socket drops. */
  private write(piece: Uint8Array): Promise<boolean> {
    const { socket } = this.connection;
    return new Promise((resolve) => {
      const dropped = (): void => resolve(false);
      if (!socket.writable) return dropped();
      socket.once("close", dropped);
      this.request.write(piece, (error) => {
        socket.off("close", dropped);
        resolve(!error);
      });
    });
  }

  private async readBody(message: IncomingMessage, head: ResponseHead): Promise<Collected> {
    const { status, headers, lengths, isChunked } = head;
    const { watchdog, spool, notes, maxBytes = defaultLimit(headers) } = this.equipment;
    const total = this.outgoing.method === "HEAD" || status === 204 || status === 304 ? 0 : lengths[0];
    watchdog.enter("download", { total });
    if ((total ?? 0) > maxBytes) return { payload: bytesPayload(""), error: overLimit(maxBytes) };

    const { payload, error } = await spool.collect(bodyChunks(message, maxBytes, watchdog));
    const own = [error, this.error].find((it) => it instanceof Failure);
    if (own) return { payload, error: own };
    // A body with no framing ends when the connection does, and Node takes a reset or our own abort for that end.
    const unframed = total === undefined && !isChunked;
    const { surplus, isCutOff } = this.reader;
    const more = surplus?.toString("latin1") ?? "";
    if (surplus && /[^\s\0]/.test(more)) {
      const note = `The response is longer than its Content-Length of ${total} says. Other clients cut it off there.`;
      this.connection.close();
      // A length that was counted in characters cuts off the end of a document. Anything else is not of the body.
      const isEnd = /[>}\]]\s*$/.test(more) && !/^\s*HTTP\//.test(more);
      notes.push(isEnd ? note : `${note} The rest is ${quoted(more, 1000)}.`);
      return { payload: isEnd ? concatPayloads([payload, bytesPayload(surplus)]) : payload };
    }
    if (lengths.slice(1).includes(payload.length)) return { payload };
    const broken =
      error ?? (isCutOff || (unframed && (watchdog.signal.aborted || (this.error && this.upload === "done"))));
    return broken ? { payload, error: cutOff(payload.length, total) } : { payload };
  }

  /** Node hands over the bare socket after any answer to CONNECT, so the page of a refusal is ours to read. */
  private async readTunnelReply(
    socket: Socket,
    rest: Buffer | undefined,
    status: number,
    headers: readonly Header[],
  ): Promise<Collected> {
    if (status < 300) return { payload: bytesPayload("") };
    const total = declaredLength(headers);
    const closes = ["Connection", "Proxy-Connection"].some((name) => /close/i.test(headerValue(headers, name) ?? ""));
    const wanted = Math.min(total ?? (closes ? Infinity : 0), PROXY_PAGE_BYTES);
    const chunks = rest ? [rest] : [];
    let length = rest?.length ?? 0;
    if (length < wanted) {
      await new Promise<void>((resolve) => {
        void this.closed.then(resolve);
        socket.on("data", function take(chunk: Buffer) {
          chunks.push(chunk);
          length += chunk.length;
          if (length < wanted) return;
          socket.off("data", take);
          resolve();
        });
      });
    }
    if (closes || length !== total) this.connection.close();
    return { payload: bytesPayload(Buffer.concat(chunks)) };
  }
}

function hungUp(): Error {
  return Object.assign(new Error("socket hang up"), { code: "ECONNRESET" });
}
