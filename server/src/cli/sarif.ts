// SARIF 2.1.0, within what GitHub's code scanning accepts. The clauses are the specification's.
import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";
import type { Problem } from "../base/problem";
import { positionAt } from "../base/lines";
import { rangeOf, sourceOf, type Span, spanAt } from "../base/spans";
import { RULES } from "../features/rule-table";
import type { Diagnostic } from "../workspace/diagnostics";
import type { TextFile } from "../workspace/documents";
import type { Graph } from "../workspace/graph";
import { isFile, isRemote, uriOfArgument } from "../workspace/uris";
import { nameSpan } from "../xml/spans";
import { displayName } from "./output";

const LEVELS = { error: "error", warning: "warning", information: "note", hint: "note" } as const;
const GRAVEST_FIRST = Object.keys(LEVELS);
/** GitHub refuses a run that has more. */
const MOST_RESULTS = 25_000;
const SOURCE_ROOT = "%SRCROOT%";

/** What a code means, and what can be done about it. */
type Explaining = (code: string) => { summary: string; clause?: string | undefined; advice: string };

export function sarifOf(all: readonly Diagnostic[], explain: Explaining = explainRule): object {
  // Roots share imports, and one file may have been named in several ways.
  const named = all.map((one) => ({ ...one, file: displayName(uriOfArgument(one.file)) }));
  const distinct = [...new Map(named.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
  const diagnostics = distinct.length > MOST_RESULTS ? gravest(distinct) : distinct;
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const results = diagnostics.map(({ file, line, column, endLine, endColumn, severity, code, message }) => ({
    ruleId: code,
    ruleIndex: codes.indexOf(code),
    level: LEVELS[severity],
    message: messageOf(message),
    locations: [
      {
        physicalLocation: {
          artifactLocation: artifactOf(file),
          region: { startLine: line, startColumn: column, endLine, endColumn },
        },
      },
    ],
  }));
  const leftOut = `Only the ${MOST_RESULTS} gravest of ${distinct.length} results are listed. See --format json for all.`;
  if (diagnostics !== distinct) console.error(leftOut);
  const invocation = {
    executionSuccessful: !codes.includes("unreadable-file"),
    toolExecutionNotifications: diagnostics === distinct ? [] : [{ level: "warning", message: messageOf(leftOut) }],
  };
  const run = {
    tool: { driver: { name: "Castile", version, rules: codes.map((code) => ruleOf(code, explain)) } },
    invocations: [invocation],
    // §3.14.14: it ends with a slash.
    originalUriBaseIds: { [SOURCE_ROOT]: { uri: pathToFileURL(process.cwd()).href.replace(/\/?$/, "/") } },
    columnKind: "utf16CodeUnits",
    newlineSequences: ["\r\n", "\n", "\r"],
    results,
  };
  return { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
}

function gravest(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const rank = ({ severity }: Diagnostic): number => GRAVEST_FIRST.indexOf(severity);
  return [...diagnostics].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_RESULTS);
}

function explainRule(code: string): ReturnType<Explaining> {
  const { summary = code, clause } = RULES.get(code) ?? {};
  return { summary, clause, advice: `To change its severity, name "${code}" under "rules" in castile.json.` };
}

/** GitHub demands all three texts. */
function ruleOf(id: string, explain: Explaining): object {
  const { summary, clause, advice } = explain(id);
  const full = clause ? `${summary} See ${clause}.` : summary;
  const help = `${full} ${advice}`;
  return { id, shortDescription: messageOf(summary), fullDescription: messageOf(full), help: messageOf(help) };
}

/** §3.11.5 and §3.11.6: a brace would start a placeholder, and `[text](target)` is a link. */
function messageOf(plain: string): { text: string } {
  const text = plain.replace(/[{}]/g, "$&$&");
  return { text: text.includes("](") ? text.replace(/[[\\\]]/g, "\\$&") : text };
}

/** §3.4. Services match a relative path with a repository's files. */
function artifactOf(file: string): object {
  if (isRemote(file)) return { uri: file };
  if (isAbsolute(file)) return { uri: pathToFileURL(file).href };
  return { uri: file.split(sep).map(encodeURIComponent).join("/"), uriBaseId: SOURCE_ROOT };
}

/**
 * GitHub refuses the whole upload for one location that is a URL. So what is wrong in a download stands at the
 * import that leads to it, or without a `graph` at the start of the checked file.
 */
export function atLocalImports(problems: readonly Problem[], root: TextFile, graph: Graph | undefined): Problem[] {
  if (!isFile(root.uri)) return [...problems];
  const imports = new Map<string, Span>();
  // In loading order, so an importer comes before what it imports.
  for (const [node, outcome] of graph?.outcomes ?? []) {
    if (outcome.kind !== "file" || isFile(outcome.file.uri) || imports.has(outcome.file.uri)) continue;
    imports.set(outcome.file.uri, imports.get(node.document.uri) ?? nameSpan(node));
  }
  return problems.map((problem) => {
    const source = sourceOf(problem.span);
    if (isFile(source.uri)) return problem;
    const { line } = positionAt(source, rangeOf(problem.span).start);
    const message = `${problem.message} (In ${source.uri}, line ${line + 1}.)`;
    return { ...problem, span: imports.get(source.uri) ?? spanAt(root, 0, 0), message };
  });
}
