import { posix, resolve } from "node:path";
import { URI, Utils } from "vscode-uri";
import { percentDecoded } from "../xml/escape";

/** The scheme under which editors open the built-in vocabularies. */
export const BUILT_IN_SCHEME = "castile-builtin";

export function isRemote(uri: string): boolean {
  return /^https?:/i.test(uri);
}

export function isFile(uri: string): boolean {
  return uri.startsWith("file:");
}

/** One spelling for each document, so that URIs can be compared as strings. */
export function canonicalUri(uri: string): string {
  // RFC 8089 appendix E.3.2: a share may also be written with four slashes, or five.
  if (!isRemote(uri)) return URI.parse(uri.replace(/^file:\/{3}(?:\/|%2F)+/i, "file://")).toString();
  if (!URL.canParse(uri)) return uri;
  const url = new URL(uri);
  // A password in an address must not reach messages, the cache or generated files.
  url.hash = url.username = url.password = "";
  return url.href;
}

export function uriOfPath(path: string): string {
  return URI.file(resolve(path)).toString();
}

/** For what a user names: a URL, or a path. */
export function uriOfArgument(argument: string): string {
  return /^(?:https?|file):/i.test(argument) ? canonicalUri(argument) : uriOfPath(argument);
}

/** A file's path; any other URI as it is. */
export function pathOf(uri: string): string {
  return isFile(uri) ? URI.parse(uri).fsPath : uri;
}

export function folderOf(uri: string): string {
  return Utils.dirname(URI.parse(uri)).toString();
}

export function childOf(folder: string, name: string): string {
  return Utils.joinPath(URI.parse(folder), name).toString();
}

/** A short name for messages. */
export function fileNameOf(uri: string): string {
  const parsed = URI.parse(uri);
  return Utils.basename(parsed) + (parsed.query && `?${parsed.query}`) || uri;
}

/**
 * What a location may mean, the likeliest first. On disk it is read as a URI reference and as a plain
 * path, since authors write both, and files may have `%`, `#` or `?` in their names.
 */
export function meaningsOf(location: string, base: string): string[] {
  try {
    return readingsOf(location.trim().replaceAll("\\", "/"), base);
  } catch {
    // No URI can stand for it.
    return [];
  }
}

function readingsOf(written: string, base: string): string[] {
  const paths = [percentDecoded(written), written, percentDecoded(written.replace(/#.*/, ""))];
  if (/^[a-z]:\//i.test(written) || (written.startsWith("//") && !isRemote(base))) {
    return [...new Set(paths.map(uriOfWindowsPath))];
  }
  if (isRemote(base) || /^[a-z][\w+.-]+:/i.test(written)) {
    return URL.canParse(written, base) ? [canonicalUri(new URL(written, base).href)] : [];
  }
  if (written === "") return [base];
  const folder = Utils.dirname(URI.parse(base));
  return [...new Set(paths.map((path) => Utils.resolvePath(folder, path).toString()))];
}

/** For `C:/…` and `//host/share/…`, also after the prefix for long paths. It means the same on every system. */
export function uriOfWindowsPath(path: string): string {
  const plain = path.replace(/^\/\/[?.]\/UNC\//i, "//").replace(/^\/\/[?.]\/(?=[a-z]:)/i, "");
  const [, authority = "", rest = ""] = /^(?:\/\/([^/]*))?(.*)$/s.exec(plain) ?? [];
  return URI.from({ scheme: "file", authority, path: posix.join("/", rest) }).toString();
}

/** For comparing names as the file systems of Windows and macOS do. */
export function folded(uri: string): string {
  return percentDecoded(uri).normalize().toLowerCase();
}

/** The location that a document at `from` should write to name `to`. */
export function locationOf(to: string, from: string): string {
  const [target, source] = [URI.parse(to), URI.parse(from)];
  if (isRemote(to) || target.scheme !== source.scheme || target.authority !== source.authority) {
    return asWritten(to);
  }
  const down = target.path.split("/");
  const up = source.path.split("/").slice(0, -1);
  // No relative path leads to another drive, or to another share of the same host.
  const isOnVolume = target.authority !== "" || [down[1], up[1]].some((top) => /^[a-z]:$/i.test(top ?? ""));
  if (isOnVolume && down[1]?.toLowerCase() !== up[1]?.toLowerCase()) return asWritten(to);
  const differ = up.findIndex((segment, index) => segment !== down[index]);
  const shared = differ < 0 ? up.length : differ;
  const path = [...up.slice(shared).map(() => ".."), ...down.slice(shared)].join("/");
  return path.replace(/[%#? ]/g, encodeURIComponent);
}

/** Other tools do not take a drive's colon escaped. */
function asWritten(uri: string): string {
  return uri.replace(/^(file:\/{3}[a-z])%3A/, "$1:");
}
