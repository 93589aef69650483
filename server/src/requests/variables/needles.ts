// Finds many texts and patterns in a text. A long run of tests may learn thousands of secrets, and searching a
// response once for each would take the product of both sizes.

import type { Range } from "../../base/source";

const FEW = 200;
const PREFIX = 4;
const ESCAPE = /[&%\\]|=[\da-f]{2}/gi;

export class Needles {
  private readonly texts = new Set<string>();
  private readonly short = new Set<string>();
  /** The lengths of the texts that start with each prefix. */
  private readonly lengths = new Map<string, Set<number>>();
  private readonly anywhere: RegExp[] = [];
  private readonly nearEscapes: RegExp[] = [];
  private reach = 0;

  addText(text: string): void {
    this.texts.add(text);
    const prefix = text.slice(0, PREFIX);
    if (text.length < PREFIX) this.short.add(text);
    else this.lengths.set(prefix, (this.lengths.get(prefix) ?? new Set<number>()).add(text.length));
  }

  /** With `reach`, its matches are no longer than that, and those without an escape are among the texts. */
  addPattern(pattern: RegExp, reach?: number): void {
    (reach === undefined ? this.anywhere : this.nearEscapes).push(pattern);
    this.reach = Math.max(this.reach, reach ?? 0);
  }

  *placesIn(text: string): Iterable<Range> {
    const isMany = this.texts.size > FEW;
    for (const needle of isMany ? this.short : this.texts) {
      for (let start = text.indexOf(needle); start >= 0; start = text.indexOf(needle, start + needle.length))
        yield { start, end: start + needle.length };
    }
    if (isMany) yield* this.indexedIn(text);
    yield* matchesOf(this.anywhere, text, 0);
    for (const { start, end } of this.aroundEscapes(text))
      yield* matchesOf(this.nearEscapes, text.slice(start, end), start);
  }

  private indexedIn(text: string): Range[] {
    const found: Range[] = [];
    for (let start = 0; start <= text.length - PREFIX; start++) {
      const lengths = this.lengths.get(text.slice(start, start + PREFIX));
      if (!lengths) continue;
      for (const length of lengths) {
        const end = start + length;
        if (end <= text.length && this.texts.has(text.slice(start, end))) found.push({ start, end });
      }
    }
    return found;
  }

  private aroundEscapes(text: string): Range[] {
    const windows: { start: number; end: number }[] = [];
    for (const { index } of this.nearEscapes.length > 0 ? text.matchAll(ESCAPE) : []) {
      const [start, end] = [Math.max(0, index - this.reach), index + this.reach];
      const last = windows.at(-1);
      if (last && start <= last.end) last.end = end;
      else windows.push({ start, end });
    }
    return windows;
  }
}

function* matchesOf(patterns: readonly RegExp[], text: string, offset: number): Iterable<Range> {
  for (const pattern of patterns) {
    for (const { 0: found, index } of text.matchAll(pattern))
      yield { start: offset + index, end: offset + index + found.length };
  }
}
