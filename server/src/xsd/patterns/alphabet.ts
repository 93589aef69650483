import { firstIndexWhere } from "../../base/lists";
import { type CharacterSet, contains, type SetMember } from "./tree";

export const DIGITS = "1234567890";
const UPPER = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const LOWER = UPPER.toLowerCase();
const MARKS = "-_.+/:,;@#*=!?$%()[]{}|~^`\\'\"&<> ";

/** A few of a set's characters, to write samples with. Empty only where the set has none that XML allows. */
export interface Alphabet {
  /** All of one kind, and the most readable that the set has. */
  readonly plain: readonly string[];
  readonly varied: readonly string[];
}

const alphabets = new WeakMap<CharacterSet, Alphabet>();

export function alphabetOf(set: CharacterSet): Alphabet {
  let alphabet = alphabets.get(set);
  if (alphabet) return alphabet;
  const kinds = [UPPER, LOWER, DIGITS, MARKS].map((kind) =>
    [...kind].filter((character) => contains(set, character.charCodeAt(0))),
  );
  const plain = kinds.find((kind) => kind.length > 0) ?? beyondAscii(set);
  const varied = kinds.slice(0, 3).flat();
  alphabets.set(set, (alphabet = { plain, varied: varied.length > 0 ? varied : plain }));
  return alphabet;
}

const XML_ENDS = [0x09, 0x0d, 0x20, 0xe000, 0x10000];

function beyondAscii(set: CharacterSet): string[] {
  // Trying each of a million characters takes long, and between the ends of ranges nothing changes.
  let ends: number[] | undefined;
  let misses = 0;
  const after = (code: number): number => {
    if (++misses < 2000) return code + 1;
    ends ??= [...XML_ENDS, ...endsIn(set)].sort((a, b) => a - b);
    return ends[firstIndexWhere(ends, (end) => end > code)] ?? Infinity;
  };
  const found = new Set<string>();
  const ranges: [number, number][] = [...rangesIn(set), [0xa1, 0x10ffff], [0x09, 0xa0]];
  for (const [first, last] of ranges) {
    for (let code = first; code <= last && found.size < 10;) {
      if (isXmlCharacter(code) && contains(set, code)) found.add(String.fromCodePoint(code++));
      else code = after(code);
    }
    if (found.size > 0) break;
  }
  return [...found];
}

/** Where membership may change. */
function endsIn(member: SetMember): number[] {
  if (member.kind === "range") return [member.first, member.last + 1];
  if (member.kind === "class") return endsOfClass(member.source);
  return [...member.members, ...(member.minus ? [member.minus] : [])].flatMap(endsIn);
}

const classEnds = new Map<string, number[]>();
/** Every character in order. Each beyond U+FFFF takes two places, and spaces stand for the surrogates. */
let everything: string | undefined;

function endsOfClass(source: string): number[] {
  let ends = classEnds.get(source);
  if (ends) return ends;
  const plane = (high: number): string =>
    String.fromCodePoint(...Array.from({ length: 0x800 }, (_, low) => (high === 0x1b ? 0x20 : high * 0x800 + low)));
  everything ??= Array.from({ length: 0x220 }, (_, high) => plane(high)).join("");
  const places = [...everything.matchAll(new RegExp(`[${source}]{1,1000}`, "gu"))].flatMap(({ 0: run, index }) => [
    index,
    index + run.length,
  ]);
  classEnds.set(source, (ends = places.map((place) => (place <= 0x10000 ? place : 0x8000 + place / 2))));
  return ends;
}

function rangesIn(member: SetMember): [number, number][] {
  if (member.kind === "range") return [[member.first, member.last]];
  return member.kind === "set" && !member.negated ? member.members.flatMap(rangesIn) : [];
}

function isXmlCharacter(code: number): boolean {
  if (code < 0x20) return code === 0x09 || code === 0x0a || code === 0x0d;
  return code < 0xd800 || (code >= 0xe000 && code !== 0xfffe && code !== 0xffff && code <= 0x10ffff);
}
