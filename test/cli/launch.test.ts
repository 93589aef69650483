import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { CodeCache } from "../../server/src/cli/code-cache";
import { bundle, run, temporaryFolder } from "../support/cli";

const SCHEMA = '<schema xmlns="http://www.w3.org/2001/XMLSchema"/>';
/** Prints what V8 made of the bytecode that it was given. */
const SPY = `const vm = require("node:vm");
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    console.log(options.cachedData ? (this.cachedDataRejected ? "refused" : "accepted") : "none");
  }
};`;

function cacheIn(folder: string) {
  vi.stubEnv("XDG_CACHE_HOME", folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  return () => CodeCache.for(join(folder, "engine.js"), "send")!;
}

test("the package holds no bytecode", () => {
  expect(readdirSync(dirname(bundle)).filter((name) => !/\.(c?js|json|map)$/.test(name))).toEqual([]);
});

test("V8 accepts the bytecode of an earlier check, until the bundle changes", async () => {
  const cwd = temporaryFolder({ "a.xsd": SCHEMA, "spy.cjs": SPY });
  cpSync(dirname(bundle), join(cwd, "server"), { recursive: true });
  const check = async () => {
    const args = ["--require", "./spy.cjs", "server/castile.cjs", "check", "a.xsd"];
    return (await run(process.execPath, args, { cwd, env: { XDG_CACHE_HOME: cwd } })).stdout.trim();
  };
  expect([await check(), await check()]).toEqual(["none", "accepted"]);
  // V8 itself compares only the length.
  const engine = join(cwd, "server/check.js");
  writeFileSync(engine, readFileSync(engine, "latin1").replace("checked", "CHECKED"));
  expect(await check()).toBe("none");
});

test.each([
  ["versions", { ...process.versions, node: "20.0.0" }],
  ["versions", { ...process.versions, electron: "29.4.0" }],
  ["arch", "mips"],
  ["platform", "aix"],
])("bytecode is not given to a runtime with other %s", (property, value) => {
  const cache = cacheIn(temporaryFolder({ "engine.js": "" }));
  cache().update(() => Buffer.from("code"));
  expect(String(cache().read())).toBe("code");
  const own = Object.getOwnPropertyDescriptor(process, property)!;
  Object.defineProperty(process, property, { ...own, value });
  const other = cache();
  Object.defineProperty(process, property, own);
  expect(other.read()).toBeUndefined();
});

test("an entry that is damaged anywhere gives the right bytecode or none", () => {
  const folder = temporaryFolder({ "engine.js": "" });
  const cache = cacheIn(folder);
  const code = "bytecode".repeat(500);
  cache().update(() => Buffer.from(code));
  const path = join(folder, "castile/code", readdirSync(join(folder, "castile/code"))[0]);
  const sound = readFileSync(path);
  fc.assert(
    fc.property(fc.nat(sound.length - 1), fc.boolean(), (at, isCut) => {
      writeFileSync(path, isCut ? sound.subarray(0, at) : sound.map((byte, index) => (index === at ? ~byte : byte)));
      expect(cache().read()?.toString() ?? code).toBe(code);
    }),
  );
});

test("a cache that cannot be written costs no bytecode and no error", () => {
  const cache = cacheIn(temporaryFolder({ "engine.js": "", castile: "a file in the way" }));
  const bytecode = vi.fn();
  cache().update(bytecode);
  expect([bytecode.mock.calls, cache().read()]).toEqual([[], undefined]);
});
