// Reads files as they were at a git revision. Git runs without a shell, and gets what the user wrote only after
// `--end-of-options`, behind a commit's hash, or on its standard input.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { LIMITS, megabytes } from "../base/limits";
import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import type { Revision } from "../protocol/comparison";
import type { Host } from "./host";
import { isFile, pathOf } from "./uris";

export interface Commit {
  /** The repository's top folder. */
  readonly root: string;
  readonly hash: string;
}

/** `path` is in the repository's folder, and need not exist there today. */
export async function findCommit(path: string, revision: string): Promise<Commit> {
  const root = await rootOf(path);
  const isName = /^[^-\p{Cc}][^\p{Cc}]*$/u.test(revision);
  const args = ["rev-parse", "--verify", "--quiet", "--end-of-options", `${revision}^{commit}`];
  const hash = isName ? (await git(root, args)).output?.toString().trim() : undefined;
  if (hash && /^[\da-f]+$/.test(hash)) return { root, hash };
  throw new Failure(
    `The repository at ${root} has no revision ${quoted(revision)}. Name a branch, a tag or a commit. A shallow clone may have to fetch it first.`,
  );
}

/** What lies outside the repository, and the files that are `current`, come from the disk. */
export function hostAt({ root, hash }: Commit, disk: Host, current: readonly string[] = []): Host {
  const objectOf = (uri: string): string | undefined => {
    const path = isFile(uri) && !current.includes(uri) ? relative(root, pathOf(uri)) : "..";
    return path.split(sep)[0] === ".." || isAbsolute(path) ? undefined : `${hash}:${path.replaceAll(sep, "/")}`;
  };
  return {
    async read(uri) {
      const object = objectOf(uri);
      if (object === undefined) return disk.read(uri);
      if (/[\r\n\0]/.test(object)) return undefined;
      const { output } = await git(root, ["cat-file", "--batch", "--follow-symlinks"], `${object}\n`);
      const start = (output?.indexOf("\n") ?? 0) + 1;
      const [, size] = /^[\da-f]+ blob (\d+)\n$/.exec(output?.toString("latin1", 0, start) ?? "") ?? [];
      return size === undefined ? undefined : output?.subarray(start, start + Number(size));
    },
    async list(folder) {
      const object = objectOf(folder);
      if (object === undefined) return disk.list(folder);
      const rows = (await git(root, ["ls-tree", "-z", object])).output?.toString().split("\0") ?? [];
      return rows
        .filter(Boolean)
        .map((row) => ({ name: row.slice(row.indexOf("\t") + 1), isFolder: /^\d+ tree /.test(row) }));
    },
    ignoresCase: (uri) => disk.ignoresCase?.(uri) ?? false,
  };
}

const MOST_OFFERED = 30;

/** HEAD, the latest branches and tags, and the latest commits that changed the file. */
export async function revisionsOf(path: string): Promise<Revision[]> {
  const root = await rootOf(path);
  const refs = [
    "for-each-ref",
    `--count=${MOST_OFFERED}`,
    "--sort=-creatordate",
    "--format=%(refname:short) %(subject)",
  ];
  const log = [
    "--literal-pathspecs",
    "log",
    "--no-show-signature",
    `-${MOST_OFFERED}`,
    "--format=%h %as %s",
    "--",
    path,
  ];
  const outputs = await Promise.all([git(root, [...refs, "refs/heads", "refs/tags", "refs/remotes"]), git(root, log)]);
  const lines = outputs.flatMap(({ output }) => output?.toString().split("\n").filter(Boolean) ?? []);
  return ["HEAD The last commit", ...lines].map((line) => {
    const [name = "", ...words] = line.split(" ");
    return { name, description: words.join(" ") };
  });
}

async function rootOf(path: string): Promise<string> {
  let folder = dirname(path);
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  const { output, complaint } = await git(folder, ["rev-parse", "--show-cdup"]);
  if (output) return resolve(folder, output.toString().trim());
  const advice = /not a git repo/i.test(complaint)
    ? "Compare with a file instead."
    : `Git says ${quoted(complaint, 300)}.`;
  throw new Failure(`${path} is not in a git repository that can be read. ${advice}`);
}

/** It has no output where git refuses. */
function git(folder: string, args: readonly string[], input = ""): Promise<{ output?: Buffer; complaint: string }> {
  return new Promise((resolve, reject) => {
    // Windows looks for a program in the current folder first, so that must not be the repository.
    const options = { cwd: dirname(process.execPath), windowsHide: true, maxBuffer: LIMITS.documentBytes + 100 };
    const child = execFile(
      "git",
      ["-C", folder, ...args],
      { ...options, encoding: "buffer" },
      (error, output, errors) => {
        if (error?.code === "ERR_CHILD_PROCESS_STDIO_MAXBUFFER")
          reject(
            new Failure(`A file of that revision is past the limit of ${megabytes(LIMITS.documentBytes)} a document.`),
          );
        else if (typeof error?.code === "string")
          reject(new Failure(`Git cannot be run (${error.code}). Install it, or compare with a file instead.`));
        else resolve({ output: error ? undefined : output, complaint: errors.toString().trim() });
      },
    );
    child.stdin?.on("error", () => undefined).end(input);
  });
}
