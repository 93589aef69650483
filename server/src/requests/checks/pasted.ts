// What a trip through mail or a web page does to a request file: its head lines, its line ends and its XML bodies.

import type { Range } from "../../base/source";
import { listOf } from "../../base/wording";
import { DASHES, DOUBLE_QUOTES, INVISIBLES, SPACES } from "../../workspace/pasted/characters";
import { type Mend, mendAddress, mendCharacters, mendsInMarkup } from "../../workspace/pasted/markup";
import { causesOfPaste, type TextKind } from "../../workspace/pasted/repair";
import { type Wrapping, WRAPPINGS } from "../../workspace/pasted/wrappings";
import type { Request, RequestFile } from "../syntax/model";
import { parseRequestFile } from "../syntax/parse";

const REQUEST_LINE = "(?:POST|PUT) (?:https?://|\\{\\{)\\S+";
const HEADER = "(?:[A-Z][\\w]*-[\\w-]+|SOAPAction|Authorization|Accept|Host|Connection|Cookie): ";

const LINE_ENDS: readonly Wrapping[] = [
  {
    cause: "lost its line ends",
    isSilent: true,
    shows: (head) => new RegExp(`^\\s*(?:[#@].* )?${REQUEST_LINE} (?:.* )?<[?a-zA-Z][\\w:-]*[ >].*\\s*$`).test(head),
    undo: (text) =>
      text
        .split(/ (?=### )/)
        .map((block) => {
          const body = block.search(/ <[?a-zA-Z]|$/);
          const lines = new RegExp(` +(?=# @|(?<!#) @[\\w-]+ ?=|${REQUEST_LINE}|${HEADER})`, "g");
          return `${block.slice(0, body).replace(lines, "\n")}\n\n${block.slice(body).trim()}\n`;
        })
        .join("\n"),
  },
  {
    cause: "an empty line after every line",
    shows: (head) => new RegExp(`^${REQUEST_LINE}[^]*(?:\\r?\\n){4}<`, "m").test(head) && !/.\r?\n./.test(head),
    undo: (text) => text.replace(/(\r?\n)\r?\n/g, "$1"),
  },
];

const ODD_BLANKS = new RegExp(`[${SPACES}${INVISIBLES}]`, "g");
const ODD_IN_NAMES = new RegExp(`[${SPACES}${INVISIBLES}${DASHES}\\uff1a]`, "g");
const ODD_IN_SYNTAX = new RegExp(`[${SPACES}${INVISIBLES}${DOUBLE_QUOTES}]`, "g");
const HEAD_LINE = new RegExp(`^([\\s${INVISIBLES}]*(?:(?:#+|//)\\s*@)?[^\\s:\\uff1a=]*[:\\uff1a]?\\s*)(.*)`);

/** In a head line, values that are the user's own data are left alone: variables, passwords and comments. */
function mendHeadLine(text: string, around: Range, mends: Mend[]): void {
  const [, name = "", rest = ""] = HEAD_LINE.exec(text.slice(around.start, around.end)) ?? [];
  const word = name.replace(ODD_IN_NAMES, (odd) => (/\s/.test(odd) ? " " : "-")).trim();
  if (/^(?:#+|\/\/)(?!#|\s*@)/.test(word) || word.startsWith("###")) return;
  const value = { start: around.start + name.length, end: around.start + name.length + rest.length };
  mendCharacters(text, { start: around.start, end: value.start }, ODD_IN_NAMES, around, mends);
  if (/^(?:SOAPAction|Content-Type)[:-]/i.test(word)) mendCharacters(text, value, ODD_IN_SYNTAX, around, mends);
  else if (/^-*[A-Z]+$|@contract$/.test(word)) mendAddress(text, value, around, mends);
  else if (/@(?:operation|port|name|codec|tls)$/.test(word)) mendCharacters(text, value, ODD_BLANKS, around, mends);
}

function sendsText({ line, body }: Request): boolean {
  return body?.kind === "text" && line?.kind === "request" && /^(?:https?:|\{\{|\/)/.test(line.url.text);
}

function requestsIn(text: string): readonly Request[] {
  return parseRequestFile({ uri: "pasted.soap", text }).requests;
}

function mendsIn(text: string): Mend[] {
  const mends: Mend[] = [];
  if (!/[^\0-\x7f]|<http|\]\(http|";|urldefense|safelinks/.test(text)) return mends;
  for (const { start, end, body } of requestsIn(text)) {
    for (const { 0: line, index } of text.slice(start, body?.start ?? end).matchAll(/[^\r\n]+/g))
      mendHeadLine(text, { start: start + index, end: start + index + line.length }, mends);
    if (body?.kind === "xml") for (const mend of mendsInMarkup(text, body, false)) mends.push(mend);
  }
  return mends;
}

/** In a body that is not XML, escapes and marks may be just what the user means to send. */
const AROUND_ALL = WRAPPINGS.map((wrapping) => ({
  ...wrapping,
  shows: (head: string): boolean => wrapping.shows(head) && !requestsIn(head).some(sendsText),
}));

export const REQUEST_TEXT: TextKind = { wrappings: [...AROUND_ALL, ...LINE_ENDS], mendsIn };

/** For a request that cannot be sent. */
export function withPasteNamed(message: string, { text }: RequestFile, { start, end }: Request): string {
  const causes = causesOfPaste(text.slice(start, end), REQUEST_TEXT);
  if (causes.length === 0) return message;
  return `${message} The request has ${listOf(causes, "and", 5)}: the editor's quick fix restores it.`;
}
