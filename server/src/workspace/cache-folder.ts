import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** Castile's folder in the system's place for this user's caches. */
export function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  // The XDG Base Directory Specification has an empty or relative path ignored.
  const named = [XDG_CACHE_HOME, LOCALAPPDATA].find((path) => path !== undefined && isAbsolute(path));
  return join(named ?? join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache"), "castile");
}

/** Where downloads are kept. A project may move it, for instance to where its CI service saves it. */
export function defaultCacheFolder(): string {
  return process.env.CASTILE_CACHE || userCacheFolder();
}
