import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

export const isWindows = process.platform === "win32";

/** The program's path, if it is on PATH. */
export function findProgram(name) {
  const fileNames = isWindows ? [`${name}.exe`, `${name}.cmd`] : [name];
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.flatMap((folder) => fileNames.map((file) => join(folder, file))).find(existsSync);
}

/** A place for large development tools, which all of a user's checkouts share. */
export function cacheFolder(name) {
  const caches = process.env.XDG_CACHE_HOME || (isWindows && process.env.LOCALAPPDATA) || join(homedir(), ".cache");
  return join(caches, "castile-development", name);
}
