import { readFile, stat } from "node:fs/promises";
import { Failure } from "../../base/problem";
import { counted } from "../../base/wording";
import type { Outcome } from "../../requests/send/outcome";
import type { SendOptions } from "../../requests/send/sender";
import { isAnswerFile } from "../../requests/syntax/answer-table";
import { writeAtomically } from "../../workspace/files";
import type { Workspace } from "../../workspace/workspace";
import { readArguments, usageFailure } from "../arguments";
import { openWorkspace } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { junitOf, type TestCase, type TestSuite } from "../junit";
import { diagnosticLine, printable } from "../output";
import { filesNamedBy, type NamedFile } from "../paths";
import { displayed, loadRequests, newSender, SENDING_HELP, SENDING_OPTIONS, sendOptionsOf } from "../sending";
import { tlsOptionsOf } from "../tls-flags";

const OPTIONS = { ...SENDING_OPTIONS, junit: { type: "string" } } as const;

export const help: Help = {
  usage: ["PATH..."],
  options: [["--junit FILE", "Also write a JUnit XML report."], ...SENDING_HELP],
};

const MARKS = { passed: "ok   ", failed: "FAIL ", error: "ERROR" };

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("test", args, OPTIONS);
  if (positionals.length === 0) throw usageFailure("test", "Name the request files or folders to run.");
  const options = { ...sendOptionsOf(values), tls: tlsOptionsOf(values) };
  const { junit } = values;
  if (junit !== undefined) await refuseOtherThanReport(junit);
  const workspace = openWorkspace({ ...values, sends: true });
  const suites: TestSuite[] = [];
  const files = (await filesNamedBy(positionals, ["soap"])).filter(({ uri }) => !isAnswerFile(uri));
  if (files.length === 0) throw new Failure("Those files hold a mock's answers. Name request files.");
  for (const file of files) {
    suites.push(await runFile(workspace, file, options));
    workspace.sweep();
  }
  const cases = suites.flatMap((suite) => suite.cases);
  const count = (wanted: TestCase["verdict"]): number => cases.filter(({ verdict }) => verdict === wanted).length;
  const errors = count("error") > 0 ? `, ${count("error")} could not be run` : "";
  console.log(`\n${counted(cases.length, "request")}: ${count("passed")} passed, ${count("failed")} failed${errors}.`);
  if (junit !== undefined) await writeAtomically(junit, junitOf(suites), { overwrite: true });
  return count("error") > 0 ? EXIT.failed : count("failed") > 0 ? EXIT.findings : EXIT.fine;
}

/** An earlier report is replaced. `--junit *.soap` must not cost the first request file. */
async function refuseOtherThanReport(path: string): Promise<void> {
  const found = await stat(path).catch(() => undefined);
  if (!found) return;
  const text = found.isFile() ? await readFile(path, "utf8").catch(() => undefined) : undefined;
  if (text !== undefined && /^\s*(?:$|(?:<\?xml[^>]*>\s*)?<testsuites?[\s/>])/.test(text)) return;
  throw new Failure(`${path} exists, and is not a JUnit report. Give --junit another file.`);
}

/** Each file starts without cookies and captures. One that cannot be read does not stop the rest. */
async function runFile(workspace: Workspace, { uri, name }: NamedFile, options: SendOptions): Promise<TestSuite> {
  const suite = { name, startedAt: new Date().toISOString(), cases: [] as TestCase[] };
  const record = (testCase: TestCase): void => {
    suite.cases.push(testCase);
    const head = `  ${MARKS[testCase.verdict]} ${testCase.name}${testCase.verdict === "error" ? "" : ` (${testCase.ms} ms)`}`;
    console.log(printable([head, ...testCase.details.map((line) => `        ${line}`)].join("\n")));
  };
  console.log(printable(name));
  try {
    const file = await loadRequests(workspace, uri);
    for await (const result of newSender().sendAll(workspace, file, file.requests, options)) {
      await result.dispose();
      record(caseOf(result.masked));
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { message } = error;
    record({ name, line: 1, ms: 0, verdict: "error", cause: { code: "unreadable-file", message }, details: [message] });
  }
  return suite;
}

function caseOf({ label, line, ms, verdict, diagnostics, expectations, response }: Outcome): TestCase {
  const shown = displayed(diagnostics).filter(({ severity }) => severity === "error" || severity === "warning");
  const details = shown.flatMap((diagnostic) => {
    const failed = diagnostic.code === "failed-expectation" && expectations.find((one) => one.line === diagnostic.line);
    if (!failed) return diagnosticLine(diagnostic);
    return [
      `${diagnostic.file}:${failed.line}: @expect ${failed.text}`,
      `  expected: ${failed.expected}`,
      `  actual:   ${failed.actual}`,
    ];
  });
  const cause = shown.find(({ code }) => code === "send-failed") ?? shown.find(({ severity }) => severity === "error");
  return {
    name: label,
    line,
    ms,
    verdict,
    cause,
    details,
    response: verdict === "passed" ? undefined : response?.body.slice(0, 10_000),
  };
}
