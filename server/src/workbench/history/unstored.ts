// Holds an exchange that the history's folder would not take, for as long as this process runs.

import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export type Content = string | AsyncIterable<Uint8Array>;

let parent: string | undefined;

/** Texts stay in memory, so that a response is shown even on a full disk. Files go to a temporary folder. */
export class UnstoredFiles {
  readonly texts = new Map<string, string>();
  folder: string | undefined;

  constructor(id: string) {
    try {
      if (parent === undefined || dirname(parent) !== tmpdir()) parent = temporaryFolder();
      this.folder = join(parent, id);
      mkdirSync(join(this.folder, "files"), { recursive: true });
    } catch {
      this.folder = undefined;
    }
  }

  /** Gives the file's size, or 0 where it could not be written. */
  async add(name: string, content: Content): Promise<number> {
    if (typeof content === "string") this.texts.set(name, content);
    if (this.folder === undefined) return 0;
    const path = join(this.folder, name);
    return writeFile(path, content).then(
      async () => (await stat(path)).size,
      () => 0,
    );
  }
}

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "castile-history-"));
  process.once("exit", () => {
    try {
      rmSync(folder, { recursive: true, force: true });
    } catch {
      // A file in it is open elsewhere. The system clears its temporary folder in time.
    }
  });
  return folder;
}
