import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { projectRoot, temporaryFolder } from "../support/cli";
import { EXTREMES, filesOf } from "../support/extremes";
import { capped, outputOf } from "./capped";
import { CASES } from "./cases";

test.each(CASES)("$row: $sizes", async ({ make, sizes: [within, past], words, isPassedOver }) => {
  const outputs = [await outputOf(make(within)), await outputOf(make(past))];
  const [without, having] = isPassedOver ? outputs.toReversed() : outputs;
  expect(having).toMatch(words);
  expect(without).not.toMatch(words);
  expect(outputs[0]).not.toMatch(/limit of/);
});

test("every row of docs/limits.md is tried", () => {
  const [table] = readFileSync(join(projectRoot, "docs/limits.md"), "utf8").split("\n## ");
  const others = readFileSync(join(import.meta.dirname, "others.test.ts"), "utf8").matchAll(/^test\("([^:]*):/gm);
  const tried = [...CASES.map(({ row }) => row), ...[...others].map(([, row]) => row)];
  const rows = [...table.matchAll(/^\| ([^|]*)/gm)].slice(2).map(([, row]) => row);
  expect(rows.filter((row) => !tried.some((start) => row.startsWith(start)))).toEqual([]);
});

test("below the limits, a check neither overflows nor explodes", async () => {
  const kinds = Object.keys(EXTREMES);
  // Those that are not here take a minute or all the heap only when they are far larger.
  const lengthOf = (kind: string) =>
    /^chain-of-(ext|groups|attr|subst|restrictions)|^wide-choice/.test(kind) ? 10_000 : 1_000;
  const files = kinds.flatMap((kind) =>
    Object.entries(filesOf(kind, lengthOf(kind))).map(([name, text]) => [`${kind}/${name}`, text]),
  );
  const roots = kinds.map((kind) => `${kind}/${kind.includes("wsdl") ? "a.wsdl" : "a.xml"}`);
  const { stderr } = await capped(temporaryFolder(Object.fromEntries(files)), ["check", ...roots]).ended;
  expect(stderr).toContain(`${roots.length} files checked: 0 errors, 0 warnings`);
});
