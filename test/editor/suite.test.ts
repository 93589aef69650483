import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { downloadAndUnzipVSCode, runTests } from "@vscode/test-electron";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { hasCodeServer } from "../../scripts/code-server.mjs";
import { cacheFolder } from "../../scripts/machine.mjs";
import { projectRoot, temporaryFolder } from "../support/cli";

const sources = join(import.meta.dirname, "suite");
const compiled = join(projectRoot, "out/suite");
const entry = join(compiled, "index.js");
const workbenchNoise =
  /^(Ignoring fetching|Creat(ing a socket|ion of workbench)|Resolv\w+ connection|Canceled: |Timed out waiting for authentication|\[(AccountPolicyGate|AgentHost|Service Worker|reconnection-grace))/;

test("the suite passes inside VS Code", async ({ skip }) => {
  await compileSuite(process.env.SUITE ?? "");
  const workspace = temporaryFolder();
  cpSync(join(projectRoot, "examples"), workspace, { recursive: true });
  const desktop = await desktopVsCode();
  if (!desktop && !(await import("./browser")).hasBrowser) skip();
  expect(await (desktop ? runOnDesktop(desktop, workspace) : runInCodeServer(workspace))).toBe(0);
});

async function compileSuite(prefix: string) {
  const files = readdirSync(sources).filter((name) => name.endsWith(".suite.ts") && name.startsWith(prefix));
  if (files.length === 0) throw new Error(`No file in test/editor/suite starts with "${prefix}".`);
  rmSync(compiled, { recursive: true, force: true });
  const entryPoints = ["index.ts", ...files].map((name) => join(sources, name));
  await build({ entryPoints, outdir: compiled, bundle: true, platform: "node", packages: "external" });
}

/** CASTILE_VSCODE names a version, such as "stable", that must be used. */
async function desktopVsCode() {
  const version = process.env.CASTILE_VSCODE;
  if (version) return downloadAndUnzipVSCode({ version, cachePath: cacheFolder("vscode") });
  const hasDisplay = process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (process.env.CI === "true" || hasCodeServer() || !hasDisplay) return undefined;
  return downloadAndUnzipVSCode({ cachePath: cacheFolder("vscode") }).catch((error) => {
    console.warn(`Using code-server, because VS Code could not be downloaded: ${error.message}`);
  });
}

function runOnDesktop(vscodeExecutablePath: string, workspace: string) {
  const launchArgs = [workspace, "--disable-extensions", `--user-data-dir=${temporaryFolder()}`];
  return runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: projectRoot,
    extensionTestsPath: entry,
    launchArgs,
  });
}

async function runInCodeServer(workspace: string) {
  // Without the smoke test driver, VS Code ignores the two paths below.
  const flags = ["--disable-workspace-trust", "--vscode-option", "enable-smoke-test-driver"];
  const { server, page } = await (await import("./browser")).serverAndPage({ flags });
  let finish: (status: number) => void;
  const finished = new Promise<number>((resolve) => (finish = resolve));
  await page.exposeFunction("codeAutomationExit", finish);
  await page.exposeFunction("codeAutomationLog", (_level: string, args: string[]) => {
    if (!workbenchNoise.test(args[0])) console.log(...args);
  });
  await page.goto(server.address(workspace, { extensionDevelopmentPath: projectRoot, extensionTestsPath: entry }));
  return finished;
}
