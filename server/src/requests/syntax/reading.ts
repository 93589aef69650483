// What the readers of a request file's parts share: its lines, its problems, and the lines that may stand anywhere.
import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import type { Range, Source } from "../../base/source";
import { spanAt } from "../../base/spans";
import { type RequestCode, requestProblem } from "../rules";
import { FOREIGN_DIRECTIVES } from "./directive-table";
import { complaintAbout, directiveNamed, readDirective } from "./directives";
import type { Definition, Directive, Grammar, VariableUse, Word } from "./model";
import { partOf, trimmed, usesIn } from "./words";

const COMMENT = /^(?:#+|\/\/+)\s*/;
const DEFINITION = /^@([^\s=]+)\s*=/;

export interface Reading extends Source {
  readonly grammar: Grammar;
  readonly variables: Definition[];
  readonly uses: VariableUse[];
  readonly problems: Problem[];
}

export function* linesIn(text: string, { start, end }: Range): Iterable<Word> {
  const lineEnd = /\r\n?|\n/g;
  for (let from = start; from < end;) {
    lineEnd.lastIndex = from;
    const found = lineEnd.exec(text);
    yield trimmed(text, from, Math.min(found?.index ?? end, end));
    from = found ? lineEnd.lastIndex : end;
  }
}

/** Whether a line, without its margin, is a comment, a directive or a definition. */
export function isAside(line: string): boolean {
  return COMMENT.test(line) || DEFINITION.test(line);
}

/** Reads a comment, a directive or a definition. False for any other line. */
export function readAside(reading: Reading, line: Word, directives: Directive[]): boolean {
  const [defined, name = ""] = DEFINITION.exec(line.text) ?? [];
  const mark = COMMENT.exec(line.text)?.[0];
  if (defined) {
    const value = partOf(line, defined.length);
    reading.variables.push({ start: line.start, end: line.end, name: partOf(line, 1, 1 + name.length), value });
    for (const use of usesIn(reading.text, value)) reading.uses.push(use);
  } else if (mark !== undefined && /^@[a-z]/i.test(line.text.slice(mark.length))) {
    const directive = readDirective(partOf(line, mark.length), reading.grammar);
    checkDirective(reading, directive, directives);
    directives.push(directive);
    if (directive.description) for (const use of usesIn(reading.text, directive)) reading.uses.push(use);
  } else if (line.text.startsWith("@")) {
    const message = 'Write a variable as "@name = value", and a directive after a "# ".';
    report(reading, "request-syntax", line, message);
  } else return mark !== undefined;
  return true;
}

function checkDirective(reading: Reading, directive: Directive, before: readonly Directive[]): void {
  const { name, nameRange, description } = directive;
  const complaint = complaintAbout(directive, reading.text);
  if (complaint) report(reading, "invalid-directive", complaint.range, complaint.message, complaint.replacement);
  else if (description && !description.repeatable && directiveNamed(before, name)) {
    report(reading, "repeated-directive", nameRange, `@${name} is given twice, and only the last counts. Keep one.`);
  }
  if (description) return;
  if (FOREIGN_DIRECTIVES.has(name)) {
    const message = `@${name} is another client's directive, and does nothing here. ${FOREIGN_DIRECTIVES.get(name)}`;
    return report(reading, "unknown-directive", nameRange, message);
  }
  const nearest = nearestName(name, Object.keys(reading.grammar.directives));
  const message = `@${name} is not a directive, so it does nothing.`;
  if (!nearest) report(reading, "unknown-directive", nameRange, message);
  else report(reading, "misspelt-directive", nameRange, `${message} Did you mean @${nearest}?`, `@${nearest}`);
}

export function report(reading: Reading, code: RequestCode, at: Range, message: string, replacement?: string): void {
  const details = replacement === undefined ? {} : { replacements: [replacement] };
  reading.problems.push(requestProblem(code, spanAt(reading, at.start, at.end), message, details));
}
