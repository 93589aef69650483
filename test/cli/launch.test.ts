import { dirname } from "node:path";
import { expect, test } from "vitest";
import { bundle, run } from "../support/cli";

test("V8 accepts the bytecode that the build saves", async () => {
  const load = `new vm.Script(fs.readFileSync("engine.js", "latin1"), { cachedData: fs.readFileSync("engine.bytecode") })`;
  const { stdout } = await run(process.execPath, ["--print", `String(${load}.cachedDataRejected)`], {
    cwd: dirname(bundle),
  });
  expect(stdout.trim()).toBe("false");
});
