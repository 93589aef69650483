import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { run } from "./project.mjs";

/** Packs the built extension. package.json's `files` says what goes in. */
export function writeVsix(path, options) {
  mkdirSync(dirname(path), { recursive: true });
  const flags = ["--no-dependencies", "--allow-missing-repository", "--no-rewrite-relative-links"];
  run(process.execPath, ["node_modules/@vscode/vsce/vsce", "package", ...flags, "--out", path], options);
}
