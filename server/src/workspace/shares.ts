// Windows signs the user in to whatever host a path such as \\host\share names. So a file's text alone must never
// lead to one: the user has to have chosen that host.
import { Failure } from "../base/problem";
import type { Host } from "./host";
import { isFile, pathOf } from "./uris";

/** Stands for every host. */
export const ANY_HOST = "*";

/** The host of a file on a share, in lower case. Undefined for any other URI. */
export function shareHostOf(uri: string): string | undefined {
  if (!isFile(uri) || /^file:\/{3}\w/.test(uri)) return undefined;
  return /^[\\/](?:[\\/]+|(?=\?\?[\\/]))([^\\/]+)/.exec(pathOf(uri))?.[1]?.toLowerCase();
}

/** The same disk, as far as `reaches` allows. */
export function guarded(host: Host, reaches: (uri: string) => boolean): Host {
  return {
    read: (uri) => (reaches(uri) ? host.read(uri) : Promise.reject(shareRefusal(uri))),
    list: async (folder) => (reaches(folder) ? host.list(folder) : []),
    ignoresCase: async (uri) => reaches(uri) && ((await host.ignoresCase?.(uri)) ?? false),
  };
}

export function shareRefusal(uri: string): Failure {
  const host = shareHostOf(uri);
  return new Failure(
    `${pathOf(uri)} is on another computer, and reading it would sign you in there. If you trust "${host}", ` +
      "add it to the setting castile.shares in an editor, or to the variable CASTILE_SHARES for a command.",
  );
}
