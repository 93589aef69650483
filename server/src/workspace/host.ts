// The disk, as far as the workspace reads it.

import { existsSync, promises, readFileSync, type Stats, statSync } from "node:fs";
import { LIMITS, megabytes } from "../base/limits";
import { Failure } from "../base/problem";
import { childOf, isFile, pathOf } from "./uris";

export interface FolderEntry {
  readonly name: string;
  readonly isFolder: boolean;
}

/** All that the workspace reads from disk passes here, so that tests can run in memory. */
export interface Host {
  /** Undefined where there is no such file. Fails where there is one that cannot be read. */
  read(uri: string): Promise<Uint8Array | undefined>;
  /** Empty where there is no such folder. */
  list(folder: string): Promise<FolderEntry[]>;
  /** Whether the file also answers to its name in other letter case. */
  ignoresCase?(uri: string): Promise<boolean> | boolean;
}

const ABSENT = new Set(["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ELOOP", "EINVAL", "ERR_INVALID_ARG_VALUE"]);

/** The two calls that read a file, blocking or not. */
interface FileCalls {
  readonly stat: (path: string) => Stats | Promise<Stats>;
  readonly readFile: (path: string) => Uint8Array | Promise<Uint8Array>;
}

async function readWith({ stat, readFile }: FileCalls, uri: string): Promise<Uint8Array | undefined> {
  if (!isFile(uri)) return undefined;
  const path = pathOf(uri);
  try {
    const facts = await stat(path);
    // A device or a pipe might never end.
    if (!facts.isFile()) throw new Failure(`${path} is not a file. Name a file instead.`);
    if (facts.size > LIMITS.documentBytes) {
      throw new Failure(`${path} is past the limit of ${megabytes(LIMITS.documentBytes)} a document. Split it.`);
    }
    return await readFile(path);
  } catch (error) {
    if (error instanceof Failure) throw error;
    const { code = "" } = error as NodeJS.ErrnoException;
    if (ABSENT.has(code)) return undefined;
    // Desktop VS Code has a list of its own.
    const advice =
      code === "ERR_UNC_HOST_NOT_ALLOWED"
        ? "Add its host to the setting security.allowedUNCHosts, and restart VS Code."
        : "Check its permissions.";
    throw new Failure(`${path} cannot be read (${code}). ${advice}`, { cause: error });
  }
}

function inOtherCase(uri: string): string {
  return pathOf(uri).replace(/[^\\/]*$/, (name) =>
    name.replace(/[a-z]/gi, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase())),
  );
}

export const disk: Host = {
  read: (uri) => readWith(promises, uri),
  ignoresCase: (uri) => promises.stat(inOtherCase(uri)).then(Boolean, () => false),

  async list(folder) {
    const entries = isFile(folder)
      ? await promises.readdir(pathOf(folder), { withFileTypes: true }).catch(() => [])
      : [];
    return entries.map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }));
  },
};

/** For a command with nothing else to do meanwhile. It saves waiting for a thread to read each file. */
export const blockingDisk: Host = {
  ...disk,
  read: (uri) => readWith({ stat: statSync, readFile: readFileSync }, uri),
  ignoresCase: (uri) => existsSync(inOtherCase(uri)),
};

/** The files below a folder whose names match, in order. Hidden folders, `node_modules` and what a Mac leaves in a zip are passed over. */
export async function filesBelow(host: Host, folder: string, names: RegExp): Promise<string[]> {
  const files: string[] = [];
  const folders = [folder];
  for (const current of folders) {
    for (const { name, isFolder } of await host.list(current)) {
      if (!isFolder && names.test(name) && !name.startsWith("._")) files.push(childOf(current, name));
      if (isFolder && !/^\.|^(?:node_modules|__MACOSX)$/.test(name)) folders.push(childOf(current, name));
    }
  }
  return files.sort();
}
