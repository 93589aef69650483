/** The source of a regular expression for one name of a path, in which `*` and `?` are wildcards. */
export function nameMatcher(pattern: string): string {
  return pattern
    .replace(/[$()+.[\\\]^{|}]/g, "\\$&")
    .replaceAll("?", "[^/]")
    .replace(/\*+/g, "[^/]*");
}

/** As in .gitignore: `**` is any number of folders, and a pattern without a slash holds in every folder. */
export function pathMatcher(pattern: string): (path: string) => boolean {
  const names = pattern.split(/[\\/]/);
  const sources = (names.length > 1 ? names : ["**", ...names])
    .filter((name, index, all) => name !== "." && name !== "" && (name !== "**" || all[index - 1] !== "**"))
    .map((name) => (name === "**" ? "(?:[^/]+/)*" : `${nameMatcher(name)}/`));
  // Case does not count, so that a project means the same on Windows and in a Linux build.
  const whole = new RegExp(`^${sources.join("").normalize()}$`, "iu");
  return (path) => whole.test(`${path.normalize()}/`);
}
