import type { Source } from "./tree";

/** Both count from 0, and `character` in UTF-16 code units, as in LSP. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const indexes = new WeakMap<Source, { text: string; starts: number[] }>();

function lineStarts(source: Source): number[] {
  const { text } = source;
  const known = indexes.get(source);
  if (known?.text === text) return known.starts;
  const starts = [0];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  indexes.set(source, { text, starts });
  return starts;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if ((starts[middle] as number) <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low, character: offset - (starts[low] as number) };
}

/** A position past the end of its line means the end of that line. */
export function offsetAt(source: Source, { line, character }: Position): number {
  const { text } = source;
  const starts = lineStarts(source);
  const start = starts[line];
  if (start === undefined) return text.length;
  let end = starts[line + 1] ?? text.length;
  while (end > start && (text[end - 1] === "\n" || text[end - 1] === "\r")) end--;
  return Math.min(start + character, end);
}

/** The line ending that the text uses. */
export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}
