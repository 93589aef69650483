import type { Range } from "../../base/source";
import { quoted } from "../../base/wording";
import { NAME_PART, NAME_START } from "../../xml/names";

export interface Token extends Range {
  /** A name may have a prefix, or a star on one side of the colon. */
  readonly kind: "name" | "number" | "string" | "symbol" | "end";
  readonly text: string;
}

/** A static error. Its range counts from the start of the expression. */
export class Malformed extends Error {
  constructor(
    readonly range: Range,
    message: string,
    readonly replacement?: string,
    /** All is well so far, and more must follow. */
    readonly isUnfinished = false,
  ) {
    super(message);
  }
}

const NAME = `[${NAME_START}][${NAME_PART}]*`;
const TOKEN = new RegExp(
  `(${NAME}(?::(?:${NAME}|\\*))?|\\*:${NAME})|((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?)|` +
    "(?:::|//|\\.\\.|!=|<=|>=|<<|>>|[-+*/|=<>()[\\],.@$?])",
  "uy",
);
const ADVICE: Readonly<Record<string, string>> = {
  "&": 'Write "and".',
  "!": 'Write not(…). XSD 1.1 has XPath 2.0, which has no "!".',
  "%": 'Write "mod".',
};

/** The last one is of the kind "end". */
export function tokensIn(source: string): Token[] {
  const tokens: Token[] = [];
  for (let start = 0; start < source.length;) {
    const first = source[start] as string;
    if (" \t\r\n".includes(first)) start++;
    else if (source.startsWith("(:", start)) start = endOfComment(source, start);
    else {
      const token = first === '"' || first === "'" ? stringAt(source, start) : tokenAt(source, start);
      tokens.push(token);
      start = token.end;
    }
  }
  return [...tokens, { kind: "end", text: "", start: source.length, end: source.length }];
}

function tokenAt(source: string, start: number): Token {
  TOKEN.lastIndex = start;
  const [text, name, number] = TOKEN.exec(source) ?? [];
  if (text !== undefined)
    return { kind: name ? "name" : number ? "number" : "symbol", text, start, end: start + text.length };
  const character = String.fromCodePoint(source.codePointAt(start) ?? 0);
  const advice = ADVICE[character] ?? (/[‘’“”]/.test(character) ? "Write a straight quote." : "Remove it.");
  throw new Malformed(
    { start, end: start + character.length },
    `${quoted(character)} has no meaning in XPath 2.0. ${advice}`,
  );
}

function stringAt(source: string, start: number): Token {
  const quote = source[start] as string;
  let close = source.indexOf(quote, start + 1);
  while (close >= 0 && source[close + 1] === quote) close = source.indexOf(quote, close + 2);
  if (close < 0) throw new Malformed({ start, end: source.length }, `This string is never closed. Add ${quote}.`);
  return {
    kind: "string",
    text: source.slice(start + 1, close).replaceAll(quote + quote, quote),
    start,
    end: close + 1,
  };
}

function endOfComment(source: string, start: number): number {
  let depth = 0;
  for (const { 0: mark, index } of source.slice(start).matchAll(/\(:|:\)/g)) {
    if ((depth += mark === "(:" ? 1 : -1) === 0) return start + index + 2;
  }
  throw new Malformed({ start, end: start + 2 }, 'This comment is never closed. Add ":)".');
}
