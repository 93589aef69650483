import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { hasChromium, launchChromium } from "../../scripts/chromium.mjs";
import { startCodeServer } from "../../scripts/code-server.mjs";
import { available } from "../support/requirements";

export const hasBrowser = available(hasChromium, "Chromium or Chrome, on Linux or macOS");

/** A fresh code-server, and a blank page that can reach only loopback. Both end with the running test. */
export async function serverAndPage({ flags = [] as string[], extensions = undefined as string | undefined }) {
  const profile = mkdtempSync(join(tmpdir(), "castile-profile-"));
  onTestFinished(() => rmSync(profile, { recursive: true, force: true, maxRetries: 5 }));
  const server = await startCodeServer({ profile, extensions, flags });
  onTestFinished(server.stop);

  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
  page.setDefaultTimeout(120_000);
  return { server, page };
}
