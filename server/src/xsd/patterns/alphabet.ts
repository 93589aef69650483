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

function beyondAscii(set: CharacterSet): string[] {
  const found = new Set<string>();
  const ranges: [number, number][] = [...rangesIn(set), [0xa1, 0x10ffff], [0x09, 0xa0]];
  for (const [first, last] of ranges) {
    for (let code = first; code <= last && found.size < 10; code++) {
      if (isXmlCharacter(code) && contains(set, code)) found.add(String.fromCodePoint(code));
    }
    if (found.size > 0) break;
  }
  return [...found];
}

function rangesIn(member: SetMember): [number, number][] {
  if (member.kind === "range") return [[member.first, member.last]];
  return member.kind === "set" && !member.negated ? member.members.flatMap(rangesIn) : [];
}

function isXmlCharacter(code: number): boolean {
  if (code < 0x20) return code === 0x09 || code === 0x0a || code === 0x0d;
  return code < 0xd800 || (code >= 0xe000 && code !== 0xfffe && code !== 0xffff);
}
