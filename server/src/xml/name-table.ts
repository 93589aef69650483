import { intern, splitName } from "./names";

export interface WrittenName {
  readonly name: string;
  readonly prefix: string;
  readonly localName: string;
}

// Documents use few names, many times. Each is split and interned once, for all documents.

const MOST_NAMES = 10_000;
const RECENT = 1024;

const all = new Map<string, WrittenName>();
/** Finds most names without cutting them from the text. */
const recent = new Array<WrittenName | undefined>(RECENT).fill(undefined);

export function nameBetween(text: string, start: number, end: number): WrittenName {
  const length = end - start;
  const middle = text.charCodeAt(start + (length >> 1));
  const index = (length * 61 + text.charCodeAt(start) * 17 + middle * 5 + text.charCodeAt(end - 1) * 131) % RECENT;
  const known = recent[index];
  if (known?.name.length === length && text.startsWith(known.name, start)) return known;
  return (recent[index] = writtenAs(text.slice(start, end)));
}

export function writtenAs(written: string): WrittenName {
  let known = all.get(written);
  if (!known) {
    if (all.size >= MOST_NAMES) all.clear();
    const { prefix, localName } = splitName(written);
    known = { name: intern(written), prefix: intern(prefix), localName: intern(localName) };
    all.set(known.name, known);
  }
  return known;
}
