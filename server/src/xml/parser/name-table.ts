// Shares the strings of names and of short values.

import { intern, splitName } from "../names";

export interface WrittenName {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
  /** It has no colon, or one between two names. The scanner checks the other characters. */
  readonly isQualified: boolean;
}

// Documents use few names, many times. Each is split and interned once, for all documents.

const MOST_NAMES = 10_000;
const RECENT = 1024;

const all = new Map<string, WrittenName>();
let hasForgotten = false;
/** Finds most names without cutting them from the text. */
const recent = new Array<WrittenName | undefined>(RECENT).fill(undefined);

export function nameBetween(text: string, start: number, end: number): WrittenName {
  const index = placeOf(text, start, end);
  const known = recent[index];
  if (known?.name.length === end - start && text.startsWith(known.name, start)) return known;
  return (recent[index] = writtenAs(text.slice(start, end)));
}

/** Longer than nearly every value that a contract repeats: "unbounded", "xsd:string". */
const LONGEST_SHARED = 12;
const recentValues = new Array<string>(RECENT).fill("");

/** `text.slice(start, end)`, which for a short value is mostly a string that exists already. */
export function valueBetween(text: string, start: number, end: number): string {
  if (end - start < 2 || end - start > LONGEST_SHARED) return text.slice(start, end);
  const index = placeOf(text, start, end);
  const known = recentValues[index] as string;
  if (known.length === end - start && text.startsWith(known, start)) return known;
  return (recentValues[index] = text.slice(start, end));
}

function placeOf(text: string, start: number, end: number): number {
  const length = end - start;
  const middle = text.charCodeAt(start + (length >> 1));
  return (length * 61 + text.charCodeAt(start) * 17 + middle * 5 + text.charCodeAt(end - 1) * 131) % RECENT;
}

export function writtenAs(written: string): WrittenName {
  let known = all.get(written);
  if (!known) {
    if (all.size >= MOST_NAMES) {
      all.clear();
      hasForgotten = true;
    }
    const { prefix, localName } = splitName(written);
    const isQualified = written === localName || (prefix !== "" && localName !== "" && !localName.includes(":"));
    known = { name: intern(written), prefix: intern(prefix), localName: intern(localName), isQualified };
    all.set(known.name, known);
  }
  return known;
}

/** False where no element or attribute of any document so far has had one of these local names. It spares a search. */
export function mayHaveParsed(localNames: ReadonlySet<string>): boolean {
  return hasForgotten || [...all.values()].some(({ localName }) => localNames.has(localName));
}
