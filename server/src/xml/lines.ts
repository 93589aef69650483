import { editBetween } from "./edit";
import type { Source } from "./tree";

/** Both count from 0, and `character` in UTF-16 code units, as in LSP. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const indexes = new WeakMap<Source, { text: string; starts: Int32Array }>();

function lineStarts(source: Source): Int32Array {
  const { text } = source;
  const known = indexes.get(source);
  if (known?.text === text) return known.starts;
  const before = known?.starts ?? new Int32Array(1);
  const edit = editBetween(known?.text ?? "", text);
  const growth = edit.text.length - (edit.end - edit.start);
  // Whether a line starts at an offset depends on the characters on both sides of it.
  const head = before.subarray(0, lineAt(before, edit.start - 1) + 1);
  const tail = before.subarray(lineAt(before, edit.end) + 1);
  const between: number[] = [];
  const lineEnd = /\r\n?|\n/g;
  lineEnd.lastIndex = Math.max(0, edit.start - 1);
  while (lineEnd.test(text) && lineEnd.lastIndex <= edit.end + growth) between.push(lineEnd.lastIndex);
  const moved = head.length + between.length;
  const starts = new Int32Array(moved + tail.length);
  starts.set(head);
  starts.set(between, head.length);
  for (let line = 0; line < tail.length; line++) starts[moved + line] = (tail[line] as number) + growth;
  indexes.set(source, { text, starts });
  return starts;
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
