import { nearestName } from "../../base/nearest";
import { Failure, unlessFailure } from "../../base/problem";
import { spanAt } from "../../base/spans";
import { counted } from "../../base/wording";
import { problemsOf } from "../../features/diagnostics";
import { subjectOf } from "../../features/subject";
import { type Diagnostic, diagnosticsOf } from "../../workspace/diagnostics";
import { blockingDisk } from "../../workspace/host";
import type { Project } from "../../workspace/project";
import { workspaceProblem } from "../../workspace/rules";
import { isRemote } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { formatOf, readArguments, usageFailure } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, type ContractValues, openWorkspace, withFetching } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { diagnosticLine, displayName, printable, printJson } from "../output";
import { filesNamedBy, type NamedFile } from "../paths";
import { outermostFirst, SharedChecks } from "../shared-checks";
import { tuneForShortRun } from "../tuning";

export interface CheckResult {
  readonly file: string;
  readonly diagnostics: readonly Diagnostic[];
}

const OPTIONS = {
  ...CONTRACT_OPTIONS,
  strict: { type: "boolean" },
  format: { type: "string" },
  schema: { type: "string" },
} as const;

export const help: Help = {
  usage: ["PATH..."],
  options: [
    ["--strict", "Make every violation of a specification an error."],
    ["--format text|json|sarif", "How to print the diagnostics."],
    ["--schema FILE", "The schema, or the WSDL, to validate XML files and envelopes by. It wins over their own hints."],
    ...CONTRACT_HELP,
  ],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("check", args, OPTIONS);
  const format = formatOf(values.format, "text", "json", "sarif");
  if (positionals.length === 0) throw usageFailure("check", "Name the files or folders to check.");

  tuneForShortRun();
  const workspace = openWorkspace(values, blockingDisk);
  const projects = new Set<Project>();
  const extensions = ["wsdl", "xsd", "soap", ...(values.schema === undefined ? [] : ["xml"])];
  // A project file that cannot be used is reported with the XML file, which it may bind.
  const isBound = (uri: string): Promise<boolean> => workspace.projects.schemaOf(uri).then(Boolean, () => true);
  const files = await filesNamedBy(positionals, extensions, isBound);
  const shared = new SharedChecks(new Set(files.map(({ uri }) => uri)));
  const found = new Map<NamedFile, Diagnostic[]>();
  for (const file of await outermostFirst(files, blockingDisk)) {
    found.set(file, await check(file, workspace, values, shared, format === "sarif"));
    const project = await workspace.projects.of(file.uri).catch(unlessFailure);
    if (project) projects.add(project);
    // Each file is a root of its own, whatever imported it earlier.
    workspace.index.clear();
    workspace.sweep();
  }

  for (const project of projects) await warnOfUnknownRules(project);

  const results = files.map((file): CheckResult => ({ file: file.name, diagnostics: found.get(file) ?? [] }));
  const all = results.flatMap(({ diagnostics }) => diagnostics);
  if (format === "json") printJson(results);
  else if (format === "sarif") printJson((await import("../sarif")).sarifOf(all));
  else printText(all, results.length);
  if (all.some(({ code }) => code === "unreadable-file")) return EXIT.failed;
  return all.some(({ severity }) => severity === "error") ? EXIT.findings : EXIT.fine;
}

async function check(
  file: NamedFile,
  workspace: Workspace,
  values: ContractValues,
  shared: SharedChecks,
  isSarif: boolean,
): Promise<Diagnostic[]> {
  const { uri, name } = file;
  const nameOf = (source: string): string => (source === uri ? name : displayName(source));
  try {
    const strictness = await workspace.strictnessFor(uri);
    const project = await workspace.projects.of(uri);
    const known = shared.take(uri, project);
    if (known) return diagnosticsOf(known, strictness, nameOf);
    const problems = await withFetching(file.argument, values, async (fetching) => {
      const root = isRemote(uri) ? (await workspace.contract(uri, fetching)).uri : uri;
      const text = await workspace.file(root);
      const found = await problemsOf(workspace, text, fetching);
      const contract = subjectOf(text) === "contract" ? await workspace.contract(root) : undefined;
      const placed = isSarif ? (await import("../sarif")).atLocalImports(found, text, contract?.graph) : found;
      if (contract) shared.add(contract, project, placed);
      return placed;
    });
    return diagnosticsOf(problems, strictness, nameOf);
  } catch (error) {
    if (!(error instanceof Failure)) console.error((error as Error).stack ?? error);
    const message = error instanceof Failure ? error.message : "Castile failed to check this file. Please report it.";
    return diagnosticsOf([workspaceProblem("unreadable-file", spanAt({ uri, text: "" }, 0, 0), message)], {}, nameOf);
  }
}

/** No error, since a later version may have the rule. */
async function warnOfUnknownRules({ uri, severities = {} }: Project): Promise<void> {
  if (uri === undefined) return;
  const { RULES } = await import("../../features/rule-table");
  for (const code of Object.keys(severities).filter((written) => !RULES.has(written))) {
    const nearest = nearestName(code, [...RULES.keys()]);
    const advice = nearest ? `Did you mean "${nearest}"?` : "Remove it.";
    console.error(printable(`${displayName(uri)}: warning: There is no rule "${code}". ${advice}`));
  }
}

/** Roots often share imports, whose diagnostics are printed once. Hints are for the editor, and only counted. */
function printText(all: readonly Diagnostic[], roots: number): void {
  const distinct = [...new Map(all.map((diagnostic) => [diagnosticLine(diagnostic), diagnostic.severity]))];
  const lines = distinct.filter(([, severity]) => severity !== "hint").map(([line]) => line);
  if (lines.length > 0) console.log(lines.join("\n"));
  const count = (wanted: string): number => distinct.filter(([, severity]) => severity === wanted).length;
  const hints = count("hint") > 0 ? ` (${counted(count("hint"), "hint")}: see --format json)` : "";
  console.error(
    `${counted(roots, "file")} checked: ${counted(count("error"), "error")}, ${counted(count("warning"), "warning")}${hints}.`,
  );
}
