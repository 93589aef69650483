import type { Kept } from "./text-edits";
import type { Source } from "./tree";

/** Both count from 0, and `character` in UTF-16 code units, as in LSP. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const indexes = new WeakMap<Source, Int32Array>();

function lineStarts(source: Source): Int32Array {
  let starts = indexes.get(source);
  if (!starts)
    indexes.set(source, (starts = Int32Array.from([0, ...startsWithin(source.text, 0, source.text.length)])));
  return starts;
}

/** The starts of the lines whose line end before them lies in the range. */
function startsWithin(text: string, start: number, end: number): number[] {
  const starts: number[] = [];
  const lineEnd = /\r\n?|\n/g;
  lineEnd.lastIndex = start;
  while (lineEnd.test(text) && lineEnd.lastIndex <= end) starts.push(lineEnd.lastIndex);
  return starts;
}

/** The only way in which a source's text may change. It keeps the index of its lines in step. */
export function replaceText(source: { readonly uri: string; text: string }, text: string, kept: Kept): void {
  const before = indexes.get(source);
  const oldLength = source.text.length;
  source.text = text;
  if (!before) return;
  // Whether a line starts at an offset depends on the characters on both sides of it.
  const head = before.subarray(0, lineAt(before, kept.head - 1) + 1);
  const tail = before.subarray(lineAt(before, oldLength - kept.tail) + 1);
  const between = startsWithin(text, Math.max(0, kept.head - 1), text.length - kept.tail);
  const moved = head.length + between.length;
  const starts = new Int32Array(moved + tail.length);
  starts.set(head);
  starts.set(between, head.length);
  for (let line = 0; line < tail.length; line++)
    starts[moved + line] = (tail[line] as number) + text.length - oldLength;
  indexes.set(source, starts);
}

function lineAt(starts: Int32Array, offset: number): number {
  let low = 0;
  let high = starts.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if ((starts[middle] as number) <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function positionAt(source: Source, offset: number): Position {
  const starts = lineStarts(source);
  const line = lineAt(starts, offset);
  return { line, character: offset - (starts[line] as number) };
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
