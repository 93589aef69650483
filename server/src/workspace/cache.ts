import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { writeAtomically } from "./files";

export interface Download {
  readonly bytes: Uint8Array;
  readonly charset: string | undefined;
  /** After redirects: what the document's own locations are relative to. */
  readonly url: string;
}

/** An entry is one line of JSON, then the bytes as they came. */
interface Header {
  readonly format: 1;
  readonly url: string;
  readonly charset: string | undefined;
  readonly sha256: string;
}

/** Undefined where the entry is missing or damaged. */
export async function readCached(folder: string, url: string): Promise<Download | undefined> {
  try {
    const entry = await readFile(entryPath(folder, url));
    const lineEnd = entry.indexOf("\n");
    const header = JSON.parse(entry.toString("utf8", 0, lineEnd)) as Header;
    const bytes = entry.subarray(lineEnd + 1);
    return header.format === 1 && header.sha256 === sha256(bytes)
      ? { bytes, charset: header.charset, url: header.url }
      : undefined;
  } catch {
    return undefined;
  }
}

/** A cache that cannot be written costs a later download, and nothing else. */
export async function writeCached(folder: string, requested: string, { bytes, charset, url }: Download): Promise<void> {
  const header: Header = { format: 1, url, charset, sha256: sha256(bytes) };
  const entry = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), bytes]);
  await writeAtomically(entryPath(folder, requested), entry, { overwrite: true }).catch(() => undefined);
}

function entryPath(folder: string, url: string): string {
  return join(folder, "downloads", sha256(url));
}

function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}
