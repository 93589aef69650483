import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { checkContract } from "../../server/src/workspace/check-contract";
import { castile, projectRoot } from "../support/cli";
import { corpusRoots, corpusWorkspace } from "../support/roots";
import { corpusPath, hasCorpus } from "../support/shared";
import { casesIn, judge, unpack } from "./xsts-cases";
import { MISSES, MISSES_1_1 } from "./xsts-misses";

describe.skipIf(!hasCorpus)("the W3C XML Schema test suite", () => {
  let folder: string;
  let results: Awaited<ReturnType<typeof judge>>;

  beforeAll(async () => {
    folder = unpack(corpusPath("xsts.tar.xz"), join(projectRoot, ".cache"));
    results = await judge(folder, casesIn(folder));
  });

  test("only the listed cases are missed", () => {
    const foldsCase = existsSync(join(folder, "cases.tsv"));
    const listed = Object.entries(MISSES).flatMap(([reason, names]) =>
      foldsCase && reason.includes("letter case") ? [] : names,
    );
    const missed = results.filter(({ verdict, expected }) => verdict !== expected);
    expect(results).toHaveLength(29_508);
    expect(missed.map(({ name }) => name).sort()).toEqual(listed.sort());
    expect(missed.length).toBeLessThanOrEqual(100);
  });

  test("the manual gives the figure", () => {
    const manual = readFileSync(join(projectRoot, "docs/conformance.md"), "utf8");
    const byXerces = results.filter(({ peer, expected }) => peer !== expected);
    expect(manual).toContain(`misses ${Object.values(MISSES).flat().length} of`);
    expect(manual).toContain(`misses ${byXerces.length}`);
  });

  test("one call of the command gives the same verdicts for thousands of files", async () => {
    const chosen = results.filter(
      ({ name, instance }) => name.startsWith("msData/particles") || (!instance && name.startsWith("msData/data")),
    );
    const files = new Map(
      chosen.filter(({ unhinted }) => !unhinted).map((one) => [one.instance || one.schema, one.verdict]),
    );
    // Windows limits a command line to 32,767 characters.
    const names = [...files.keys()].slice(0, process.platform === "win32" ? 400 : undefined);
    const { stdout } = await castile(["check", "--strict", "--format", "json", ...names], { cwd: folder });
    const verdicts = JSON.parse(stdout).map(({ diagnostics }) =>
      diagnostics.some(({ severity }) => severity === "error") ? "invalid" : "valid",
    );
    expect(files.size).toBeGreaterThan(2_000);
    expect(verdicts).toEqual(names.map((name) => files.get(name)));
  });
});

describe.skipIf(!hasCorpus)("the W3C XML Schema test suite for 1.1", () => {
  let folder: string;
  let results: Awaited<ReturnType<typeof judge>>;

  beforeAll(async () => {
    folder = unpack(corpusPath("xsts11.tar.xz"), join(projectRoot, ".cache"));
    results = await judge(folder, casesIn(folder), "1.1");
  });

  test("only the listed cases are missed, as the manual says", () => {
    const missed = results.filter(({ verdict, expected }) => verdict !== expected).map(({ name }) => name);
    const byPeer = results.filter(({ peer, expected }) => peer !== expected);
    const manual = readFileSync(join(projectRoot, "docs/conformance.md"), "utf8");
    expect(results).toHaveLength(1_694);
    expect(missed.sort()).toEqual(Object.values(MISSES_1_1).flat().sort());
    expect(manual).toContain(`misses ${missed.length} of the 1,694`);
    expect(manual).toContain(`xmlschema misses ${byPeer.length}`);
  });

  test("the command gives the same verdicts", async () => {
    const chosen = results.filter(({ instance }) => instance).filter((_, index) => index % 60 === 0);
    for (const { schema, instance, verdict } of chosen) {
      const { stdout } = await castile(["check", "--strict", "--xsd", "1.1", "--schema", schema, instance], {
        cwd: folder,
      });
      expect([instance, /: error\b/.test(stdout) ? "invalid" : "valid"]).toEqual([instance, verdict]);
    }
  });
});

test.skipIf(!hasCorpus)("the production contracts that are ambiguous are those that Xerces finds so", async () => {
  const rows = readFileSync(corpusPath("contracts/ROOTS.tsv"), "utf8")
    .split("\n")
    .map((row) => row.split("\t"));
  const byXerces = rows.filter((row) => row[1] === "clean" && row[7].includes("cos-nonambig")).map(([name]) => name);
  const workspace = corpusWorkspace();
  const ambiguous = [];
  for (const { name, uri } of corpusRoots("clean")) {
    if (checkContract(await workspace.contract(uri)).some(({ rule }) => rule.code === "ambiguous-content"))
      ambiguous.push(name);
    workspace.sweep();
  }
  expect(ambiguous).toEqual(byXerces);
  expect(ambiguous.length).toBeGreaterThan(0);
});
