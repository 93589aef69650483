import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { installExtension, startCodeServer } from "./code-server.mjs";
import { CONTRACT } from "./example.mjs";
import { findProgram } from "./machine.mjs";
import { root, run } from "./project.mjs";
import { writeVsix } from "./vsix.mjs";

/** Opens the running example in VS Code with the extension loaded, and returns at Ctrl+C. */
export async function openEditor({ folder, url }) {
  const desktop = findProgram("code");
  if (desktop) run(desktop, ["--new-window", `--extensionDevelopmentPath=${root}`, folder, join(folder, CONTRACT)]);
  const served = desktop ? undefined : await serveEditor(folder);
  console.log(`The example service answers at ${url}. Press Ctrl+C to stop.`);
  await new Promise((resolve) => ["SIGINT", "SIGTERM", "SIGHUP"].forEach((signal) => process.on(signal, resolve)));
  await served?.stop();
}

async function serveEditor(folder) {
  const profile = join(root, ".cache/editor");
  const vsix = join(profile, "castile.vsix");
  writeVsix(vsix, { stdio: "pipe" });
  installExtension(vsix, { profile });
  const password = randomBytes(12).toString("base64url");
  const server = await startCodeServer({ profile, password });
  console.log(`\nOpen VS Code in your browser:\n  ${server.address(folder, { openFile: join(folder, CONTRACT) })}`);
  console.log(`  Password: ${password}\n`);
  return server;
}
