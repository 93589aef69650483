import { isAbsolute } from "node:path";
import { RULES } from "../features/rule-table";
import type { Diagnostic } from "../workspace/diagnostics";
import { isRemote, uriOfPath } from "../workspace/uris";

const LEVELS = { error: "error", warning: "warning", information: "note", hint: "note" } as const;

/** A SARIF 2.1.0 log, as code scanning services read it. */
export function sarifOf(all: readonly Diagnostic[]): object {
  const diagnostics = [...new Map(all.map((diagnostic) => [JSON.stringify(diagnostic), diagnostic])).values()];
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const rules = codes.map((id) => ({ id, shortDescription: { text: RULES.get(id)?.summary ?? id } }));
  const results = diagnostics.map(({ file, line, column, endLine, endColumn, severity, code, message }) => ({
    ruleId: code,
    ruleIndex: codes.indexOf(code),
    level: LEVELS[severity],
    message: { text: message },
    locations: [
      {
        physicalLocation: {
          artifactLocation: { uri: uriOf(file) },
          region: { startLine: line, startColumn: column, endLine, endColumn },
        },
      },
    ],
  }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "Castile", rules } }, columnKind: "utf16CodeUnits", results }],
  };
}

/** Relative paths stay relative, which is how services match them with a repository's files. */
function uriOf(file: string): string {
  if (isRemote(file)) return file;
  return isAbsolute(file) ? uriOfPath(file) : file.split(/[\\/]/).map(encodeURIComponent).join("/");
}
