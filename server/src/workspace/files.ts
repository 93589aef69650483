// The one way in which the engine writes a user's file, and names that are safe to write.

import { randomUUID } from "node:crypto";
import { closeSync, constants, existsSync, ftruncateSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import type { PathLike, Stats } from "node:fs";
import { access, chmod, chown, mkdir, readlink, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../base/problem";

type Data = string | Uint8Array | AsyncIterable<Uint8Array>;

/**
 * Writes the whole file or none of it, and leaves nothing else behind, also on Ctrl-C. A file that is replaced keeps
 * its mode, its owner and its links. One that is read-only is refused.
 */
export async function writeAtomically(path: string, data: Data, { overwrite }: { overwrite: boolean }): Promise<void> {
  if (!overwrite) refuseToOverwrite([path]);
  try {
    const replaced = await stat(path).catch(() => undefined);
    // A device or a pipe, such as /dev/stdout, is written to and not replaced.
    if (replaced && !replaced.isFile()) return await writeFile(path, data);
    if (replaced && !(await isWritable(path, replaced))) {
      throw new Failure(`${path} cannot be written, since it is read-only. Check it out, or make it writable.`);
    }
    const target = await behindLinks(path);
    await mkdir(dirname(target), { recursive: true });
    await withTemporaryFile(
      dirname(target),
      async (temporary) => {
        await writeFile(temporary, data, { flag: "r+" });
        if (!replaced || (await canStandFor(temporary, replaced))) await renamePatiently(temporary, target);
        else overwriteInPlace(target, readFileSync(temporary), replaced.size);
      },
      replaced && 0o600,
    );
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof Failure || !code) throw error;
    throw new Failure(`${path} cannot be written (${code}). ${ADVICE.get(code) ?? USUAL_ADVICE}`, { cause: error });
  }
}

const USUAL_ADVICE = "Check the folder and its permissions.";
const ADVICE = new Map([
  ["ENOSPC", "The disk is full. Free some space, and try again."],
  ["EDQUOT", "Your share of the disk is full. Free some space, and try again."],
  ["EFBIG", "The disk or the system allows no file of this size. Choose another place."],
  ["EROFS", "The disk is read-only. Choose another place."],
  ["EISDIR", "It is a folder. Name a file."],
  ["EBUSY", "Another program has it open. Close it there."],
]);

/** The system lets an administrator write any file, so the mode is asked too. */
async function isWritable(path: string, { mode }: Stats): Promise<boolean> {
  const isRefused = await access(path, constants.W_OK).then(
    () => false,
    ({ code }: NodeJS.ErrnoException) => code === "EACCES" || code === "EPERM",
  );
  return !isRefused && (mode & 0o222) !== 0;
}

/** Also where the link's target does not exist yet. */
function behindLinks(path: string): Promise<string> {
  return realpath(path).catch(async () => resolve(dirname(path), await readlink(path).catch(() => resolve(path))));
}

/** Gives the new file the old one's owner and mode. False where it cannot have them, or the old one has other names. */
async function canStandFor(temporary: string, { nlink, uid, gid, mode }: Stats): Promise<boolean> {
  if (nlink > 1) return false;
  try {
    const own = await stat(temporary);
    if (own.uid !== uid || own.gid !== gid) await chown(temporary, uid, gid);
    await chmod(temporary, mode);
    return true;
  } catch {
    return false;
  }
}

/**
 * Blocks, so that no signal is heard half-way. What the file grows by is written first: on a full disk that fails,
 * and can be taken back.
 */
function overwriteInPlace(path: string, bytes: Buffer, size: number): void {
  const file = openSync(path, "r+");
  const write = (start: number, end: number): void => {
    for (let done = start; done < end;) done += writeSync(file, bytes, done, end - done, done);
  };
  try {
    try {
      write(size, bytes.length);
    } catch (error) {
      ftruncateSync(file, size);
      throw error;
    }
    write(0, Math.min(size, bytes.length));
    ftruncateSync(file, bytes.length);
  } finally {
    closeSync(file);
  }
}

const SIGNALS = ["SIGHUP", "SIGINT", "SIGTERM"] as const;
const temporaries = new Set<string>();

/** Signals are heard only while there is something to remove. At any other time they take their course at once. */
async function withTemporaryFile(folder: string, use: (path: string) => Promise<void>, mode?: number): Promise<void> {
  const path = join(folder, `.castile-${randomUUID()}.tmp`);
  if (temporaries.size === 0) listen("on");
  temporaries.add(path);
  try {
    closeSync(openSync(path, "wx", mode));
    await use(path);
  } finally {
    await rm(path, { force: true }).catch(() => undefined);
    temporaries.delete(path);
    if (temporaries.size === 0) listen("off");
  }
}

function listen(how: "on" | "off"): void {
  for (const signal of SIGNALS) process[how](signal, interrupted);
  process[how]("exit", removeTemporaries);
}

function interrupted(signal: NodeJS.Signals): void {
  removeTemporaries();
  listen("off");
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

function removeTemporaries(): void {
  for (const path of temporaries) rmSync(path, { force: true, maxRetries: 3 });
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
