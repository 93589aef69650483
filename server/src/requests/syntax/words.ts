// Words with their places, and the variables in them.

import type { Range } from "../../base/source";
import type { VariableUse, Word } from "./model";

export const VARIABLE_NAME = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u;

const USE = /\{\{[^{}\r\n]*\}\}/g;

/** The text between two offsets, without the white space around it. */
export function trimmed(text: string, start: number, end: number): Word {
  const rest = text.slice(start, end).trimStart();
  const word = rest.trimEnd();
  return { text: word, start: end - rest.length, end: end - rest.length + word.length };
}

/** A part of a word that is as it was written, by offsets into its text. */
export function partOf(word: Word, from: number, to = word.text.length): Word {
  const part = trimmed(word.text, from, to);
  return { text: part.text, start: word.start + part.start, end: word.start + part.end };
}

/** Double quotes keep spaces in a word, and `""` inside them is one quote. A backslash is itself, as paths need. */
export function wordsOf({ text, start }: Word): { words: Word[]; unclosed: boolean } {
  const words: Word[] = [];
  let inQuotes = false;
  let current: { text: string; start: number; end: number } | undefined;
  for (const { 0: token, index } of text.matchAll(/\{\{[^{}]*\}\}|"+|\s+|[^\s"{]+|\{/g)) {
    if (!inQuotes && token.trim() === "") {
      current = undefined;
      continue;
    }
    if (!current) words.push((current = { text: "", start: start + index, end: 0 }));
    current.end = start + index + token.length;
    if (token.startsWith('"')) {
      const inside: number = inQuotes ? token.length : token.length - 1;
      current.text += '"'.repeat(Math.floor(inside / 2));
      inQuotes = inside % 2 === 0;
    } else current.text += token;
  }
  return { words, unclosed: inQuotes };
}

/** Writes a text so that `wordsOf` reads it as one word. */
export function asWord(text: string): string {
  return /^[^\s"]+$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

/** The whole of a text that is one quoted word is that word. */
export function unquoted(written: Word): Word {
  const inner = written.text.slice(1, -1);
  const isOne = written.text.length > 1 && written.text === `"${inner}"` && !inner.replaceAll('""', "").includes('"');
  return isOne ? { ...written, text: inner.replaceAll('""', '"') } : written;
}

export function hasVariable(text: string): boolean {
  return text.search(USE) >= 0;
}

export function usesIn(text: string, { start, end }: Range = { start: 0, end: text.length }): VariableUse[] {
  return [...text.slice(start, end).matchAll(USE)].map(({ 0: written, index }) => {
    const range = { start: start + index, end: start + index + written.length };
    const inside = trimmed(text, range.start + 2, range.end - 2);
    if (inside.text.startsWith("%")) return { ...range, name: partOf(inside, 1), argument: "", isEncoded: true };
    // JetBrains writes $env.NAME and $random.integer(1, 9).
    const called = /^\$(?:env(?=\.)|[\w.]+(?=\())/.exec(inside.text)?.[0].length;
    if (called) {
      const argument = inside.text.slice(called).replace(/^\.|^\((.*)\)$/, "$1");
      return { ...range, name: partOf(inside, 0, called), argument: argument.trim() };
    }
    const space = inside.text.startsWith("$") ? inside.text.search(/\s/) : -1;
    if (space < 0) return { ...range, name: inside, argument: "" };
    return { ...range, name: partOf(inside, 0, space), argument: partOf(inside, space).text };
  });
}

export interface XmlUse extends VariableUse {
  readonly inCdata: boolean;
}

/** Leaves out those in comments. */
export function usesInXml(text: string, range: Range = { start: 0, end: text.length }): XmlUse[] {
  const uses = usesIn(text, range);
  if (uses.length === 0) return [];
  const sections = [...text.slice(range.start, range.end).matchAll(/<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)/g)];
  let next = 0;
  return uses.flatMap((use) => {
    const at = use.start - range.start;
    let section = sections[next];
    while (section && section.index + section[0].length <= at) section = sections[++next];
    const around = section && section.index < at ? section[0] : undefined;
    return around?.startsWith("<!--") ? [] : { ...use, inCdata: around !== undefined };
  });
}
