// For an editor that cannot watch files, such as Neovim on Linux: whatever has been read is looked at again from time
// to time. Unlike the system's watchers, that also works on shares and in containers, and has no limit on folders.
import type { Steps } from "../base/steps";
import { disk, type FolderEntry, type Host } from "./host";
import { paced } from "./pace";
import { stampOf } from "./stamps";
import { childOf, isFile, pathOf } from "./uris";

const SHORTEST_PAUSE_MS = 500;
/** Looking takes at most a hundredth of the time. */
const PAUSE_PER_WORK = 100;
/** A look that is no slower than this goes unnoticed before an answer. */
const QUICK_MS = 20;
const FILES_PER_STEP = 50;

interface Seen {
  readonly path: string;
  stamp: string;
  /** A folder's, as last listed. */
  names?: ReadonlySet<string>;
}

/** The plain disk, until `watch` is called. */
export class PolledDisk implements Host {
  private readonly seen = new Map<string, Seen>();
  private onChange: ((uris: string[]) => Promise<void>) | undefined;
  private looking: Promise<void> = Promise.resolve();
  private lastLookMs = 0;

  read(uri: string): Promise<Uint8Array | undefined> {
    this.note(uri);
    return disk.read(uri);
  }

  async list(folder: string): Promise<FolderEntry[]> {
    const seen = this.note(folder);
    const entries = await disk.list(folder);
    if (seen) seen.names ??= new Set(entries.map(({ name }) => name));
    return entries;
  }

  ignoresCase(uri: string): Promise<boolean> | boolean {
    return disk.ignoresCase?.(uri) ?? false;
  }

  /** `onChange` hears of each file or folder that was made, changed or deleted. It must not fail. */
  watch(onChange: (uris: string[]) => Promise<void>): void {
    this.onChange = onChange;
    const later = (): void => {
      const pause = Math.max(SHORTEST_PAUSE_MS, this.lastLookMs * PAUSE_PER_WORK);
      setTimeout(() => void this.look().then(later), pause).unref();
    };
    later();
  }

  /** Looks now, unless there are too many files for that. */
  async catchUp(): Promise<void> {
    if (this.onChange && this.lastLookMs <= QUICK_MS) await this.look();
  }

  private note(uri: string): Seen | undefined {
    if (!this.onChange || !isFile(uri)) return undefined;
    if (!this.seen.has(uri)) this.seen.set(uri, { path: pathOf(uri), stamp: stampOf(pathOf(uri)) });
    return this.seen.get(uri);
  }

  private look(): Promise<void> {
    return (this.looking = this.looking.then(async () => {
      const changed: string[] = [];
      for (const [uri, seen] of await paced(this.restamp())) {
        const before = seen.names;
        const now = before && (seen.names = new Set((await disk.list(uri)).map(({ name }) => name)));
        const names = [...(before ?? []), ...(now ?? [])];
        // A file may have been listed too, by someone who could not know that it is no folder.
        if (names.length === 0) changed.push(uri);
        for (const name of names) if (before?.has(name) !== now?.has(name)) changed.push(childOf(uri, name));
      }
      if (changed.length > 0) await this.onChange?.([...new Set(changed)]);
    }));
  }

  private *restamp(): Steps<[string, Seen][]> {
    const [all, changed] = [[...this.seen], [] as [string, Seen][]];
    let spent = 0;
    for (let first = 0; first < all.length; first += FILES_PER_STEP, yield) {
      const start = performance.now();
      for (const [uri, seen] of all.slice(first, first + FILES_PER_STEP)) {
        const stamp = stampOf(seen.path);
        if (stamp !== seen.stamp) changed.push([uri, seen]);
        seen.stamp = stamp;
      }
      spent += performance.now() - start;
    }
    this.lastLookMs = spent;
    return changed;
  }
}
