// Reads a response's status line and headers as leniently as curl does. Node's parser gives up on a whole answer for
// one odd line, so it is shown only a plain head that says how the body is framed.
import type { Socket } from "node:net";
import { quoted } from "../base/wording";
import { fromRawText, type Header, headerValues, TOKEN } from "./headers";

export const HEADER_BYTES = 256_000;

export interface ResponseHead {
  readonly line: string;
  readonly status: number;
  readonly statusText: string;
  /** As they came: a name may have spaces, and a line without a colon is a name without a value. */
  readonly headers: readonly Header[];
  /** Every length that it declares, the largest first. None where the body comes in chunks. */
  readonly lengths: readonly number[];
  readonly isChunked: boolean;
  /** A sentence for each departure from HTTP. */
  readonly oddities: readonly string[];
}

const STATUS_LINE = /^\s*HTTP\/(\d(?:\.\d)?)[ \t]+([1-9]\d\d)(?!\d)[ \t]*([^\r\n]*)/i;

/** `text` has a character for each byte, and `body` is what has come of the body. Undefined where it is not HTTP. */
export function readHead(text: string, body = ""): ResponseHead | undefined {
  const [first, version, status, reason = ""] = STATUS_LINE.exec(text) ?? [];
  if (first === undefined) return undefined;
  const oddities: string[] = [];
  const headers: Header[] = [];
  for (const line of text.slice(first.length).split(/\r*\n/).filter(Boolean).map(fromRawText)) {
    const last = /^[ \t]/.test(line) ? headers.pop() : undefined;
    const colon = line.indexOf(":");
    const [name, value] = colon < 0 ? [line, ""] : [line.slice(0, colon), line.slice(colon + 1)];
    headers.push(last ? [last[0], `${last[1]} ${line.trim()}`.trim()] : [name, value.trim()]);
    if (!last && (colon < 0 || !TOKEN.test(name))) {
      oddities.push(`The response has a header line that HTTP does not allow, ${quoted(name)}. Stricter clients fail.`);
    }
  }

  const listed = (name: string): string[] => headerValues(headers, name).flatMap((value) => value.split(/\s*,\s*/));
  const saysChunked = listed("Transfer-Encoding").some((coding) => /^chunked$/i.test(coding));
  const isChunked = saysChunked && /^\s*(?:[\da-f]+[\s;]|[\da-f]*$)/i.test(body);
  if (saysChunked && !isChunked) oddities.push("The response announces chunks but has none. It was read as it came.");
  const written = listed("Content-Length");
  const numbers = written.filter((length) => /^\+?\d{1,15}$/.test(length)).map(Number);
  if (written.length > 1 || numbers.length < written.length) {
    oddities.push(`The response's Content-Length is ${quoted(written.join(", "))}, and should be one number.`);
  }
  const statusText = fromRawText(reason);
  return {
    line: `HTTP/${version} ${status} ${statusText}`,
    status: Number(status),
    statusText,
    headers,
    lengths: isChunked ? [] : numbers.sort((a, b) => b - a),
    isChunked,
    oddities: oddities.slice(0, 5),
  };
}

/** Stands between a socket and its readers for one response. */
export class HeadReader {
  head?: ResponseHead;
  /** Whether the connection ended inside the head. */
  isCutOff = false;
  /** What came with the body's last bytes, beyond its declared length. */
  surplus?: Buffer;
  private pending: Buffer = Buffer.alloc(0);
  private remaining = Infinity;
  private readonly pass: (chunk: Buffer | null) => boolean;

  constructor(
    private readonly socket: Socket,
    private readonly method: string,
  ) {
    this.pass = socket.push.bind(socket);
    socket.push = (chunk: Buffer | null): boolean => (this.head ? this.takeBody(chunk) : this.takeHead(chunk));
  }

  detach(): void {
    delete (this.socket as Partial<Socket>).push;
  }

  private takeHead(chunk: Buffer | null): boolean {
    const bytes = chunk ? Buffer.concat([this.pending, chunk]) : this.pending;
    const text = bytes.toString("latin1");
    const blank = /(?<![\r\n]|^)\r*\n\r*\n/.exec(text.slice(0, HEADER_BYTES));
    const mayBeHttp = "HTTP/".startsWith(text.trimStart().slice(0, 5).toUpperCase());
    this.pending = bytes;
    if (chunk && !blank && mayBeHttp && bytes.length <= HEADER_BYTES) return true;

    const end = blank ? blank.index + blank[0].length : bytes.length;
    const head = end > HEADER_BYTES ? undefined : readHead(text.slice(0, end), text.slice(end, end + 100));
    if (!head) {
      // Node's parser says what is wrong with it.
      this.detach();
      const wantsMore = bytes.length === 0 || this.pass(bytes);
      return chunk ? wantsMore : this.pass(null);
    }
    this.pending = Buffer.alloc(0);
    const rest = chunk && bytes.subarray(end);
    if (head.status < 200 && head.status !== 101) {
      this.pass(Buffer.from(`HTTP/1.1 ${head.status} -\r\n\r\n`));
      return this.takeHead(rest);
    }
    this.head = head;
    this.isCutOff = !blank;
    if (this.method !== "CONNECT") this.remaining = head.lengths[0] ?? Infinity;
    return this.takeBody(rest, Buffer.from(plainHead(head)));
  }

  private takeBody(chunk: Buffer | null, head?: Buffer): boolean {
    if (!chunk) return (head && this.pass(head), this.pass(null));
    const own = chunk.subarray(0, Math.min(this.remaining, chunk.length));
    this.remaining -= own.length;
    if (own.length < chunk.length) this.surplus ??= chunk.subarray(own.length);
    return this.pass(head ? Buffer.concat([head, own]) : own);
  }
}

function plainHead({ line, status, headers, lengths: [length], isChunked }: ResponseHead): string {
  const connection = ["Connection", "Proxy-Connection"].flatMap((name) => headerValues(headers, name)).join();
  const closes = line.startsWith("HTTP/1.0") ? !/keep-alive/i.test(connection) : /close/i.test(connection);
  return [
    `HTTP/1.1 ${status} -`,
    ...(isChunked ? ["Transfer-Encoding: chunked"] : length === undefined ? [] : [`Content-Length: ${length}`]),
    ...(closes ? ["Connection: close"] : []),
    "\r\n",
  ].join("\r\n");
}
