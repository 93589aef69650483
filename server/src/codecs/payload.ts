import { createReadStream } from "node:fs";
import { access, constants, stat } from "node:fs/promises";
import { LIMITS, megabytes } from "../base/limits";
import { Failure } from "../base/problem";

/** Bytes in memory or on disk. They can be read more than once, and need never be in memory whole. */
export interface Payload {
  readonly length: number;
  open(): AsyncIterable<Uint8Array>;
}

/** Text is taken as UTF-8. */
export function bytesPayload(content: Uint8Array | string): Payload {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  return {
    length: bytes.length,
    async *open() {
      if (bytes.length > 0) yield await Promise.resolve(bytes);
    },
  };
}

/** The file is read each time the payload is, and must keep its size meanwhile. */
export async function filePayload(path: string): Promise<Payload> {
  const stats = await access(path, constants.R_OK)
    .then(() => stat(path))
    .catch((error: unknown) => Promise.reject(unreadable(path, error)));
  if (!stats.isFile()) throw new Failure(`${path} is not a file. Name a file instead.`);
  return {
    length: stats.size,
    async *open() {
      let length = 0;
      try {
        for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
          length += chunk.length;
          if (length > stats.size) break;
          yield chunk;
        }
      } catch (error) {
        throw unreadable(path, error);
      }
      if (length !== stats.size) throw new Failure(`${path} changed while it was read. Try again once it is complete.`);
    },
  };
}

function unreadable(path: string, error: unknown): Failure {
  const { code } = error as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "ENOTDIR") return new Failure(`There is no file ${path}. Check the path.`);
  return new Failure(`${path} cannot be read (${code ?? String(error)}). Check its permissions.`);
}

export function concatPayloads(parts: readonly Payload[]): Payload {
  return {
    length: parts.reduce((sum, part) => sum + part.length, 0),
    async *open() {
      for (const part of parts) yield* part.open();
    },
  };
}

/** All the bytes, in memory. `what` names them in the refusal of a payload that is longer than the limit. */
export async function readPayload(
  payload: Payload,
  limit: number = LIMITS.envelopeBytes,
  what = "The message",
): Promise<Buffer> {
  if (payload.length > limit) throw tooLarge(what, limit);
  return readStart(payload, payload.length);
}

/** The first `count` bytes, or as many as there are. */
export async function readStart(payload: Payload, count: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(Math.min(count, payload.length));
  let filled = 0;
  for await (const chunk of payload.open()) {
    const wanted = chunk.subarray(0, bytes.length - filled);
    bytes.set(wanted, filled);
    filled += wanted.length;
    if (filled === count) break;
  }
  return bytes.subarray(0, filled);
}

export function tooLarge(what: string, limit: number): Failure {
  const size = limit < 1_000_000 ? `${limit} bytes` : megabytes(limit);
  return new Failure(`${what} is larger than the limit of ${size}. Large data belongs in an MTOM or SwA attachment.`);
}
