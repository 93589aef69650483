import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { manifest, root, run } from "./project.mjs";

/** Packs the built extension. package.json's `files` says what goes in. */
export function writeVsix(path, options) {
  mkdirSync(dirname(path), { recursive: true });
  const flags = ["--no-dependencies", ...(manifest.repository ? [] : unhosted())];
  run(process.execPath, ["node_modules/@vscode/vsce/vsce", "package", ...flags, "--out", path], options);
}

function unhosted() {
  writeFileSync(join(root, "dist/page.md"), extensionPage(readFileSync(join(root, "README.md"), "utf8")));
  return ["--allow-missing-repository", "--readme-path", "dist/page.md"];
}

/** VS Code shows only pictures and links that have an https address, and without a repository ours have none. */
export function extensionPage(readme) {
  return readme.replace(/^!\[.*\]\((?!https:).*\)\n+/gm, "").replace(/\[([^\]]*)\]\((?!https:)[^)]*\)/g, "$1");
}
