import { pipeline, type Transform } from "node:stream";
import * as zlib from "node:zlib";
import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { type Payload, readStart, tooLarge } from "./payload";
import type { Collected, Spool } from "./spool";

export const ACCEPT_ENCODING = "gzip, deflate, br";

interface Coding {
  compressor(): Transform;
  /** Is given the first two bytes. */
  decompressor(start: Buffer): Transform;
}

const gzip: Coding = { compressor: () => zlib.createGzip(), decompressor: () => zlib.createGunzip() };

const CODINGS = new Map<string, Coding>([
  ["gzip", gzip],
  ["x-gzip", gzip],
  [
    "deflate",
    {
      compressor: () => zlib.createDeflate(),
      // RFC 9110 §8.4.1.2 asks for the zlib wrapper, which .NET servers leave out.
      decompressor: (start) => (hasZlibHeader(start) ? zlib.createInflate() : zlib.createInflateRaw()),
    },
  ],
  [
    "br",
    {
      // The default quality manages about a megabyte a second.
      compressor: () => zlib.createBrotliCompress({ params: { [zlib.constants.BROTLI_PARAM_QUALITY]: 4 } }),
      decompressor: () => zlib.createBrotliDecompress(),
    },
  ],
]);

/** Applies the codings that a Content-Encoding header lists. */
export async function compress(payload: Payload, contentEncoding: string | undefined, spool: Spool): Promise<Payload> {
  for (const name of codingNames(contentEncoding)) {
    const coding = CODINGS.get(name);
    if (!coding) throw unknownCoding(name);
    const compressed = await spool.collect(pipeline(payload.open(), coding.compressor(), () => {}));
    if (compressed.error) throw compressed.error;
    payload = compressed.payload;
  }
  return payload;
}

/**
 * Undoes the codings that a Content-Encoding header lists, giving at most `limit` bytes.
 * Never rejects: what could be read comes with a `Failure` that says why the rest could not.
 */
export async function decompress(
  payload: Payload,
  contentEncoding: string | undefined,
  spool: Spool,
  limit: number,
): Promise<Collected> {
  let result: Collected = { payload };
  for (const name of codingNames(contentEncoding).reverse()) {
    if (result.payload.length === 0) break;
    const coding = CODINGS.get(name);
    if (!coding) return { payload: result.payload, error: unknownCoding(name) };
    const next = await spool.collect(expand(result.payload, name, coding, limit));
    const error = result.error ?? next.error;
    // A body that was never compressed is best shown as it came.
    result = error ? { payload: next.payload.length > 0 ? next.payload : result.payload, error } : next;
  }
  return result;
}

async function* expand(payload: Payload, name: string, coding: Coding, limit: number): AsyncIterable<Uint8Array> {
  const engine = pipeline(payload.open(), coding.decompressor(await readStart(payload, 2)), () => {});
  let length = 0;
  try {
    for await (const chunk of engine as AsyncIterable<Buffer>) {
      yield chunk.subarray(0, limit - length);
      length += chunk.length;
      if (length > limit) throw tooLarge("The decompressed body", limit);
    }
  } catch (error) {
    if (error instanceof Failure) throw error;
    // A failed stream keeps what it had produced but not yet handed over.
    const rest = engine.read() as Buffer | null;
    if (rest) yield rest.subarray(0, limit - length);
    const reason = (error as Error).message;
    throw new Failure(`The body is labelled ${name}, but is damaged or cut off (${reason}). ${ASK_FOR_IDENTITY}`);
  }
}

const ASK_FOR_IDENTITY = 'The header "Accept-Encoding: identity" asks a server not to compress.';

function codingNames(header = ""): string[] {
  const names = header.split(",").map((name) => name.trim().toLowerCase());
  // Some servers put the charset in this header.
  return names.filter((name) => !/^(?:|identity|none|binary|utf-?8)$/.test(name));
}

function unknownCoding(name: string): Failure {
  return new Failure(`The Content-Encoding ${quoted(name)} is not supported. Use gzip, deflate or br.`);
}

function hasZlibHeader([method = 0, flags = 0]: Buffer): boolean {
  return (method & 0x0f) === 8 && (method * 256 + flags) % 31 === 0;
}
