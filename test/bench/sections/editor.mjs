import { copyFileSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { hasChromium, launchChromium } from "../../../scripts/chromium.mjs";
import { hasCodeServer, installExtension, startCodeServer } from "../../../scripts/code-server.mjs";
import { writeVsix } from "../../../scripts/vsix.mjs";
import { corpusPath, hasCorpus } from "../corpus.mjs";
import { percentile } from "../measure.mjs";
import { markdownTable } from "../table.mjs";

/** It has an error, by which its diagnostics are seen to arrive. */
const OPENED = "sap/aaxx.wsdl";
const MOST_RUNS = 5;

export default async function editor({ runs }) {
  if (!hasCorpus) return `Skipping the editor: there is no corpus at ${corpusPath()}.`;
  if (!hasChromium || !hasCodeServer()) return "Skipping the editor: it needs what `npm run test:editor` runs on.";
  const scratch = mkdtempSync(join(tmpdir(), "castile-bench-"));
  const samples = [];
  try {
    const vsix = join(scratch, "castile.vsix");
    writeVsix(vsix, { stdio: "pipe" });
    installExtension(vsix, { profile: scratch });
    const probedTimes = addProbes(join(scratch, "extensions"));
    for (let run = 0; run < Math.min(runs, MOST_RUNS); run++) {
      console.error("Starting VS Code…");
      const seen = await inVsCode({ profile: join(scratch, `run-${run}`), extensions: join(scratch, "extensions") });
      samples.push({ ...probedTimes(), ...seen });
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
  const median = (values) => percentile(values, 0.5).toFixed(0);
  const rows = Object.keys(samples[0]).map((name) => [name, median(samples.map((sample) => sample[name]))]);
  const method =
    `The installed .vsix in code-server, with all the corpus's contracts as the workspace and ${OPENED} open. ` +
    `Medians; cold starts: ${samples.length}.`;
  return ["## In VS Code", method, markdownTable(["Step", "Milliseconds"], rows)].join("\n\n");
}

/**
 * While VS Code starts, its window lags seconds behind the server, and its figure for an activation includes waiting
 * for other extensions. So probes in the installed copy take the times too. Gives the function that reads them.
 */
function addProbes(extensions) {
  const installed = readdirSync(extensions).find((name) => name.includes("castile"));
  const inDist = (name) => join(extensions, installed, "dist", name);
  const probe = (name) => join(import.meta.dirname, "../loaders", name);
  renameSync(inDist("extension.js"), inDist("probed.js"));
  copyFileSync(probe("activation-times.cjs"), inDist("extension.js"));
  renameSync(inDist("server/castile.cjs"), inDist("server/probed.cjs"));
  copyFileSync(probe("message-times.cjs"), inDist("server/probe.cjs"));
  writeFileSync(inDist("server/castile.cjs"), 'require("./probe.cjs"); require("./probed.cjs");');
  return () => {
    const [host, server] = ["times.json", "server/times.json"].map((name) => JSON.parse(readFileSync(inDist(name))));
    return {
      "Extension host: loading and activating Castile": host.loading + host.activating,
      "Extension host: loading its language client afterwards": host.client,
      "From the language server's start to its first diagnostics": server.diagnosed,
      "From the same to its index of the workspace": server.indexed,
    };
  };
}

async function inVsCode(folders) {
  const server = await startCodeServer({ ...folders, flags: ["--disable-workspace-trust"] });
  let browser;
  try {
    browser = await launchChromium();
    const page = await browser.newPage({ viewport: { width: 1400, height: 850 } });
    page.setDefaultTimeout(240_000);
    await page.goto(server.address(corpusPath("contracts"), { openFile: corpusPath("contracts", OPENED) }));
    return { ...(await startUp(page)), ...(await explorer(page)), ...(await activation(page)) };
  } finally {
    await browser?.close();
    await server.stop();
  }
}

/** The page's clock at the first frame that has such an element. */
async function timeOf(page, selector, text = "") {
  const seen = ([selector, text]) =>
    [...globalThis.document.querySelectorAll(selector)].some(({ textContent }) => textContent.match(text)) &&
    performance.now();
  const time = await page.waitForFunction(seen, [selector, text]).catch((cause) => {
    throw new Error(`VS Code did not show ${selector} ${text}: ${cause.message}`, { cause });
  });
  return time.jsonValue();
}

async function startUp(page) {
  const [recognised, diagnosed] = await Promise.all([
    timeOf(page, ".statusbar-item", "WSDL"),
    timeOf(page, '[id="status.problems"]', "[1-9]"),
    timeOf(page, '.sidebar .customview-tree .monaco-list-row[aria-level="1"]', "\\.wsdl"),
    page.locator(".activitybar").getByRole("tab", { name: "Castile" }).click(),
  ]);
  return {
    "From the file's language showing to its diagnostics showing, as VS Code starts": diagnosed - recognised,
  };
}

async function explorer(page) {
  const tree = page.locator(".sidebar .customview-tree .monaco-list").first();
  await tree.focus();
  await page.keyboard.type("economic");
  await tree.locator(".monaco-list-row.focused", { hasText: "economic.wsdl" }).waitFor();
  // Only the rows on the screen exist, so there must be room below it.
  for (const key of ["ArrowDown", "ArrowUp"]) for (let row = 0; row < 5; row++) await page.keyboard.press(key);
  const start = await page.evaluate(() => performance.now());
  await page.keyboard.press("ArrowRight");
  const shown = await timeOf(page, '.sidebar .monaco-list-row[aria-level="4"]');
  const count = await tree.locator('.monaco-list-row[aria-level="4"]').first().getAttribute("aria-setsize");
  return { [`Opening e-conomic's ${count} operations in the Services view, unread before`]: shown - start };
}

async function activation(page) {
  await page.setViewportSize({ width: 1400, height: 1600 });
  await page.keyboard.press("F1");
  await page.locator(".quick-input-box input").fill(">Developer: Show Running Extensions");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "Show Running Extensions" }).first().click();
  const of = async (name) => {
    const row = page.locator(".runtime-extensions-editor .monaco-list-row", { hasText: name }).first();
    return Number(/\d+/.exec(await row.locator(".activation-time", { hasText: /\d/ }).innerText())[0]);
  };
  return {
    'Activation as "Show Running Extensions" has it, with waiting for other extensions': await of("Castile"),
    "The same for VS Code's own Emmet": await of("Emmet"),
  };
}
