import { randomUUID } from "node:crypto";
import { existsSync, type PathLike } from "node:fs";
import { chmod, mkdir, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../base/problem";

type Data = string | Uint8Array | AsyncIterable<Uint8Array>;

/** Writes the whole file or none of it. One that is replaced keeps its permissions, and a link stays a link. */
export async function writeAtomically(path: string, data: Data, { overwrite }: { overwrite: boolean }): Promise<void> {
  if (!overwrite) refuseToOverwrite([path]);
  const target = await realpath(path).catch(() => path);
  const temporary = join(dirname(target), `.castile-${randomUUID()}.tmp`);
  try {
    await mkdir(dirname(target), { recursive: true });
    await writeFile(temporary, data, { flag: "wx" });
    const replaced = await stat(target).catch(() => undefined);
    if (replaced) await chmod(temporary, replaced.mode);
    await renamePatiently(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof Failure || !code) throw error;
    throw new Failure(`${path} cannot be written (${code}). Check the folder and its permissions.`, { cause: error });
  }
}

/** What Windows answers while another program has the file, or one in the folder, open. */
const HELD = new Set(["EPERM", "EACCES", "EBUSY"]);
/** About four seconds in all. */
const RETRY_MS = [10, 20, 40, 80, 150, 300, 400, 500, 500, 1000, 1000];

/** Virus scanners and indexers hold a new file for a moment, also on a share or a drive that another system mounts. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of RETRY_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!HELD.has((error as NodeJS.ErrnoException).code ?? "")) throw error;
      await sleep(pause);
    }
  }
  return rename(from, to);
}

/** Call it before writing several files, so that none is written if one is in the way. */
export function refuseToOverwrite(paths: readonly PathLike[]): void {
  const taken = paths.find(existsSync);
  if (taken) throw new Failure(`${String(taken)} already exists. Move it away, or choose another place.`);
}

/** Windows takes these for devices in any folder, also with spaces or an extension after them. */
const DEVICE_NAME = /^(?:con|conin\$|conout\$|clock\$|prn|aux|nul|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

/** Makes one harmless file name, on every system, of a name from a contract or a server. */
export function safeFileName(name: string): string {
  const plain = name
    .replace(/[\p{Cc}\p{Cf}<>:"/\\|?*]/gu, "_")
    .slice(0, 120)
    .replace(/^[. ]+|[. ]+$/g, "_");
  return DEVICE_NAME.test(plain) || plain === "" ? `_${plain}` : plain;
}

/** Numbers a name until it differs from those `taken`, also where letter case does not count; then takes it. */
export function claimFileName(stem: string, extension: string, taken: Set<string>): string {
  for (let number = 1; ; number++) {
    const name = `${safeFileName(stem)}${number === 1 ? "" : `-${number}`}${extension}`;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}
