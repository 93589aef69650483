import { isUtf8 } from "node:buffer";
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import type { Payload } from "../payload";
import type { Spool } from "../spool";
import { Sections } from "./sections";
import { transferDecoder } from "./transfer-encoding";

const MOST_PARTS = 10_000;
const MOST_HEADER_BYTES = 16_000;

export interface Part {
  /** By name in lower case. */
  readonly headers: ReadonlyMap<string, string>;
  readonly payload: Payload;
}

export interface Parts {
  readonly parts: readonly Part[];
  /** Why these are not all the parts, or not all of the last one. */
  readonly failure?: string;
  readonly warnings: readonly string[];
}

/** Streams the parts of a multipart body into the spool. */
export async function readParts(body: Payload, boundary: string, spool: Spool): Promise<Parts> {
  const chunks = body.open()[Symbol.asyncIterator]();
  const sections = new Sections(chunks, boundary);
  const parts: Part[] = [];
  const warnings: string[] = [];
  try {
    const preamble = sections.next();
    while (!(await preamble.next()).done);
    while (sections.ending === "more") {
      if (parts.length === MOST_PARTS) {
        throw new Failure(`The message has more parts than the limit of ${MOST_PARTS}, so the rest were not read.`);
      }
      const section = sections.next();
      const { headers, content, empty } = await readHeaders(section);
      if (empty) continue;
      const encoding = headers.get("content-transfer-encoding");
      const decode = transferDecoder(encoding);
      if (!decode) {
        const which = `Part ${parts.length + 1} has the unknown Content-Transfer-Encoding ${quoted(encoding ?? "")}`;
        warnings.push(`${which}, and is kept as it came.`);
      }
      const { payload, error } = await spool.collect(decode ? decode(content) : content);
      parts.push({ headers, payload });
      if (error) throw error;
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { parts, warnings, failure: error.message };
  } finally {
    await chunks.return?.();
  }
  if (sections.ending === "last") return { parts, warnings };
  const failure =
    `The multipart body is cut off: it ends after ${body.length} bytes without its closing boundary, so its last ` +
    "part may be incomplete. Check the size limits and time-outs of the sender and of any proxy.";
  return { parts, warnings, failure };
}

interface Head {
  readonly headers: Map<string, string>;
  readonly content: AsyncIterable<Buffer>;
  readonly empty: boolean;
}

async function readHeaders(section: AsyncGenerator<Buffer, void>): Promise<Head> {
  const held: Buffer[] = [];
  for (let length = 0; length <= MOST_HEADER_BYTES;) {
    const next = await section.next();
    if (next.done) break;
    held.push(next.value);
    length += next.value.length;
  }
  const start = Buffer.concat(held);
  const text = start.toString("latin1", 0, MOST_HEADER_BYTES);
  // Some senders leave out the blank line of a part that has no headers.
  const blank = /^(?:\r?\n|(?![\w-]+[ \t]*:))|\n\r?\n/.exec(text);
  if (!blank && start.length > MOST_HEADER_BYTES) {
    throw new Failure(`The headers of a part pass the limit of ${MOST_HEADER_BYTES} bytes, so the rest was not read.`);
  }
  const end = blank ? blank.index + blank[0].length : start.length;
  async function* content(): AsyncIterable<Buffer> {
    yield start.subarray(end);
    yield* section;
  }
  return { headers: parseHeaders(start.subarray(0, end)), content: content(), empty: start.length === 0 };
}

function parseHeaders(bytes: Buffer): Map<string, string> {
  const headers = new Map<string, string>();
  const unfolded = bytes.toString(isUtf8(bytes) ? "utf8" : "latin1").replace(/\r?\n[ \t]+/g, " ");
  for (const line of unfolded.split("\n")) {
    const colon = line.indexOf(":");
    if (colon > 0) headers.set(line.slice(0, colon).trim().toLowerCase(), line.slice(colon + 1).trim());
  }
  return headers;
}
