import { NAME_PART, NAME_START } from "../../xml/names";
import { unicodeBlocks } from "./blocks";
import { type CharacterSet, rangeOf, type SetMember, setOf } from "./tree";

export const ANY_CHARACTER = setOf([rangeOf(0x0a), rangeOf(0x0d)], true);

const CLASSES: Readonly<Record<string, string>> = {
  s: " \\t\\n\\r",
  i: `${NAME_START}:`,
  c: `${NAME_PART}:`,
  d: "\\p{Nd}",
  w: "\\p{L}\\p{M}\\p{N}\\p{S}",
};
const CONTROLS: Readonly<Record<string, number>> = { n: 0x0a, r: 0x0d, t: 0x09 };
const CATEGORY = /^(?:L[ultmo]?|M[nce]?|N[dlo]?|P[cdseifo]?|Z[slp]?|S[mcko]?|C[cfon]?)$/;
const known = new Map<string, CharacterSet>();

/** The character that `\letter` stands for, if it stands for a single one. */
export function escapedCharacter(letter: string): number | undefined {
  return CONTROLS[letter] ?? ("\\|.?*+(){}-[]^".includes(letter) ? letter.charCodeAt(0) : undefined);
}

/** `\d`, `\S` and their like. */
export function escapedClass(letter: string): CharacterSet | undefined {
  const lower = letter.toLowerCase();
  const source = letter <= "z" ? CLASSES[lower] : undefined;
  if (source === undefined) return undefined;
  let set = known.get(letter);
  if (!set) known.set(letter, (set = setOf([{ kind: "class", source }], letter !== lower)));
  return set;
}

/** The characters of `\p{name}`: a general category or a block. */
export function propertyMembers(name: string): readonly SetMember[] | undefined {
  if (name.startsWith("Is")) return unicodeBlocks().get(name.slice(2));
  return CATEGORY.test(name) ? [{ kind: "class", source: `\\p{${name}}` }] : undefined;
}

/** What to write in place of an escape that other regular expression dialects have. */
export function escapeAdvice(letter: string): string {
  if (letter === "u" || letter === "x") return "Write the character itself, or a reference such as &#xE9;.";
  if ("AZzbB".includes(letter)) return "Remove it: a pattern always matches the whole value, and has no anchors.";
  if (/\d/.test(letter)) return "There are no back-references or octal escapes.";
  return /[a-z]/i.test(letter) ? "For a backslash, write \\\\." : `Write ${letter} without the backslash.`;
}
