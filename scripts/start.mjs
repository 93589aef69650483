import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CONTRACT, startExample } from "./example.mjs";
import { openEditor } from "./open-editor.mjs";
import { build, bundle, main, run } from "./project.mjs";

await main(async () => {
  build();
  const example = await startExample();
  try {
    console.log(`The example service is a mock of ${CONTRACT}, at ${example.url}`);
    showMainJob(join(example.folder, CONTRACT));
    if (process.stdin.isTTY && process.stdout.isTTY) await openEditor(example);
    else console.log("\nTo do the same in VS Code, run: npm run editor");
  } finally {
    example.stop();
  }
});

function showMainJob(contract) {
  const cwd = mkdtempSync(join(tmpdir(), "castile-"));
  const step = (title, args, stdout = "inherit") => {
    console.log(`\n${title}\n$ castile ${args.map((arg) => (arg === contract ? CONTRACT : arg)).join(" ")}`);
    return run(process.execPath, [bundle, ...args], { cwd, stdio: ["ignore", stdout, "inherit"] });
  };
  try {
    step("1. Check the contract", ["check", contract]);
    const request = step("2. Generate a request, here saved as order.soap", ["sample", contract, "placeOrder"], "pipe");
    console.log(request.trimEnd());
    writeFileSync(join(cwd, "order.soap"), request);
    step("3. Send it, and read the response", ["send", "order.soap"]);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
