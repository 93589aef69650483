import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

export const projectRoot = resolve(import.meta.dirname, "../..");
export const bundle = join(projectRoot, "dist/server/castile.cjs");

export interface RunOptions {
  cwd?: string;
  /** Added to this process's environment. */
  env?: Record<string, string | undefined>;
  input?: string | Uint8Array;
}

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
  /** Standard output, undecoded. */
  bytes: Buffer;
}

/** Starts a program and collects its output. Standard input stays open. */
export function start(program: string, args: readonly string[], { cwd, env }: RunOptions = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const out: Buffer[] = [];
  const err: Buffer[] = [];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => err.push(chunk));
  // A program may end without reading its input. Its status tells the rest.
  child.stdin.on("error", () => undefined);

  const ended = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => {
      const bytes = Buffer.concat(out);
      resolve({ status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
    });
  });

  /** The first `count` lines of standard output, once they are complete. */
  function lines(count = 1) {
    return new Promise<string[]>((resolve, reject) => {
      const look = () => {
        const complete = Buffer.concat(out).toString().split(/\r?\n/).slice(0, -1);
        if (complete.length < count) return;
        child.stdout.off("data", look);
        resolve(complete.slice(0, count));
      };
      child.stdout.on("data", look);
      look();
      ended.then(({ status, stderr }) => reject(new Error(`${program} ended with ${status}:\n${stderr}`)), reject);
    });
  }

  function stop() {
    child.kill();
    return ended;
  }

  return { child, ended, lines, stop };
}

/** Runs a program to its end without blocking, so that a server in the test's own process can answer it. */
export function run(program: string, args: readonly string[], options: RunOptions = {}) {
  const { child, ended } = start(program, args, options);
  child.stdin.end(options.input);
  return ended;
}

/** Runs the bundle that users get. */
export function castile(args: readonly string[], options?: RunOptions) {
  return run(process.execPath, [bundle, ...args], options);
}

/** Starts a command that keeps running, such as `mock`. The caller stops it. */
export function startCastile(args: readonly string[], options?: RunOptions) {
  return start(process.execPath, [bundle, ...args], options);
}

/** A folder with these files (path to content), removed when the running test ends. */
export function temporaryFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "castile-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  for (const [name, content] of Object.entries(files)) {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  return folder;
}
