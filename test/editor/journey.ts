import { rmSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { installExtension } from "../../scripts/code-server.mjs";
import { writeVsix } from "../../scripts/vsix.mjs";
import { projectRoot, temporaryFolder } from "../support/cli";
import { serverAndPage } from "./browser";
import { Workbench } from "./workbench";

export { hasBrowser } from "./browser";

let extensions: string | undefined;

/** Packs and installs the extension, once a run. */
function installedExtensions() {
  if (extensions) return extensions;
  const profile = join(projectRoot, "out/installed");
  const vsix = join(profile, "castile.vsix");
  rmSync(profile, { recursive: true, force: true });
  writeVsix(vsix, { stdio: "pipe" });
  installExtension(vsix, { profile });
  return (extensions = join(profile, "extensions"));
}

/** Opens VS Code, with the packed extension installed, on a new folder of these files, with the first one open. */
export async function openWorkspace(files: Record<string, string | Uint8Array>, { askForTrust = false } = {}) {
  const folder = temporaryFolder(files);
  const flags = askForTrust ? [] : ["--disable-workspace-trust"];
  const { server, page } = await serverAndPage({ flags, extensions: installedExtensions() });
  const workbench = new Workbench(page, folder, server.pid);
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") await workbench.screenshot(`failed-${task.name.replace(/\W+/g, "-")}`);
  });

  const [first] = Object.keys(files);
  await page.goto(server.address(folder, first ? { openFile: join(folder, first) } : {}));
  await (first ? workbench.editor : page.locator(".statusbar")).waitFor({ timeout: 240_000 });
  return workbench;
}
