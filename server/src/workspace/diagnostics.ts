import { positionAt } from "../base/lines";
import { type Problem, type Severity, severityOf, type Strictness } from "../base/problem";
import { rangeOf, sourceOf } from "../base/spans";
import { pathOf } from "./uris";

/** A problem as the command line reports it. Lines and columns count from 1. */
export interface Diagnostic {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
}

/** Leaves out the problems whose rules are off. */
export function diagnosticsOf(problems: readonly Problem[], strictness: Strictness, nameOf = pathOf): Diagnostic[] {
  return problems.flatMap(({ rule, span, message }) => {
    const severity = severityOf(rule, strictness);
    if (severity === "off") return [];
    const source = sourceOf(span);
    const range = rangeOf(span);
    const [start, end] = [positionAt(source, range.start), positionAt(source, range.end)];
    const place = {
      line: start.line + 1,
      column: start.character + 1,
      endLine: end.line + 1,
      endColumn: end.character + 1,
    };
    return { file: nameOf(source.uri), ...place, severity, code: rule.code, message };
  });
}
