// Finds what a word processor, a mail program or a web page has changed in XML's markup. Text and data are left alone.

import type { Range } from "../../base/source";
import type { Edit } from "../../base/text-edits";
import { codePoint } from "../../base/wording";
import { DASHES, DOUBLE_QUOTES, INVISIBLES, kindOf, plainFormOf, SINGLE_QUOTES, SPACES } from "./characters";

export interface Mend extends Edit {
  /** In the plural, such as "no-break spaces (U+00A0)". */
  readonly cause: string;
  /** The tag, comment or line that it spoils. */
  readonly around: Range;
}

const BLANK = `[\\s${SPACES}${INVISIBLES}]`;
const QUOTES = `"'${DOUBLE_QUOTES}${SINGLE_QUOTES}`;
const OPENING = new RegExp(`<(?:(!\\[CDATA\\[)|(!--|!-?[${DASHES}]-?)|[/?]?[${INVISIBLES}]*[\\p{L}_])`, "gu");
const IN_TAG = new RegExp(`[<>]|[=\\uff1d]${BLANK}*[${QUOTES}]`, "g");
const AFTER_VALUE = new RegExp(`${BLANK}+[^\\s<>=]+=${BLANK}*[${QUOTES}]|${BLANK}*[/?]?>`, "y");
const GAP = new RegExp(`^${BLANK}*$`);
const ODD_BLANKS = new RegExp(`[${SPACES}${INVISIBLES}]`, "g");
const ODD_IN_NAMES = new RegExp(
  `[${SPACES}]|(?<![^\\0-\\x7f])[${INVISIBLES}]+|[${INVISIBLES}]+(?![^\\0-\\x7f])|[${DASHES}\\uff0f\\uff1a\\uff1d]`,
  "g",
);
const ODD_IN_ADDRESSES = new RegExp(`[${INVISIBLES}\\u2011]`, "g");

const ADDRESSES = /^(?:xmlns(?::.*)?|targetNamespace|namespace|transport|soapAction|(?:.*[sS]chemaL|l)ocation)$/;
const CONTRACT_NAMES =
  /^(?:name|type|ref|refer|base|element|message|binding|parts?|itemType|memberTypes|substitutionGroup|m..Occurs|use)$/;

/** The range must start outside a tag. In a contract, attributes such as `type` hold names and not data. */
export function mendsInMarkup(text: string, { start, end }: Range, isContract: boolean): Mend[] {
  const mends: Mend[] = [];
  /** For each open element, whether white space in it may be data. */
  const isProse: boolean[] = [];
  let isEmptySoFar = false;
  for (let from = start; from < end;) {
    OPENING.lastIndex = from;
    const found = OPENING.exec(text);
    const at = Math.min(found?.index ?? end, end);
    const isEndTag = text[at + 1] === "/";
    const gap = { start: from, end: at };
    if (!GAP.test(text.slice(from, at))) isProse.fill(true, -1);
    else if (!isProse.at(-1) && !(isEmptySoFar && isEndTag)) mendCharacters(text, gap, ODD_BLANKS, gap, mends);
    if (!found || at === end) break;

    if (found[1]) from = text.indexOf("]]>", at) + 3;
    else from = found[2] ? mendComment(text, at, found[0], mends) : mendTag(text, at, isContract, mends);
    if (from <= at + 1) break;
    const isStartTag = !isEndTag && !/[!?]/.test(text.charAt(at + 1)) && text[from - 2] !== "/";
    if (isEndTag) isProse.pop();
    if (isStartTag) isProse.push(isProse.at(-1) === true || PROSE.test(text.slice(at, at + 40)));
    isEmptySoFar = isStartTag;
  }
  return mends;
}

const PROSE = /^<(?:[\w.-]+:)?(?:documentation|appinfo|html|div|p)[\s>]/;

export function mendCharacters(text: string, range: Range, odd: RegExp, around: Range, mends: Mend[]): void {
  for (const { 0: found, index } of text.slice(range.start, range.end).matchAll(odd)) {
    const start = range.start + index;
    const first = found.charAt(0);
    const cause = `${kindOf(first).replace(/sh$/, "she")}s (${codePoint(first)})`;
    mends.push({ start, end: start + found.length, text: plainFormOf(first), cause, around });
  }
}

/** Word makes a dash of "--", and an arrow of "-->". Gives the comment's end. */
function mendComment(text: string, start: number, opening: string, mends: Mend[]): number {
  const closings = new RegExp(`-->|<!--|-?[${DASHES}]-?>|[\\u2192\\uf0e0](?=[ \\t]*(?:[\\r\\n<]|$))`, "g");
  closings.lastIndex = start + opening.length;
  const first = closings.exec(text);
  let plain = first;
  while (plain && plain[0] !== "-->" && plain[0] !== "<!--") plain = closings.exec(text);
  const closing = opening === "<!--" && plain?.[0] === "-->" ? plain : first;
  if (!closing || closing[0] === "<!--") return closing?.index ?? text.length;
  const around = { start, end: closing.index + closing[0].length };
  const cause = "typographic dashes in comment marks";
  if (opening !== "<!--") mends.push({ start, end: start + opening.length, text: "<!--", cause, around });
  if (closing[0] !== "-->") mends.push({ start: closing.index, end: around.end, text: "-->", cause, around });
  return around.end;
}

/** Gives the tag's end. */
function mendTag(text: string, start: number, isContract: boolean, mends: Mend[]): number {
  const around = { start, end: text.length };
  for (let from = start + 1; ;) {
    IN_TAG.lastIndex = from;
    const found = IN_TAG.exec(text);
    if (!found) return around.end;
    const open = IN_TAG.lastIndex - 1;
    if (found[0] !== "<") mendCharacters(text, { start: from, end: open }, ODD_IN_NAMES, around, mends);
    const close = found[0].length === 1 ? undefined : closingQuoteOf(text, open);
    if (close === undefined) return (around.end = found[0] === "<" ? open : open + 1);

    const name = /[\w:.-]*$/.exec(text.slice(Math.max(from, found.index - 80), found.index))?.[0] ?? "";
    const value = { start: open + 1, end: close };
    mendCharacters(text, { start: open, end: open + 1 }, /[^"']/g, around, mends);
    if (ADDRESSES.test(name)) mendAddress(text, value, around, mends);
    else if (isContract ? CONTRACT_NAMES.test(name) : /^xsi:(?:type|nil)$/.test(name))
      mendCharacters(text, value, ODD_IN_NAMES, around, mends);
    mendCharacters(text, { start: close, end: close + 1 }, /[^"']/g, around, mends);
    from = close + 1;
    if (text[from] === ";" && /^\w+:\/\//.test(text.slice(value.start, value.start + 12)))
      mends.push({ start: from, end: ++from, text: "", cause: LINKS, around });
  }
}

/** A typographic quote closes a value only where an attribute or the tag's end follows. */
function closingQuoteOf(text: string, open: number): number | undefined {
  const plain = plainFormOf(text.charAt(open));
  const candidates = plain === '"' ? DOUBLE_OR_STOP : SINGLE_OR_STOP;
  candidates.lastIndex = open + 1;
  for (let found; (found = candidates.exec(text));) {
    if (found[0].startsWith("<")) return undefined;
    AFTER_VALUE.lastIndex = found.index + 1;
    if (found[0] === plain || AFTER_VALUE.test(text)) return found.index;
  }
  return undefined;
}

const DOUBLE_OR_STOP = new RegExp(`["${DOUBLE_QUOTES}]|<(?!https?://)`, "g");
const SINGLE_OR_STOP = new RegExp(`['${SINGLE_QUOTES}]|<(?!https?://)`, "g");

const LINKS = "addresses that were made into links";

export function mendAddress(text: string, range: Range, around: Range, mends: Mend[]): void {
  const written = text.slice(range.start, range.end);
  const plain = unlinked(written);
  if (plain === written) mendCharacters(text, range, ODD_IN_ADDRESSES, around, mends);
  else mends.push({ start: range.start, end: range.end, text: plain, cause: LINKS, around });
}

/** As Outlook, Slack, Markdown, Safe Links and Proofpoint write an address. */
function unlinked(written: string): string {
  if (written.length > 4000) return written;
  return written
    .replace(/(https?:\/\/[^\s<>]+) ?<https?:\/\/[^\s<>]+>/g, "$1")
    .replace(/<(https?:\/\/[^\s<>|]+)(?:\|[^<>]*)?>/g, "$1")
    .replace(/\[(https?:\/\/[^\s\]]+)\]\(https?:[^\s)]+\)/g, "$1")
    .replace(/https:\/\/urldefense\.com\/v3\/__(\S+?)__;\S*/g, "$1")
    .replace(/https:\/\/[\w.]+\.safelinks\.protection\.outlook\.com\/\?url=([^&\s]+)\S*/g, (link, url: string) => {
      return new URLSearchParams(`url=${url}`).get("url") ?? link;
    });
}
