import { nearestName } from "../../base/nearest";
import { quoted } from "../../base/wording";
import type { XsdVersion } from "../../symbols/model";
import { unicodeBlocks } from "./blocks";
import { ANY_CHARACTER, escapeAdvice, escapedCharacter, escapedClass, propertyMembers } from "./escapes";
import { type CharacterSet, type Pattern, type PatternNode, rangeOf, type SetMember, setOf } from "./tree";

/** `start` and `end` are offsets in the pattern's source. */
export interface PatternDefect {
  readonly ok: false;
  readonly message: string;
  readonly start: number;
  readonly end: number;
}

/** Bounds the recursion of all that walks a pattern's tree. */
export const PATTERN_DEPTH = 200;

export function parsePattern(
  source: string,
  xsd: XsdVersion = "1.0",
): { readonly ok: true; readonly pattern: Pattern } | PatternDefect {
  const cursor: Cursor = { source, xsd, at: 0 };
  try {
    const root = choice(cursor, 0);
    if (cursor.at < source.length)
      fail(cursor.at, cursor.at + 1, 'This ")" closes no group. For the character, write \\).');
    return { ok: true, pattern: { source, root } };
  } catch (error) {
    if (error instanceof Malformed) return error.defect;
    throw error;
  }
}

interface Cursor {
  readonly source: string;
  readonly xsd: XsdVersion;
  at: number;
}

class Malformed extends Error {
  constructor(readonly defect: PatternDefect) {
    super(defect.message);
  }
}

function fail(start: number, end: number, message: string): never {
  throw new Malformed({ ok: false, message, start, end });
}

function take(cursor: Cursor, text: string): boolean {
  const found = cursor.source.startsWith(text, cursor.at);
  if (found) cursor.at += text.length;
  return found;
}

function nextCharacter(cursor: Cursor): number {
  const code = cursor.source.codePointAt(cursor.at) ?? 0;
  cursor.at += code > 0xffff ? 2 : 1;
  return code;
}

function deeper(start: number, depth: number): number {
  if (depth < PATTERN_DEPTH) return depth + 1;
  return fail(start, start + 1, `The pattern nests deeper than the limit of ${PATTERN_DEPTH} levels. Flatten it.`);
}

function choice(cursor: Cursor, depth: number): PatternNode {
  const first = sequence(cursor, depth);
  const branches = [first];
  while (take(cursor, "|")) branches.push(sequence(cursor, depth));
  return branches.length === 1 ? first : { kind: "choice", branches };
}

function sequence(cursor: Cursor, depth: number): PatternNode {
  const items: PatternNode[] = [];
  while (!"|)".includes(cursor.source[cursor.at] ?? ")")) {
    const body = atom(cursor, depth);
    const counts = quantifier(cursor);
    items.push(counts ? { kind: "repeat", body, min: counts[0], max: counts[1] } : body);
    if (counts && cursor.source[cursor.at] === "?") {
      fail(cursor.at, cursor.at + 1, 'XSD patterns have no lazy quantifiers. Remove this "?".');
    }
  }
  return items.length === 1 && items[0] ? items[0] : { kind: "sequence", items };
}

function atom(cursor: Cursor, depth: number): PatternNode {
  const start = cursor.at;
  const code = nextCharacter(cursor);
  const character = cursor.source[start];
  switch (character) {
    case "(": {
      if (take(cursor, "?")) {
        fail(start, cursor.at, 'XSD patterns have no "(?" groups, flags or look-around. Use a plain group: (…).');
      }
      const group = choice(cursor, deeper(start, depth));
      if (!take(cursor, ")"))
        fail(start, start + 1, 'This group is never closed. Add ")", or write \\( for the character.');
      return group;
    }
    case "[":
      return characterClass(cursor, start, depth);
    case ".":
      return ANY_CHARACTER;
    case "\\": {
      const escaped = escape(cursor, start);
      return typeof escaped === "number" ? setOf([rangeOf(escaped)]) : escaped;
    }
    case "?":
    case "*":
    case "+":
    case "{":
      return fail(
        start,
        cursor.at,
        `This "${character}" has nothing to repeat. For the character, write \\${character}.`,
      );
    case "]":
    case "}":
      return fail(start, cursor.at, `This "${character}" closes nothing. For the character, write \\${character}.`);
    default:
      return setOf([rangeOf(code)]);
  }
}

function quantifier(cursor: Cursor): [min: number, max: number] | undefined {
  if (take(cursor, "?")) return [0, 1];
  if (take(cursor, "*")) return [0, Infinity];
  if (take(cursor, "+")) return [1, Infinity];
  const { source, at: start } = cursor;
  if (source[start] !== "{") return undefined;
  cursor.at = Math.max(source.indexOf("}", start), start) + 1;
  const [, least, most = least] = /^\{(\d+)(?:,(\d*))?\}$/.exec(source.slice(start, cursor.at)) ?? [];
  if (least === undefined) {
    fail(start, cursor.at, "A count is written {3}, {1,5} or {2,}, without spaces. For the character, write \\{.");
  }
  const min = Math.min(Number(least), Number.MAX_SAFE_INTEGER);
  const max = most ? Number(most) : Infinity;
  if (min > max) fail(start, cursor.at, `The smaller count comes first. Write {${most},${least}}.`);
  return [min, max];
}

/** Reads on from after the backslash at `start`. */
function escape(cursor: Cursor, start: number): number | CharacterSet {
  if (cursor.at >= cursor.source.length) {
    fail(start, cursor.at, "The pattern ends in a backslash. For the character, write \\\\.");
  }
  const letter = String.fromCodePoint(nextCharacter(cursor));
  if (letter === "p" || letter === "P") return setOf(property(cursor, start), letter === "P");
  return (
    escapedCharacter(letter) ??
    escapedClass(letter) ??
    fail(start, cursor.at, `XSD patterns have no escape \\${letter}. ${escapeAdvice(letter)}`)
  );
}

function property(cursor: Cursor, start: number): readonly SetMember[] {
  const close = cursor.source.indexOf("}", cursor.at);
  const examples = "such as \\p{Lu} or \\p{IsBasicLatin}";
  if (!take(cursor, "{") || close < 0)
    fail(start, cursor.at, `A category or block in braces must follow, ${examples}.`);
  const name = cursor.source.slice(cursor.at, close);
  cursor.at = close + 1;
  const members = propertyMembers(name);
  if (members) return members;
  // XSD 1.1 part 2 §G.4.2.4: a block that is not known has every character.
  if (cursor.xsd === "1.1" && /^Is[a-zA-Z\d-]+$/.test(name)) return [rangeOf(0, 0x10ffff)];
  const block = name.replace(/^I[sn]/, "");
  const nearest = unicodeBlocks().has(block) ? block : nearestName(block, unicodeBlocks().keys());
  const advice = nearest ? `Did you mean "Is${nearest}"?` : `Expected one ${examples}.`;
  return fail(start, cursor.at, `${quoted(name)} is not a Unicode category or block. ${advice}`);
}

/** Reads on from after the "[" at `start`. */
function characterClass(cursor: Cursor, start: number, depth: number): CharacterSet {
  const negated = take(cursor, "^");
  const members: SetMember[] = [];
  let minus: CharacterSet | undefined;
  while (!take(cursor, "]")) {
    const { at } = cursor;
    if (at >= cursor.source.length) {
      fail(start, start + 1, 'This character class is never closed. Add "]", or write \\[ for the character.');
    }
    if (minus) fail(at, at + 1, 'A subtraction comes last in its character class. Expected "]".');
    if (members.length > 0 && take(cursor, "-[")) minus = characterClass(cursor, at + 1, deeper(at + 1, depth));
    else members.push(classMember(cursor, members.length === 0));
  }
  if (members.length === 0) fail(start, cursor.at, 'This character class is empty. For a "]" inside one, write \\].');
  return setOf(members, negated, minus);
}

function classMember(cursor: Cursor, isFirst: boolean): SetMember {
  const { source, at: start } = cursor;
  if (take(cursor, "-")) {
    // XSD 1.1 part 2 §G.4.1: a hyphen is plain anywhere, but cannot be an end of a range.
    const startsRange = source[cursor.at] === "-" && !endsGroup(source, cursor.at) && !endsGroup(source, cursor.at + 1);
    if (cursor.xsd === "1.1" ? !startsRange : isFirst || endsGroup(source, cursor.at)) return rangeOf(0x2d);
    fail(start, cursor.at, 'A "-" that makes no range must be first or last in its character class. Write \\- here.');
  }
  const first = classCharacter(cursor);
  if (typeof first !== "number") return first;
  const dash = cursor.at;
  if (source[dash] !== "-" || endsGroup(source, dash) || endsGroup(source, dash + 1)) return rangeOf(first);
  cursor.at++;
  if (take(cursor, "-")) fail(dash + 1, cursor.at, 'A "-" that ends a range must be escaped. Write \\- here.');
  const last = classCharacter(cursor);
  if (typeof last !== "number") fail(start, cursor.at, "A range ends in a single character. For a hyphen, write \\-.");
  if (last < first) {
    const range = quoted(source.slice(start, cursor.at));
    fail(start, cursor.at, `The range ${range} runs backwards. Swap its ends or, for a hyphen, write \\-.`);
  }
  return rangeOf(first, last);
}

function endsGroup(source: string, at: number): boolean {
  return at >= source.length || source[at] === "]" || source.startsWith("-[", at);
}

function classCharacter(cursor: Cursor): number | CharacterSet {
  const start = cursor.at;
  if (take(cursor, "[")) fail(start, cursor.at, 'A "[" inside a character class must be escaped. Write \\[ here.');
  return take(cursor, "\\") ? escape(cursor, start) : nextCharacter(cursor);
}
