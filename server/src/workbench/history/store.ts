import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { Failure } from "../../base/problem";
import { bytesPayload, filePayload, type Payload } from "../../codecs/payload";
import type { HistoryEntry, StoredFile } from "../../protocol";
import { renamePatiently } from "../../workspace/files";
import { type Content, UnstoredFiles } from "./unstored";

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
  /** SHA-256 of its texts, by file name. The first release wrote none. */
  readonly digests?: Readonly<Record<string, string>>;
}

/** Adds a file to the entry that is being written. `name` is ours, and harmless. */
export type AddFile = (name: string, content: Content) => Promise<Pick<StoredFile, "path" | "bytes">>;

/** Makes an entry. It may be called twice. */
type Write = (id: string, addFile: AddFile) => Promise<Omit<Recorded, "storedBytes">>;

/** A folder for each exchange. It appears whole or not at all, so that several windows can share a history. */
export class History {
  private lastTime = 0;
  private readonly unstored = new Map<string, { recorded: Recorded; files: UnstoredFiles }>();

  constructor(private readonly folder: string) {}

  /** The newest first. What is damaged, or in another version's format, is passed over. */
  async list(): Promise<HistoryEntry[]> {
    const entries: HistoryEntry[] = [];
    for (const id of await this.ids()) entries.push(...[(await this.read(id))?.entry ?? []].flat());
    return entries;
  }

  async read(id: string): Promise<Recorded | undefined> {
    if (this.unstored.has(id)) return this.unstored.get(id)?.recorded;
    try {
      const { version, digest, recorded } = JSON.parse(await readFile(this.pathOf(id, INDEX), "utf8")) as Index;
      if (version !== VERSION || digest !== digestOf(recorded) || recorded.entry.id !== id) return undefined;
      return { ...recorded, entry: withPaths(recorded.entry, (name) => this.pathOf(id, name)) };
    } catch {
      return undefined;
    }
  }

  /**
   * Whether an entry is there but not as it was written, as after a power cut. Its attachments are left out of
   * this, since the user may have opened and changed them. `texts` are the names of all its other files.
   */
  async isDamaged(id: string, texts: readonly string[]): Promise<boolean> {
    if (this.unstored.has(id) || !(await this.names()).includes(id)) return false;
    const recorded = await this.read(id);
    if (!recorded) return true;
    const { entry, storedBytes, digests = {} } = recorded;
    let bytes = [...entry.attachments, entry.whole.response].reduce((sum, file) => sum + (file?.bytes ?? 0), 0);
    try {
      for (const name of texts) {
        const path = this.pathOf(id, name);
        if (name in digests && digests[name] !== sha256(await readFile(path))) return true;
        bytes += (await stat(path)).size;
      }
    } catch {
      return true;
    }
    return bytes !== storedBytes;
  }

  pathOf(id: string, name: string): string {
    if (!ID.test(id)) throw new Failure("This response is not in the history.");
    return join(this.unstored.get(id)?.files.folder ?? join(this.folder, id), name);
  }

  async content(id: string, name: string): Promise<Payload | undefined> {
    const text = this.unstored.get(id)?.files.texts.get(name);
    return text === undefined ? filePayload(this.pathOf(id, name)).catch(() => undefined) : bytesPayload(text);
  }

  /** Then drops the oldest entries past `limit`, or past 500 MB. The new one always stays. */
  async add(limit: number, write: Write): Promise<HistoryEntry> {
    this.lastTime = Math.max(Date.now(), this.lastTime + 1);
    const id = `${String(this.lastTime).padStart(15, "0")}-${randomUUID().slice(0, 8)}`;
    const entry = await this.store(id, write).catch((error: NodeJS.ErrnoException) => {
      if (!error.code) throw error;
      return this.hold(id, write, error.code);
    });
    await this.prune(limit, id);
    return entry;
  }

  /** One entry, or all. */
  async clear(id?: string): Promise<void> {
    for (const each of id === undefined ? await this.ids() : [id]) {
      await remove(this.pathOf(each, ""));
      this.unstored.delete(each);
    }
  }

  private async store(id: string, write: Write): Promise<HistoryEntry> {
    const draft = join(this.folder, DRAFT + id);
    let storedBytes = 0;
    const digests: Record<string, string> = {};
    try {
      await mkdir(join(draft, "files"), { recursive: true, mode: 0o700 });
      const written = await write(id, async (name, content) => {
        await writeFile(join(draft, name), content);
        if (typeof content === "string") digests[name] = sha256(content);
        const { size } = await stat(join(draft, name));
        storedBytes += size;
        return { path: name, bytes: size };
      });
      const recorded = { ...written, storedBytes, digests };
      const index: Index = { version: VERSION, digest: digestOf(recorded), recorded };
      await writeFile(join(draft, INDEX), JSON.stringify(index));
      await renamePatiently(draft, join(this.folder, id));
      return withPaths(recorded.entry, (name) => this.pathOf(id, name));
    } catch (error) {
      await remove(draft);
      throw error;
    }
  }

  /** The request was sent and may not be repeatable, so its response is shown whatever the disk says. */
  private async hold(id: string, write: Write, code: string): Promise<HistoryEntry> {
    const files = new UnstoredFiles(id);
    let storedBytes = 0;
    const written = await write(id, async (name, content) => {
      const bytes = await files.add(name, content);
      storedBytes += bytes;
      return { path: name, bytes };
    });
    const note = `This response cannot be stored in ${this.folder} (${code}), and lasts only until the editor closes. Check the disk's space and permissions.`;
    const placed = withPaths(written.entry, (name) => join(files.folder ?? join(this.folder, id), name));
    const entry = { ...placed, notes: [note, ...placed.notes] };
    this.unstored.set(id, { recorded: { ...written, entry, storedBytes }, files });
    return entry;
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
    const stored = (await this.names()).filter((name) => ID.test(name));
    return [...stored, ...this.unstored.keys()].sort().reverse();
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
  return sha256(JSON.stringify(recorded));
}

function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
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
