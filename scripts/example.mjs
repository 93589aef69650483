import { spawn } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { bundle, root } from "./project.mjs";

export const CONTRACT = "orders.wsdl";
const PORT = 8088;
const original = join(root, "examples/orders");

/** Starts the example's service. Where its port is taken, `folder` is a copy of the example that names another. */
export async function startExample() {
  const args = [bundle, "mock", CONTRACT, "--listen", String((await isFree(PORT)) ? PORT : 0)];
  const mock = spawn(process.execPath, args, { cwd: original });
  process.once("exit", () => mock.kill());
  const url = await new Promise((resolve, reject) => {
    let log = "";
    mock.stderr.on("data", (chunk) => (log += chunk));
    createInterface({ input: mock.stdout }).once("line", resolve);
    mock.on("error", reject).on("close", () => reject(new Error(`The example service did not start.\n${log}`.trim())));
  });
  const port = Number(new URL(url).port);
  const folder = port === PORT ? original : copyFor(port);
  if (folder !== original)
    console.log(`Port ${PORT} is taken. Using a copy of the example for port ${port}: ${folder}`);
  return { url, folder, stop: () => mock.kill() };
}

function isFree(port) {
  return new Promise((resolve) => {
    const probe = createServer().on("error", () => resolve(false));
    probe.listen(port, "127.0.0.1", () => probe.close(() => resolve(true)));
  });
}

function copyFor(port) {
  const copy = mkdtempSync(join(tmpdir(), "castile-example-"));
  cpSync(original, copy, { recursive: true });
  for (const name of readdirSync(copy, { recursive: true }).filter((name) => /\.(wsdl|soap|json)$/.test(name))) {
    const path = join(copy, name);
    writeFileSync(path, readFileSync(path, "utf8").replaceAll(`:${PORT}`, `:${port}`));
  }
  return copy;
}
