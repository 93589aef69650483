// The shells of Windows leave wildcards to the program.
import { type Dirent, existsSync, readdirSync } from "node:fs";
import { parse, sep } from "node:path";
import { nameMatcher } from "../base/wildcards";

const SEPARATOR = sep === "/" ? "/" : /[\\/]/;

/** The paths that `*`, `?` and `**` match, in order. A URL, a file's own name, and what matches nothing stay as they are. */
export function expandWildcards(argument: string): string[] {
  if (!/[*?]/.test(argument) || /^[a-z]{2,}:/i.test(argument) || existsSync(argument)) return [argument];
  const { root } = parse(argument);
  const segments = argument.slice(root.length).split(SEPARATOR).filter(Boolean);
  const matches = [...new Set(below(root, segments))].sort();
  return matches.length > 0 ? matches : [argument];
}

/** `folder` is empty, or ends with a separator. */
function below(folder: string, [segment = "", ...rest]: readonly string[]): string[] {
  if (segment === "**" && rest.length > 0) {
    const deeper = entriesOf(folder, "*").filter((entry) => entry.isDirectory() && entry.name !== "node_modules");
    return [...below(folder, rest), ...deeper.flatMap(({ name }) => below(folder + name + sep, [segment, ...rest]))];
  }
  const names = /[*?]/.test(segment) ? entriesOf(folder, segment).map(({ name }) => name) : [segment];
  const paths = names.map((name) => folder + name);
  return rest.length > 0 ? paths.flatMap((path) => below(path + sep, rest)) : paths.filter((path) => existsSync(path));
}

/** As in a POSIX shell, a wildcard passes over names that start with a dot. */
function entriesOf(folder: string, pattern: string): Dirent[] {
  const matcher = new RegExp(
    `^${pattern.startsWith(".") ? "" : "(?!\\.)"}${nameMatcher(pattern)}$`,
    process.platform === "linux" ? "su" : "isu",
  );
  try {
    return readdirSync(folder || ".", { withFileTypes: true }).filter(({ name }) => matcher.test(name));
  } catch {
    return [];
  }
}
