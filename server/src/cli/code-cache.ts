// Keeps the bytecode that V8 made during a run, so that the next run of that command need not compile the bundle.
// V8 trusts what it is given: it crashes on damaged bytecode, and Node 20's also on another patch release's
// (nodejs/node#62781). So an entry has a checksum, and serves only the very runtime and bundle that made it.

import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { userCacheFolder } from "../workspace/cache-folder";

const ENTRIES_KEPT = 40;
/** A run that works this many times longer than the entry's has probably compiled functions that the entry lacks. */
const OUTGROWN = 2;

/** An entry is this as one line of JSON, then the bytecode; all in gzip's wrapping, uncompressed, for its CRC. */
interface Header {
  readonly key: string;
  /** The processor time of the run that made it, in microseconds. */
  readonly work: number;
}

/** None of its methods fails: a cache that cannot be read or written costs time, and nothing else. */
export class CodeCache {
  private work = 0;

  private constructor(
    private readonly path: string,
    private readonly key: string,
  ) {}

  static for(bundle: string, command: string): CodeCache | undefined {
    try {
      const { execPath, execArgv, versions, platform, arch, env } = process;
      const place = JSON.stringify([bundle, execPath, execArgv, env.NODE_OPTIONS]);
      const key = JSON.stringify([place, versions, platform, arch, stampOf(bundle), stampOf(execPath)]);
      // Never in CASTILE_CACHE, which may be shared or lie in a repository: an entry is code that we run.
      return new CodeCache(join(userCacheFolder(), "code", `${command}-${shortHash(place)}`), key);
    } catch {
      return undefined;
    }
  }

  read(): Buffer | undefined {
    try {
      const { uid, size } = statSync(this.path);
      if (uid !== (process.getuid?.() ?? uid)) return undefined;
      const entry = gunzipSync(readFileSync(this.path), { chunkSize: size });
      const lineEnd = entry.indexOf("\n");
      const { key, work } = JSON.parse(entry.toString("utf8", 0, lineEnd)) as Header;
      if (key !== this.key) return undefined;
      this.work = work;
      return entry.subarray(lineEnd + 1);
    } catch {
      return undefined;
    }
  }

  /** At the end of a run, when the bytecode has all the functions that the run needed. */
  update(bytecode: () => Buffer): void {
    const { user, system } = process.cpuUsage();
    const header: Header = { key: this.key, work: user + system };
    if (header.work < this.work * OUTGROWN) return;
    const temporary = `${this.path}.${process.pid}`;
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      // Finds out that the folder is read-only before the bytecode is made.
      writeFileSync(temporary, "", { flag: "wx", mode: 0o600 });
      const entry = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), bytecode()]);
      writeFileSync(temporary, gzipSync(entry, { level: 0 }));
      renameSync(temporary, this.path);
      prune(dirname(this.path));
    } catch {
      // What is left of the temporary file goes with a later pruning.
    }
  }
}

/** Changes whenever the file is written or replaced, and costs less than a digest. */
function stampOf(path: string): number[] {
  const { size, ino, mtimeMs, ctimeMs } = statSync(path);
  return [size, ino, mtimeMs, ctimeMs];
}

/** Only spreads entries over names. Two that collide replace each other. */
function shortHash(text: string): string {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) >>> 0;
  return hash.toString(16);
}

function prune(folder: string): void {
  const entries = readdirSync(folder).map((name) => ({ name, time: statSync(join(folder, name)).mtimeMs }));
  for (const { name } of entries.sort((a, b) => b.time - a.time).slice(ENTRIES_KEPT)) rmSync(join(folder, name));
}
