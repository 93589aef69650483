// Splits a pasted command into words, as a POSIX shell or cmd.exe would.
import type { Range } from "../../base/source";
import type { Complaint, Word } from "./model";

export interface Command {
  /** A shell's `$NAME` has become `{{$env NAME}}`. */
  readonly words: readonly Word[];
  readonly end: number;
  readonly complaint?: Complaint;
}

const CONTINUATION = /[\\^`][ \t]*(?:\r\n?|\n)/y;
const POSIX = /\{\{[^{}\r\n]*\}\}|'[^']*'|\$'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|\\[^]|\$\{\w+\}|\$[a-z_]\w*|[^]/iy;
/** Browsers put a caret before every special character, quotes included, when they copy for cmd.exe. */
const CMD = /\^"(?:\^\\\^"|\\\^"|\^(?!")[^]|[^^])*\^"|"(?:\\"|""|[^"])*"|\^[^]|[^]/y;
const IN_QUOTES = /\{\{[^{}\r\n]*\}\}|\\(?:\r\n?|[\n$`"\\])|\$\{\w+\}|\$[a-z_]\w*/gi;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** Reads up to the first line end that is neither quoted nor continued. */
export function readCommand(text: string, { start, end }: Range): Command {
  const written = text.slice(start, end);
  const isCmd = /^.*(?:\s\^"|\s\^[ \t]*[\r\n])/.test(written);
  const words: { text: string; start: number; end: number }[] = [];
  let current: (typeof words)[number] | undefined;
  let at = 0;
  while (at < written.length && !/[\r\n]/.test(written[at] ?? "")) {
    const continuation = matchAt(CONTINUATION, written, at);
    const token = continuation ?? matchAt(isCmd ? CMD : POSIX, written, at) ?? "";
    const range = { start: start + at, end: start + (at += token.length) };
    if (continuation) continue;
    if (token.trim() === "") current = undefined;
    else if (token === "#" && !current) at += written.slice(at).search(/$/m);
    else {
      const message = defectOf(token, written[at], isCmd);
      if (message) return { words, end: start + written.trimEnd().length, complaint: { range, message } };
      if (!current) words.push((current = { text: "", ...range }));
      current.text += isCmd ? cmdValueOf(token) : valueOf(token);
      current.end = range.end;
    }
  }
  return { words, end: start + at };
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

function defectOf(token: string, next: string | undefined, isCmd: boolean): string | undefined {
  if (token === '"' || (token === "'" && !isCmd)) return "This quote is not closed. Close it.";
  const runs = token.startsWith('"') && !isCmd && /`|\$\(|\$\{(?!\w+\})/.test(token.replace(/\\[^]/g, ""));
  return runs ||
    /^[|<>`]$/.test(token) ||
    (token === "$" && /[({]/.test(next ?? "")) ||
    (/^[;&]$/.test(token) && /[\s&]/.test(next ?? ""))
    ? "No shell runs here, so a pipe, a redirection or another command cannot be read. Remove it, or quote it."
    : undefined;
}

function valueOf(token: string): string {
  if (token.length === 1 || token.startsWith("{{")) return token;
  if (token.startsWith("'")) return token.slice(1, -1);
  if (token.startsWith('"')) return token.slice(1, -1).replace(IN_QUOTES, valueOf);
  // In a Windows path, a backslash is itself.
  if (token.startsWith("\\")) return /\w/.test(token) ? token : token.slice(1).replace(/[\r\n]/g, "");
  if (!token.startsWith("$'")) return `{{$env ${token.replace(/[${}]/g, "")}}}`;
  return token.slice(2, -1).replace(/(?:\\x[\da-f]{2})+|\\u[\da-f]{4}|\\[0-7]{1,3}|\\[^]/gi, (escape) => {
    if (/^\\x../.test(escape)) return Buffer.from(escape.replaceAll("\\x", ""), "hex").toString();
    if (/^\\u..../.test(escape)) return String.fromCharCode(parseInt(escape.slice(2), 16));
    if (/^\\[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 8));
    return ESCAPES[escape.slice(1)] ?? (/\w/.test(escape) ? escape : escape.slice(1));
  });
}

function cmdValueOf(token: string): string {
  if (token.length <= 2) return token === '""' ? "" : token.slice(-1);
  const plain = token.startsWith("^")
    ? token.replace(/\^\r?\n\r?\n|\^([^])/g, (_, kept?: string) => kept ?? "\n")
    : token;
  return plain.slice(1, -1).replace(/\\"|""/g, '"');
}
