import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Failure } from "../../base/problem";
import type { HistoryEntry, StoredFile } from "../../protocol";

const VERSION = 1;
const MOST_BYTES = 500_000_000;
const INDEX = "entry.json";
const ID = /^\d{15}-[\da-f]{8}$/;
const DRAFT = "draft-";
const ABANDONED_MS = 24 * 3_600_000;

export interface Recorded {
  readonly entry: HistoryEntry;
  /** Where the whole envelope starts in the response's text. Absent where that has none. */
  readonly envelopeStart?: number;
  /** The request, as a file of its own. Absent where it holds a secret. */
  readonly request?: string;
  readonly storedBytes: number;
}

type Content = string | AsyncIterable<Uint8Array>;

/** Adds a file to the entry that is being written. `name` is ours, and harmless. */
export type AddFile = (name: string, content: Content) => Promise<Pick<StoredFile, "path" | "bytes">>;

/** A folder for each exchange. It appears whole or not at all, so that several windows can share a history. */
export class History {
  private lastTime = 0;

  constructor(private readonly folder: string) {}

  /** The newest first. What is damaged, or in another version's format, is passed over. */
  async list(): Promise<HistoryEntry[]> {
    const entries: HistoryEntry[] = [];
    for (const id of await this.ids()) entries.push(...[(await this.read(id))?.entry ?? []].flat());
    return entries;
  }

  async read(id: string): Promise<Recorded | undefined> {
    try {
      const { version, digest, recorded } = JSON.parse(await readFile(this.pathOf(id, INDEX), "utf8")) as Index;
      if (version !== VERSION || digest !== digestOf(recorded) || recorded.entry.id !== id) return undefined;
      return { ...recorded, entry: withPaths(recorded.entry, (name) => this.pathOf(id, name)) };
    } catch {
      return undefined;
    }
  }

  pathOf(id: string, name: string): string {
    if (!ID.test(id)) throw new Failure("This response is not in the history.");
    return join(this.folder, id, name);
  }

  /** Then drops the oldest entries past `limit`, or past 500 MB. The new one always stays. */
  async add(
    limit: number,
    write: (id: string, addFile: AddFile) => Promise<Omit<Recorded, "storedBytes">>,
  ): Promise<HistoryEntry> {
    this.lastTime = Math.max(Date.now(), this.lastTime + 1);
    const id = `${String(this.lastTime).padStart(15, "0")}-${randomUUID().slice(0, 8)}`;
    const draft = join(this.folder, DRAFT + id);
    let storedBytes = 0;
    try {
      await mkdir(join(draft, "files"), { recursive: true, mode: 0o700 });
      const written = await write(id, async (name, content) => {
        await writeFile(join(draft, name), content);
        const { size } = await stat(join(draft, name));
        storedBytes += size;
        return { path: name, bytes: size };
      });
      const recorded = { ...written, storedBytes };
      const index: Index = { version: VERSION, digest: digestOf(recorded), recorded };
      await writeFile(join(draft, INDEX), JSON.stringify(index));
      await rename(draft, join(this.folder, id));
      await this.prune(limit, id);
      return withPaths(recorded.entry, (name) => this.pathOf(id, name));
    } catch (error) {
      await remove(draft);
      const { code } = error as NodeJS.ErrnoException;
      if (!code) throw error;
      throw new Failure(
        `The request was sent, but its response cannot be stored in ${this.folder} (${code}). Check the disk's space and permissions.`,
      );
    }
  }

  /** One entry, or all. */
  async clear(id?: string): Promise<void> {
    for (const each of id === undefined ? await this.ids() : [id]) await remove(this.pathOf(each, ""));
  }

  private async prune(limit: number, newest: string): Promise<void> {
    let bytes = 0;
    for (const [index, id] of (await this.ids()).entries()) {
      bytes += (await this.read(id))?.storedBytes ?? 0;
      if (id !== newest && (index >= limit || bytes > MOST_BYTES)) await this.clear(id);
    }
    for (const name of await this.names()) {
      const started = name.startsWith(DRAFT) ? Number.parseInt(name.slice(DRAFT.length)) : Infinity;
      if (Date.now() - started > ABANDONED_MS) await remove(join(this.folder, name));
    }
  }

  private async ids(): Promise<string[]> {
    return (await this.names())
      .filter((name) => ID.test(name))
      .sort()
      .reverse();
  }

  private names(): Promise<string[]> {
    return readdir(this.folder).catch(() => []);
  }
}

interface Index {
  readonly version: number;
  readonly digest: string;
  readonly recorded: Recorded;
}

function digestOf(recorded: Recorded): string {
  return createHash("sha256").update(JSON.stringify(recorded)).digest("hex");
}

/** Stored paths count from the entry's folder, which may move with the user's profile. */
function withPaths(entry: HistoryEntry, pathOf: (name: string) => string): HistoryEntry {
  const placed = (file: StoredFile): StoredFile => ({ ...file, path: pathOf(file.path) });
  const { response, raw } = entry.whole;
  const whole = { response: response && placed(response), raw: raw && placed(raw) };
  return { ...entry, attachments: entry.attachments.map(placed), whole };
}

/** On Windows, a file that is open elsewhere cannot be removed. It goes with a later pruning. */
function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true }).catch(() => undefined);
}
