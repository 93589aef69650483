// Compares the texts that two types allow, by running their pattern automata side by side.
import type { Datatype } from "../../xsd/datatypes/datatype";
import { type Matcher, matcherOf, type State } from "../../xsd/patterns/match";
import { parsePattern } from "../../xsd/patterns/parse";
import { contains, type Pattern, rangeOf, type SetMember, setOf } from "../../xsd/patterns/tree";

/** The search gives up after this many states. */
export const MOST_TEXT_STATES = 20_000;
const MOST_TEXTS = 40;

/** A text has an allowed length, and matches a pattern of each group. */
interface Language {
  readonly groups: readonly (readonly Pattern[])[];
  readonly min: number;
  readonly max: number;
}

const NAME = "[\\i-[:]][\\c-[:]]*";
const SPELLINGS: Readonly<Record<string, string>> = {
  NMTOKEN: "\\c+",
  Name: "\\i\\c*",
  NCName: NAME,
  ID: NAME,
  IDREF: NAME,
  ENTITY: NAME,
  language: "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
  decimal: "[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)",
  integer: "[+\\-]?[0-9]+",
};
const NORMALISED = { preserve: undefined, replace: "[^\\t\\n\\r]*", collapse: "(\\S+( \\S+)*)?" };

const parsed = new Map<string, Pattern[]>();

function groupOf(source: string | undefined): Pattern[][] {
  if (source === undefined) return [];
  const result = parsed.has(source) ? undefined : parsePattern(source);
  if (result?.ok) parsed.set(source, [result.pattern]);
  return [parsed.get(source) ?? []];
}

export function isText({ variety, primitive }: Datatype): boolean {
  return variety === "atomic" && (primitive === "string" || primitive === "anySimpleType");
}

/** All of the type's normalised texts. Exactly those, for a string. */
function languageOf(datatype: Datatype): Language {
  const { builtin, primitive, facets } = datatype;
  const spelling = SPELLINGS[primitive === "decimal" && builtin !== "decimal" ? "integer" : builtin];
  const groups = [...facets.patterns, ...groupOf(spelling)];
  if (!isText(datatype)) return { groups, min: 0, max: Infinity };
  if (facets.enumeration) groups.push([oneOf([...facets.enumeration.values()].map(({ text }) => text))]);
  return { groups, min: facets.length ?? facets.minLength ?? 0, max: facets.length ?? facets.maxLength ?? Infinity };
}

function oneOf(texts: readonly string[]): Pattern {
  const branches = texts.map((text) => ({
    kind: "sequence" as const,
    items: [...text].map((character) => setOf([rangeOf(character.codePointAt(0) ?? 0)])),
  }));
  return { source: texts.join("|"), root: { kind: "choice", branches } };
}

export interface TextSearch {
  /** Texts that the sender's patterns and lengths allow and the receiver's do not, the shortest first. */
  readonly texts: readonly string[];
  /** There are surely none. */
  readonly none: boolean;
  readonly isPastLimit?: boolean;
}

export function searchTexts(sender: Datatype, receiver: Datatype): TextSearch {
  const [own, other] = [languageOf(sender), languageOf(receiver)];
  const sourceOf = (group: readonly Pattern[]): string => group.map(({ source }) => source).join("\0");
  const known = new Set(own.groups.map(sourceOf));
  const demands = other.groups.filter((group) => !known.has(sourceOf(group)));
  if (demands.length === 0 && other.min <= own.min && other.max >= own.max) return { texts: [], none: true };

  const given = [...own.groups, ...groupOf(NORMALISED[sender.facets.whiteSpace])];
  const groups = [...given, ...demands].map((group) => group.map(matcherOf));
  const characters = charactersFor(groups.flat());
  // Past this length, texts that lead to the same states go on alike.
  const counted = Math.max(own.min, other.min, other.max < own.max ? other.max + 1 : 0);
  const accepts = (group: readonly State[]): boolean => group.some((state) => state.accepts);
  const texts: string[] = [];
  const seen = new Set<string>();
  const numbers = new Map<string, number>();
  const numberOf = ({ key }: State): number => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  const queue = [{ text: "", length: 0, states: groups.map((group) => group.map(({ start }) => start)) }];
  for (const { text, length, states } of queue) {
    const isOwn = length >= own.min && states.slice(0, given.length).every(accepts);
    if (isOwn && (length < other.min || length > other.max || !states.every(accepts))) texts.push(text);
    if (texts.length >= MOST_TEXTS || queue.length > MOST_TEXT_STATES)
      return { texts, none: false, isPastLimit: texts.length < MOST_TEXTS };
    for (const code of length < own.max ? characters : []) {
      const next = groups.map((group, at) =>
        group.map((matcher, index) => matcher.after(states[at]?.[index] as State, code)),
      );
      if (next.some((group, at) => at < given.length && group.every(({ threads }) => threads.length === 0))) continue;
      const key = `${Math.min(length + 1, counted)}|${next.map((group) => group.map(numberOf).join()).join()}`;
      if (seen.size < seen.add(key).size)
        queue.push({ text: text + String.fromCodePoint(code), length: length + 1, states: next });
    }
  }
  return { texts, none: texts.length === 0 };
}

/** The most readable first; then one of each Unicode category. */
const CHARACTERS = [
  ..."Aa1023456789BCDEFGHIJKLMNOPQRSTUVWXYZbcdefghijklmnopqrstuvwxyz-_.+/:,;@#*=!?$%()[]{}|~^`\\'\"&<> \t\n\r",
  ..."\u00e9\u00c9\u0416\u4e2d\u0661\u01c5\u02b0\u0301\u0903\u20dd\u2160\u00b2\u203f\u2013\u00ab\u00bb\u00a1\u00b7",
  ..."\u20ac\u00d7\u00a9\u00a8\u00a0\u2028\u2029\u00ad\ue000\u0085",
].map((character) => character.charCodeAt(0));

/** One character for each kind that the patterns tell apart. */
function charactersFor(matchers: readonly Matcher[]): number[] {
  const sets = matchers.flatMap(({ automaton }) => automaton.sets);
  const ends = sets.flatMap(endsOf).filter((code) => code > 0x7e && (code < 0xd800 || code > 0xdfff));
  const kinds = new Map<string, number>();
  for (const code of new Set([...CHARACTERS, ...ends])) {
    const kind = sets.map((set) => Number(contains(set, code))).join("");
    if (!kinds.has(kind) && code !== 0xfffe && code !== 0xffff && code <= 0x10ffff) kinds.set(kind, code);
  }
  return [...kinds.values()];
}

function endsOf(member: SetMember): number[] {
  if (member.kind === "range") return [member.first - 1, member.first, member.last, member.last + 1];
  return member.kind === "set" ? [...member.members, ...(member.minus ? [member.minus] : [])].flatMap(endsOf) : [];
}
