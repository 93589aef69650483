import { dirname } from "node:path";
import { expect, test } from "vitest";
import { bundle, run } from "../support/cli";

test.each(["engine", "check"])("V8 accepts the bytecode that the build saves for %s.js", async (name) => {
  const load = `new vm.Script(fs.readFileSync("${name}.js", "latin1"), { cachedData: fs.readFileSync("${name}.bytecode") })`;
  const { stdout } = await run(process.execPath, ["--print", `String(${load}.cachedDataRejected)`], {
    cwd: dirname(bundle),
  });
  expect(stdout.trim()).toBe("false");
});
