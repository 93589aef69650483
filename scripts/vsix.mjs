import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { manifest, run } from "./project.mjs";

/** Packs the built extension. package.json's `files` says what goes in. */
export function writeVsix(path, options) {
  mkdirSync(dirname(path), { recursive: true });
  const unhosted = ["--allow-missing-repository", "--no-rewrite-relative-links"];
  const flags = ["--no-dependencies", ...(manifest.repository ? [] : unhosted)];
  run(process.execPath, ["node_modules/@vscode/vsce/vsce", "package", ...flags, "--out", path], options);
}
