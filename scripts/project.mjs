// These scripts run on a fresh clone, so they import only Node's own modules until `ensureDependencies` has run.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { isWindows } from "./machine.mjs";

export const root = join(import.meta.dirname, "..");
export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
export const bundle = join(root, "dist/server/castile.cjs");

/** Runs a script's work, and reports a failure as one message with no stack. */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}

/** Runs a program to its end. Returns its standard output, if that is piped. */
export function run(program, args, options = {}) {
  // Windows starts .cmd files only through its shell, which takes the words as one line.
  const needsShell = isWindows && !program.toLowerCase().endsWith(".exe");
  const quote = (word) => (needsShell && /[\s&|<>^()]/.test(word) ? `"${word}"` : word);
  const settings = { cwd: root, stdio: "inherit", encoding: "utf8", shell: needsShell, ...options };
  const { status, error, stdout, stderr } = spawnSync(quote(program), args.map(quote), settings);
  if (status === 0) return stdout;
  throw new Error(
    `\`${[program, ...args].join(" ")}\` failed: ${error?.message ?? `status ${status}`}\n${stderr ?? ""}`.trim(),
  );
}

export function npm(args, options) {
  // A surrounding `npm install --global` hands its settings down through the environment.
  return run("npm", [...args, "--global=false", "--no-audit", "--no-fund"], options);
}

/** Installs into a clone that has no node_modules. One that is there is never touched. */
export function ensureDependencies() {
  const modules = join(root, "node_modules");
  if (!existsSync(modules)) {
    console.error("Installing dependencies…");
    npm(["ci", "--include=dev", "--include=optional", "--ignore-scripts"], {
      stdio: ["ignore", process.stderr, "inherit"],
    });
  }
  const missing = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).filter(
    (name) => !existsSync(join(modules, name)),
  );
  if (missing.length > 0) throw new Error(`node_modules lacks ${missing.join(", ")}. Run \`npm ci\`.`);
}

export function build() {
  ensureDependencies();
  run(process.execPath, ["esbuild.mjs"]);
}
