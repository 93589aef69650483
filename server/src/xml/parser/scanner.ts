import type { Steps } from "../../base/steps";
import type { Input, TreeBuilder } from "./builder";
import { matchAt } from "./damaged-tag";
import { Entities, withPredefinedExpanded } from "./entities";
import { nameBetween, valueBetween } from "./name-table";
import { Recovery } from "./recovery";
import { SaxesReader } from "./saxes-reader";

// Plain tokens are well-formed on their face, and mean just what they say. Nearly all of a contract is plain.
const BEYOND_PLAIN = "\\x7f-\\x9f\\u2028\\ud800-\\udfff\\ufffe\\uffff";
const UNUSUAL = `&<${BEYOND_PLAIN}`;
const NAME = "[A-Za-z_][\\w.:-]*";
const VALUE = `"[^"\\0-\\x1f${UNUSUAL}]*"|'[^'\\0-\\x1f${UNUSUAL}]*'`;
const PLAIN_TAG = new RegExp(`<${NAME}(?:[ \\t\\r\\n]+${NAME}=(?:${VALUE})){0,40}[ \\t\\r\\n]*/?>`, "y");
const PLAIN_TEXT = new RegExp(`[^\\]\\0-\\x08\\x0b\\x0c\\x0e-\\x1f${UNUSUAL}]*`, "y");
const ESCAPED_TEXT = new RegExp(`(?:&(?:lt|gt|amp|quot|apos);${PLAIN_TEXT.source}){0,1000}`, "y");
const SPACE = /[ \t\r\n]+/y;
const COMMENT_TEXT = `[^-\\0-\\x08\\x0b\\x0c\\x0e-\\x1f${BEYOND_PLAIN}]`;
const PLAIN_COMMENT = new RegExp(`<!--${COMMENT_TEXT}*(?:-${COMMENT_TEXT}+){0,100}-->`, "y");

/** Where any other token would end, if it is well-formed. */
const OTHER_TOKEN =
  /[^<]+|<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<[^!?/<>"'][^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*)*>/y;

/** Characters read between two chances to interrupt. */
const STEP = 16_384;

/** In a well-formed tag, all characters up to this one are white space. */
const SPACE_CODE = 0x20;
const AMPERSAND = 0x26;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SLASH = 0x2f;
const EQUALS = 0x3d;

/**
 * Feeds the input to the builder, token by token. Plain tokens are read here, which is several times faster than
 * saxes. saxes checks all others, and recovery reads those that it refuses.
 */
export function* scan(input: Input, builder: TreeBuilder): Steps<Entities> {
  const scanner = new Scanner(input, builder);
  for (let offset = scanner.readSome(0); offset < input.text.length; offset = scanner.readSome(offset)) yield;
  return scanner.entities;
}

/** Each method reads what starts at an offset of the input, and returns the offset after it. */
class Scanner {
  readonly entities = new Entities();
  private readonly saxes = new SaxesReader(this.entities);
  private readonly recovery: Recovery;
  private readonly text: string;
  private readonly base: number;
  private readonly hasCarriageReturns: boolean;

  constructor(
    input: Input,
    private readonly builder: TreeBuilder,
  ) {
    this.text = input.text;
    this.base = input.base;
    this.hasCarriageReturns = input.text.includes("\r");
    this.recovery = new Recovery(input, builder, this.entities);
  }

  readSome(start: number): number {
    const end = Math.min(start + STEP, this.text.length);
    let offset = start;
    while (offset < end && !this.builder.stopped) offset = this.readToken(offset);
    return this.builder.stopped ? this.text.length : offset;
  }

  private readToken(start: number): number {
    const { text } = this;
    if (text.charCodeAt(start) !== LESS_THAN) return this.characterData(start);
    if (start + 1 < text.length && text.charCodeAt(start + 1) === SLASH) return this.endTag(start);
    PLAIN_TAG.lastIndex = start;
    if (PLAIN_TAG.test(text)) return this.startTag(start, PLAIN_TAG.lastIndex, undefined);
    PLAIN_COMMENT.lastIndex = start;
    return PLAIN_COMMENT.test(text) ? PLAIN_COMMENT.lastIndex : this.otherToken(start);
  }

  private characterData(start: number): number {
    const { text, builder } = this;
    SPACE.lastIndex = start;
    if (text.charCodeAt(start) <= SPACE_CODE && SPACE.test(text)) {
      const next = SPACE.lastIndex;
      const isBeforeTag = next + 1 < text.length && text.charCodeAt(next) === LESS_THAN;
      if (isBeforeTag && builder.isLayout(isLetter(text.charCodeAt(next + 1)))) return next;
    }
    PLAIN_TEXT.lastIndex = start;
    PLAIN_TEXT.test(text);
    let end = PLAIN_TEXT.lastIndex;
    const isEscaped = end < text.length && text.charCodeAt(end) === AMPERSAND;
    if (isEscaped) end += matchAt(ESCAPED_TEXT, text, end).length;
    if (end < text.length && text.charCodeAt(end) !== LESS_THAN) return this.otherToken(start);
    let data = text.slice(start, end);
    if (this.hasCarriageReturns) data = data.replace(/\r\n?/g, "\n");
    builder.text(isEscaped ? withPredefinedExpanded(data) : data, this.base + start, this.base + end);
    return end;
  }

  private endTag(start: number): number {
    const { text, builder } = this;
    const name = builder.current?.written.name ?? "";
    const end = start + name.length + 3;
    const isPlain = name !== "" && end <= text.length && text.charCodeAt(end - 1) === GREATER_THAN;
    if (!isPlain || !text.startsWith(name, start + 2)) return this.recovery.readToken(start, "");
    builder.endTag(name, this.base + start, this.base + end);
    return end;
  }

  /** The tag is known to be well-formed, but for a repeated attribute in a plain one. */
  private startTag(start: number, end: number, values: Readonly<Record<string, string>> | undefined): number {
    const { text, builder } = this;
    const name = nameBetween(text, start + 1, endOfName(text, start + 1));
    let offset = start + 1 + name.name.length;
    for (;;) {
      while (text.charCodeAt(offset) <= SPACE_CODE) offset++;
      if (offset >= end - 2) break;
      const nameStart = offset;
      const attribute = nameBetween(text, nameStart, (offset = endOfName(text, nameStart)));
      for (let code = text.charCodeAt(offset); code === EQUALS || code <= SPACE_CODE;) code = text.charCodeAt(++offset);
      const valueStart = offset + 1;
      const valueEnd = text.indexOf(text.charAt(offset), valueStart);
      if (!values && builder.hasAttribute(attribute)) {
        builder.dropAttributes();
        return this.recovery.readToken(start, "");
      }
      const value = values?.[attribute.name] ?? valueBetween(text, valueStart, valueEnd);
      builder.attribute(attribute, value, nameStart - start, valueStart - start, valueEnd - start);
      offset = valueEnd + 1;
    }
    builder.startTag(name, this.base + start, this.base + end, text.charCodeAt(end - 2) === SLASH ? "/>" : ">", false);
    return end;
  }

  private otherToken(start: number): number {
    const token = matchAt(OTHER_TOKEN, this.text, start);
    const end = start + token.length;
    const reading = token === "" ? undefined : this.saxes.read(token, this.recovery.version);
    if (!reading) {
      // It may be the XML declaration or the DOCTYPE.
      this.saxes.reset();
      return this.recovery.readToken(start, this.saxes.reason);
    }
    if (reading.values) return this.startTag(start, end, reading.values);
    if (reading.text !== undefined) this.builder.text(reading.text, this.base + start, this.base + end);
    return end;
  }
}

function endOfName(text: string, start: number): number {
  for (let offset = start; ; offset++) {
    const code = text.charCodeAt(offset);
    if (code <= SPACE_CODE || code === EQUALS || code === GREATER_THAN || code === SLASH) return offset;
  }
}

function isLetter(code: number): boolean {
  return (code >= 0x61 && code <= 0x7a) || (code >= 0x41 && code <= 0x5a);
}
