import { statfs } from "node:fs/promises";
import { tmpdir } from "node:os";
import type { Readable } from "node:stream";
import { LIMITS, megabytes } from "../base/limits";
import { MAKE_ROOM } from "../codecs/spool";
import { HttpFailure } from "./exchange";
import { type Header, headerValue } from "./headers";
import type { Watchdog } from "./watchdog";

/** An endless answer stops this short of filling the disk. */
const DISK_RESERVE_BYTES = 200e6;
const BYTES_BETWEEN_DISK_CHECKS = 64e6;

export function declaredLength(headers: readonly Header[]): number | undefined {
  const length = headerValue(headers, "Content-Length") ?? "";
  return /^\d+$/.test(length) && !headerValue(headers, "Transfer-Encoding") ? Number(length) : undefined;
}

/** Only the disk limits attachments. */
export function defaultLimit(headers: readonly Header[]): number {
  return /^multipart\//i.test(headerValue(headers, "Content-Type") ?? "") ? Infinity : LIMITS.envelopeBytes;
}

/** The chunks of a body, counted and bounded. */
export async function* bodyChunks(stream: Readable, limit: number, watchdog: Watchdog): AsyncIterable<Buffer> {
  let length = 0;
  let nextDiskCheck = BYTES_BETWEEN_DISK_CHECKS;
  for await (const chunk of allChunks(stream)) {
    yield chunk.subarray(0, limit - length);
    watchdog.moved(chunk.length);
    length += chunk.length;
    if (length > limit) throw overLimit(limit);
    if (length < nextDiskCheck) continue;
    nextDiskCheck += BYTES_BETWEEN_DISK_CHECKS;
    await checkDisk(length);
  }
}

export function overLimit(limit: number): HttpFailure {
  const size = limit < 1e6 ? `${limit} bytes` : megabytes(limit);
  return new HttpFailure(
    "too-large",
    `The answer is larger than the limit of ${size}. Check the address, or ask the server for less.`,
  );
}

export function cutOff(received: number, expected: number | undefined): HttpFailure {
  const amount = expected === undefined ? received : `${received} of ${expected}`;
  return new HttpFailure(
    "cut-off",
    `The connection ended after ${amount} bytes of the answer. Check the server's log, and the time-outs of any proxy on the way.`,
  );
}

async function* allChunks(stream: Readable): AsyncIterable<Buffer> {
  try {
    yield* stream as AsyncIterable<Buffer>;
  } catch (error) {
    // A broken stream keeps what had arrived but was not yet handed over.
    const rest = stream.read() as Buffer | null;
    if (rest) yield rest;
    throw error;
  }
}

async function checkDisk(length: number): Promise<void> {
  const disk = await statfs(tmpdir()).catch(() => undefined);
  if (!disk?.blocks || disk.bavail * disk.bsize >= DISK_RESERVE_BYTES) return;
  throw new HttpFailure(
    "too-large",
    `The answer was stopped at ${megabytes(length)}, with under ${megabytes(DISK_RESERVE_BYTES)} left in ${tmpdir()}. ${MAKE_ROOM}`,
  );
}
