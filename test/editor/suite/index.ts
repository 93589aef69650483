import { readdirSync } from "node:fs";
import { join } from "node:path";
import Mocha from "mocha";

/** VS Code calls this in its extension host. */
export async function run() {
  const mocha = new Mocha({ ui: "tdd", timeout: 90_000, slow: 10_000, failZero: true });
  for (const name of readdirSync(__dirname)) if (name.endsWith(".suite.js")) mocha.addFile(join(__dirname, name));
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} failed`);
}
