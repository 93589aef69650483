// The lines that JetBrains' client has around a request: scripts, `>> FILE`, and `<> FILE` for an earlier response.
import type { Range } from "../../base/source";
import { looksLikePath } from "./body";
import type { Directive, Request, Word } from "./model";
import { isAside, linesIn, readAside, type Reading, report } from "./reading";
import { partOf, unquoted, usesIn } from "./words";

const MARK = /^(?:>>!?|<>(?=[ \t])|>(?=[ \t{]))[ \t]*/;
const SCRIPT_FILE = /\.[cm]?[jt]s$/i;

export interface Tail extends Range {
  /** Its lines that are not empty. A script is one, however many it has. */
  readonly parts: readonly Word[];
}

/** The last lines of a block, from the first such mark after which nothing could be a part of the body. */
export function tailOf(text: string, block: Range): Tail | undefined {
  const first = text.slice(block.start, block.end).search(/^[ \t]*<?>/m);
  if (first < 0) return undefined;
  let parts: Word[] = [];
  let done = 0;
  for (const line of linesIn(text, { start: block.start + first, end: block.end })) {
    if (line.start < done || line.text === "") continue;
    const mark = MARK.exec(line.text)?.[0] ?? "";
    const rest = line.text.slice(mark.length);
    if (mark.trim() === ">" && rest.startsWith("{%")) {
      done = endOfScript(text, line.start, block.end) ?? block.end;
      parts.push({ ...line, end: done });
      if (done < line.end) parts.push(partOf(line, done - line.start));
    } else if (mark.trim() === ">" ? SCRIPT_FILE.test(rest) : mark && looksLikePath(rest)) parts.push(line);
    else if (parts.length > 0 && (isAside(line.text) || done > 0)) parts.push(line);
    else parts = [];
  }
  return parts[0] && { start: parts[0].start, end: block.end, parts };
}

export function readTail(reading: Reading, { parts }: Tail, directives: Directive[]): Request["output"] {
  let output: Request["output"];
  for (const line of parts) {
    const mark = MARK.exec(line.text)?.[0] ?? "";
    if (mark.startsWith(">>")) {
      output = { path: unquoted(partOf(line, mark.length)), replaces: mark.includes("!") };
      for (const use of usesIn(reading.text, line)) reading.uses.push(use);
    } else if (mark.startsWith(">")) {
      const message = "Scripts do not run, so this one is passed over. Use @expect and @capture in its place.";
      report(reading, "script-not-run", line, message);
    } else if (!mark && !readAside(reading, line, directives)) {
      report(reading, "request-syntax", line, "The request ends at its script. Move this up, or put ### above it.");
    }
  }
  return output;
}

/** `< {% … %}` or `< FILE.js`, above the request line. */
export function readPreScript(reading: Reading, line: Word, limit: number): Range | undefined {
  const isInline = /^<[ \t]*\{%/.test(line.text);
  if (!isInline && !(/^<[ \t]/.test(line.text) && SCRIPT_FILE.test(line.text))) return undefined;
  const end = isInline ? endOfScript(reading.text, line.start, limit) : line.end;
  if (end === undefined) report(reading, "request-syntax", line, "This script has no end. Close it with %}.");
  else {
    const message = 'Scripts do not run, so this one sets no variable. Write "@name = value" in its place.';
    report(reading, "script-not-run", { start: line.start, end }, message);
  }
  return { start: line.start, end: end ?? limit };
}

function endOfScript(text: string, start: number, limit: number): number | undefined {
  const at = text.slice(start, limit).indexOf("%}");
  return at < 0 ? undefined : start + at + 2;
}
