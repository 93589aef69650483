import { readFile, stat } from "node:fs/promises";
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";
import type { SendOptions } from "../../requests/send/sender";
import { skipReasonIn } from "../../requests/send/sequence";
import { isAnswerFile } from "../../requests/syntax/answer-table";
import { withPrerequisites } from "../../workbench/request-tests";
import { writeAtomically } from "../../workspace/files";
import type { Workspace } from "../../workspace/workspace";
import { readArguments, usageFailure } from "../arguments";
import { openWorkspace } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { junitOf, type TestCase, type TestSuite } from "../junit";
import { filesNamedBy, type NamedFile } from "../paths";
import { loadRequests, newSender, SENDING_HELP, SENDING_OPTIONS, sendOptionsOf } from "../sending";
import { caseOf, TestReport } from "../test-report";
import { tlsOptionsOf } from "../tls-flags";

const OPTIONS = {
  ...SENDING_OPTIONS,
  junit: { type: "string" },
  jobs: { type: "string" },
  name: { type: "string" },
} as const;

export const help: Help = {
  usage: ["PATH..."],
  options: [
    ["--junit FILE", "Also write a JUnit XML report."],
    ["--jobs N", "Run up to N files side by side."],
    ["--name TEXT", "Run only the files and requests with this in their names, and what those need."],
    ...SENDING_HELP,
  ],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("test", args, OPTIONS);
  if (positionals.length === 0) throw usageFailure("test", "Name the request files or folders to run.");
  const options = { ...sendOptionsOf(values), tls: tlsOptionsOf(values) };
  const { junit } = values;
  if (!/^[1-9]\d{0,2}$/.test(values.jobs ?? "1"))
    throw usageFailure("test", "--jobs takes a whole number from 1 to 999.");
  const jobs = Number(values.jobs ?? 1);
  if (junit !== undefined) await refuseOtherThanReport(junit);
  const workspace = openWorkspace({ ...values, sends: true });
  const suites: TestSuite[] = [];
  const files = (await filesNamedBy(positionals, ["soap"])).filter(({ uri }) => !isAnswerFile(uri));
  if (files.length === 0) throw new Failure("Those files hold a mock's answers. Name request files.");
  const report = new TestReport(files.length);
  const running = { workspace, options, report, filter: values.name?.toLowerCase() };
  const waiting = files.entries();
  const work = async (): Promise<void> => {
    for (const [index, file] of waiting) {
      suites[index] = await runFile(running, file, index);
      if (jobs === 1) workspace.sweep();
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));
  const run = suites.filter(({ cases }) => cases.length > 0);
  if (run.length === 0)
    throw new Failure(`No file or request has ${quoted(values.name ?? "")} in its name. Check --name.`);
  console.log(`\n${report.summary}`);
  if (junit !== undefined) await writeAtomically(junit, junitOf(run), { overwrite: true });
  return report.has("error") ? EXIT.failed : report.has("failed") ? EXIT.findings : EXIT.fine;
}

/** An earlier report is replaced. `--junit *.soap` must not cost the first request file. */
async function refuseOtherThanReport(path: string): Promise<void> {
  const found = await stat(path).catch(() => undefined);
  if (!found) return;
  const text = found.isFile() ? await readFile(path, "utf8").catch(() => undefined) : undefined;
  if (text !== undefined && /^\s*(?:$|(?:<\?xml[^>]*>\s*)?<testsuites?[\s/>])/.test(text)) return;
  throw new Failure(`${path} exists, and is not a JUnit report. Give --junit another file.`);
}

interface Running {
  readonly workspace: Workspace;
  readonly options: SendOptions;
  readonly report: TestReport;
  /** In lower case. */
  readonly filter: string | undefined;
}

/** Each file starts without cookies and captures. One that cannot be read does not stop the rest. */
async function runFile(
  { workspace, options, report, filter }: Running,
  { uri, name }: NamedFile,
  index: number,
): Promise<TestSuite> {
  const suite = { name, startedAt: new Date().toISOString(), cases: [] as TestCase[] };
  const record = (testCase: TestCase): void => {
    if (suite.cases.push(testCase) === 1) report.print(index, name);
    report.record(index, testCase);
  };
  const fits = (text: string | undefined): boolean => filter === undefined || !!text?.toLowerCase().includes(filter);
  try {
    const file = await loadRequests(workspace, uri);
    const reason = file.requests.length === 0 ? skipReasonIn(file.directives) : undefined;
    if (reason !== undefined && fits(name))
      record({ name, line: 1, ms: 0, verdict: "skipped", cause: undefined, details: [reason] });
    const chosen = file.requests.filter((request) => [name, request.name, request.title?.text].some(fits));
    const requests = chosen.length < file.requests.length ? await withPrerequisites(workspace, file, chosen) : chosen;
    for await (const result of newSender().sendAll(workspace, file, requests, options)) {
      await result.dispose();
      record(caseOf(result.masked));
    }
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const { message } = error;
    record({ name, line: 1, ms: 0, verdict: "error", cause: { code: "unreadable-file", message }, details: [message] });
  }
  report.end(index);
  return suite;
}
