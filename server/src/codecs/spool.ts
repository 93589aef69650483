// Collects bytes in memory while they are few, and in a temporary file beyond that.

import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Failure } from "../base/problem";
import { bytesPayload, concatPayloads, type Payload } from "./payload";

/** The advice for a full temporary folder. */
export const MAKE_ROOM = `Make room there, or set ${process.platform === "win32" ? "TEMP" : "TMPDIR"}.`;

const MEMORY_BYTES = 8 * 1024 * 1024;
const BLOCK_BYTES = 64 * 1024;

export interface Collected {
  /** All that arrived, even if the stream then failed. */
  readonly payload: Payload;
  /** Why the stream ended early. */
  readonly error?: Error;
}

interface Extent {
  readonly start: number;
  end: number;
}

/**
 * Holds the byte streams of one exchange: the first few megabytes in memory, the rest in a temporary file.
 * The file loses its name as soon as it is open, so no other process can open it, and the system frees it
 * however this process ends. That takes no signal handler.
 */
export class Spool {
  private file: Promise<FileHandle> | undefined;
  private fileLength = 0;
  private disposed = false;

  constructor(private memoryLeft = MEMORY_BYTES) {}

  /** Never rejects. Several streams may be collected at once. */
  async collect(stream: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Collected> {
    const held: Uint8Array[] = [];
    const extents: Extent[] = [];
    let error: Error | undefined;
    try {
      for await (const chunk of stream) {
        if (extents.length > 0 || chunk.length > this.memoryLeft) await this.append(chunk, extents);
        else {
          this.memoryLeft -= chunk.length;
          held.push(chunk);
        }
      }
    } catch (thrown) {
      error = thrown instanceof Error ? thrown : new Error(String(thrown));
    }
    const payload = concatPayloads([bytesPayload(Buffer.concat(held)), ...extents.map((part) => this.stored(part))]);
    return error ? { payload, error } : { payload };
  }

  /** Frees the disk space. The payloads that were collected must not be read afterwards. */
  async dispose(): Promise<void> {
    this.disposed = true;
    const file = await this.file?.catch(() => undefined);
    await file?.close();
  }

  private async append(chunk: Uint8Array, extents: Extent[]): Promise<void> {
    const start = this.fileLength;
    this.fileLength += chunk.length;
    const opening = this.handle();
    try {
      const file = await opening;
      for (let done = 0; done < chunk.length;) {
        done += (await file.write(chunk, done, chunk.length - done, start + done)).bytesWritten;
      }
    } catch (error) {
      const reason = (error as NodeJS.ErrnoException).code ?? String(error);
      throw new Failure(`The message cannot be stored in ${tmpdir()} (${reason}). ${MAKE_ROOM}`);
    }
    const last = extents.at(-1);
    if (last?.end === start) last.end += chunk.length;
    else extents.push({ start, end: start + chunk.length });
  }

  private stored(extent: Extent): Payload {
    return { length: extent.end - extent.start, open: () => this.read(extent) };
  }

  private async *read({ start, end }: Extent): AsyncIterable<Uint8Array> {
    for (let position = start; position < end;) {
      const block = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, end - position));
      const { bytesRead } = await (await this.handle()).read(block, 0, block.length, position);
      if (bytesRead === 0) throw new Failure("The temporary copy of the message is damaged. Send the request again.");
      position += bytesRead;
      yield block.subarray(0, bytesRead);
    }
  }

  private handle(): Promise<FileHandle> {
    if (this.disposed) throw new Failure("The message is no longer held. Send the request again.");
    return (this.file ??= openNamelessFile());
  }
}

async function openNamelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `castile-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  await unlink(path);
  return file;
}
