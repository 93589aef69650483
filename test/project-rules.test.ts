import { join } from "node:path";
import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import { rules } from "../scripts/eslint-layers.mjs";
import { projectRoot } from "./support/cli";
import { accountFor } from "./support/skips";

describe("the layering rules", () => {
  const config = {
    files: ["**/*.ts"],
    plugins: { castile: { rules } },
    rules: { "castile/layers": 2, "castile/no-circles": 2 },
  };
  const lint = (file: string, code: string) =>
    new Linter({ cwd: projectRoot }).verify(code, config, join(projectRoot, file)).map(({ message }) => message);

  test.each([
    ["server/src/http/a.ts", 'import { a } from "../security/steps";', "only the layers before it"],
    ["server/src/http/a.ts", 'await import("../security/steps");', "only the layers before it"],
    ["server/src/protocol/a.ts", 'export * from "../features/hover";', "only the layers before it"],
    ["server/src/xsd/a.ts", 'await import("node:fs/promises");', "does no I/O"],
    ["server/src/utils/a.ts", 'import "node:path";', "is not a layer"],
    ["client/src/a.ts", 'import "../../server/src/base/lines";', "knows only protocol/"],
    ["server/src/cli/help.ts", 'await import("./command-table");', "circle: command-table.ts → help.ts"],
  ])("refuse %s: %s", (file, code, words) => expect(lint(file, code)).toEqual([expect.stringContaining(words)]));

  test("allow what points up the list", () =>
    expect(lint("server/src/security/a.ts", 'await import("../keys/identity");')).toEqual([]));
});

test("in CI, a skip counts only with a reason that holds", () => {
  const excuses = [
    { tests: /a/, holds: true, reason: "no a" },
    { tests: /b/, holds: false, reason: "no b" },
  ];
  expect(accountFor(["a1", "a2"], excuses)).toEqual({ lines: ["2 tests were skipped: no a."], isExcused: true });
  expect(accountFor(["a1", "b1"], excuses).isExcused).toBe(false);
});
