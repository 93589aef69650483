// Usage: test.mjs SUITE [VITEST ARGUMENT...]
import { spawnSync } from "node:child_process";
import { ensureDependencies, main, root } from "./project.mjs";

await main(() => {
  ensureDependencies();
  const args = ["node_modules/vitest/vitest.mjs", "run", "--project", ...process.argv.slice(2)];
  process.exitCode = spawnSync(process.execPath, args, { cwd: root, stdio: "inherit" }).status ?? 1;
});
