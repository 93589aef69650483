// A Vitest reporter for CI, where a skipped test fails the run unless it is listed here with its reason.
import { relative, sep } from "node:path";
import type { Reporter, TestModule } from "vitest/node";
import { corpusFolder, hasCorpus } from "./corpus-folder";

interface Excuse {
  /** Matches "FILE > SUITE > TEST". */
  tests: RegExp;
  holds: boolean;
  reason: string;
}

const EXCUSES: Excuse[] = [
  {
    tests: /^test\/corpus\/|^test\/editor\/journeys\/(?:editing|xml-files)\.|\bcorpus\b/,
    holds: !hasCorpus,
    reason: `they read other people's files, which are no part of the project, and there are none at ${corpusFolder}`,
  },
  {
    tests: /could be left behind|^test\/cli\/send\.|^test\/requests\/send\/curl\./,
    holds: process.platform === "win32",
    reason: "they need POSIX signals, a POSIX shell, or deleting an open file",
  },
  {
    tests: /the distribution's bundle/,
    holds: process.platform !== "linux",
    reason: "only Linux keeps its certificate authorities in that file",
  },
];

export function accountFor(skipped: string[], excuses = EXCUSES) {
  const groups = new Map<string | undefined, string[]>();
  for (const name of skipped) {
    const reason = excuses.find(({ tests, holds }) => holds && tests.test(name))?.reason;
    groups.set(reason, [...(groups.get(reason) ?? []), name]);
  }
  const lines = [...groups].map(([reason, names]) =>
    reason
      ? `${names.length} tests were skipped: ${reason}.`
      : `These were skipped, and test/support/skips.ts gives no reason:\n  ${names.join("\n  ")}`,
  );
  return { lines, isExcused: !groups.has(undefined) };
}

export default class SkipReporter implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    const skipped = modules
      .filter(({ project }) => !project.globalConfig.testNamePattern)
      .flatMap(({ moduleId, project, children }) => {
        const file = relative(project.config.root, moduleId).replaceAll(sep, "/");
        return [...children.allTests("skipped")].map(({ fullName }) => `${file} > ${fullName}`);
      });
    const { lines, isExcused } = accountFor(skipped);
    for (const line of lines) console.log(line);
    if (!isExcused) process.exitCode = 1;
  }
}
