import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { importFile } from "../../server/src/importers/import-file";
import { verdictsAgainstMock } from "../importers/running";
import { castile, temporaryFolder } from "../support/cli";
import { corpusPath, hasCorpus } from "../support/shared";

function rowsOf(table: string) {
  const [names, ...rows] = readFileSync(corpusPath("projects", table), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split("\t"));
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, at === 0 ? row[at] : Number(row[at])])));
}

async function importInto(out: string, path: string) {
  const { paths } = await importFile(corpusPath("projects", path), out);
  const count = (file: RegExp, line: RegExp) =>
    paths.filter((one) => file.test(one)).flatMap((one) => readFileSync(one, "utf8").match(line) ?? []).length;
  return {
    requests: count(/(?<!\.mock)\.soap$/, /^### /gm),
    answers: count(/\.mock\.soap$/, /^### /gm),
    expectations: count(/\.soap$/, /^# @expect (?!answer)/gm),
  };
}

/** Read from each project: its mock's contract, and what its tests get from that mock. */
const PREDICTED = {
  // The other case waits for a call back.
  "Quote-SOAP-Async-soapui-project.xml": ["quote_v1", "ok", "skip"],
  // Its suite has a script.
  "SOAPDBMock-Reporting-soapui-project.xml": ["Invoice_v2", "skip", "skip", "skip"],
  // A script fills the answer from a database, so the values stay empty.
  "SOAPMock-soapui-project.xml": ["Invoice_v2", "FAIL"],
  "order-soapui-project.xml": ["order", "ok"],
  // It expects one attribute to be both 7 and 3.
  "spellservice-soapui-project.xml": ["spellservice", "FAIL"],
  "GetDrivers-soapui-project.xml": ["GetDrivers", "ok"],
  "HelloService-random-soapui-project.xml": ["HelloService", "ok"],
  "HelloService-soapui-project.xml": ["HelloService", "ok", "ok", "ok"],
  "message-content-assertion-project.xml": ["basic", "ok"],
  "timeservice-soapui-project.xml": ["timeservice", "ok", "ok"],
};

describe.skipIf(!hasCorpus)("real projects", () => {
  test("all import whole, and the check finds only what was wrong in them", async () => {
    const home = temporaryFolder();
    let [assertions, expectations] = [0, 0];
    for (const [index, row] of [...rowsOf("SOAPUI.tsv"), ...rowsOf("POSTMAN.tsv")].entries()) {
      const found = await importInto(join(home, String(index)), row.path);
      expect.soft(found.requests, row.path).toBeGreaterThanOrEqual(row.requests + (row.request_steps ?? 0));
      expect.soft(found.answers, row.path).toBeGreaterThanOrEqual(row.mock_responses ?? 0);
      assertions += row.assertions_on_request_steps ?? 0;
      expectations += Math.min(found.expectations, row.assertions_on_request_steps ?? 0);
    }
    console.log(`${expectations} of ${assertions} assertions are expectations.`);
    expect(expectations / assertions).toBeGreaterThanOrEqual(0.85);
    const { stdout } = await castile(["check", "."], { cwd: home });
    const codes = new Set([...stdout.matchAll(/\.soap:\d+:\d+: error: .* \[([\w-]+)\]$/gm)].map(([, code]) => code));
    // All are about the messages that the projects' authors wrote, none about a directive, a variable or a path.
    expect([...codes].sort()).toEqual([
      "ill-formed-xml",
      "invalid-value",
      "missing-element",
      "undeclared-prefix",
      "unexpected-element",
      "unexpected-text",
      "wrong-content-type",
      "wrong-namespace",
    ]);
  }, 300_000);

  test.each(Object.entries(PREDICTED))("the tests of %s get their verdicts from its mock", async (name, prediction) => {
    const [contract, ...marks] = prediction;
    const out = temporaryFolder();
    await importInto(out, rowsOf("SOAPUI.tsv").find(({ path }) => basename(path) === name).path);
    const { verdicts, stdout } = await verdictsAgainstMock(out, [`contracts/${contract}.wsdl`]);
    expect(
      verdicts.map((verdict) => verdict.split(" ")[0]),
      stdout,
    ).toEqual(marks);
  });
});
