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
  // Trying each of a million characters takes long, and between the ends of ranges nothing changes.
  const ends = endsIn(set);
  if (ends && ![0x09, 0x0d, 0x20, 0xe000, 0x10000, ...ends].some((code) => isXmlCharacter(code) && contains(set, code)))
    return [];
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

/** Where membership may change. Undefined for a set with a Unicode property. */
function endsIn(member: SetMember): number[] | undefined {
  if (member.kind === "range") return [member.first, member.last + 1];
  if (member.kind !== "set") return undefined;
  const inner = [...member.members, ...(member.minus ? [member.minus] : [])].map(endsIn);
  return inner.every((ends) => ends !== undefined) ? inner.flat() : undefined;
}

function rangesIn(member: SetMember): [number, number][] {
  if (member.kind === "range") return [[member.first, member.last]];
  return member.kind === "set" && !member.negated ? member.members.flatMap(rangesIn) : [];
}

function isXmlCharacter(code: number): boolean {
  if (code < 0x20) return code === 0x09 || code === 0x0a || code === 0x0d;
  return code < 0xd800 || (code >= 0xe000 && code !== 0xfffe && code !== 0xffff && code <= 0x10ffff);
}
