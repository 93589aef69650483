import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import { findProgram, isWindows } from "./machine.mjs";

const executablePath = [
  process.env.CHROMIUM,
  ...["chromium", "chromium-browser", "google-chrome"].map(findProgram),
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
].find((path) => path && existsSync(path));

/** code-server, which the browser is for, does not run on Windows. */
export const hasChromium = Boolean(executablePath) && !isWindows;

/** A browser that can reach only loopback. */
export function launchChromium() {
  const args = ["--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
  return chromium.launch({ executablePath, args });
}
