import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { startCodeServer } from "../../scripts/code-server.mjs";
import { findProgram, isWindows } from "../../scripts/machine.mjs";
import { available } from "../support/requirements";

const executablePath = [
  process.env.CHROMIUM,
  ...["chromium", "chromium-browser", "google-chrome"].map(findProgram),
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
].find((path) => path && existsSync(path));

export const hasBrowser = available(Boolean(executablePath) && !isWindows, "Chromium or Chrome, on Linux or macOS");

/** A fresh code-server, and a blank page that can reach only loopback. Both end with the running test. */
export async function serverAndPage({ flags = [] as string[], extensions = undefined as string | undefined }) {
  const profile = mkdtempSync(join(tmpdir(), "castile-profile-"));
  onTestFinished(() => rmSync(profile, { recursive: true, force: true, maxRetries: 5 }));
  const server = await startCodeServer({ profile, extensions, flags });
  onTestFinished(server.stop);

  const args = ["--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  const browser = await chromium.launch({ executablePath, args });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
  page.setDefaultTimeout(120_000);
  return { server, page };
}
