import { characterAt, type Revision, textIn } from "./revisions";
import type { Source } from "./source";
import { atOnce, type Steps } from "./steps";

/** Both count from 0, and `character` in UTF-16 code units, as in LSP. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const indexes = new WeakMap<Source, Int32Array>();

/** Characters searched between two chances to interrupt. */
const STEP = 65_536;

/** Each body of a request file is a source of its own, with the whole file's text. */
let lastIndexed: WeakRef<Source> | undefined;

function lineStarts(source: Source): Int32Array {
  if (!indexes.has(source)) {
    const last = lastIndexed?.deref();
    const isTwin = last?.uri === source.uri && !last.pieces && !source.pieces && last.text === source.text;
    if (isTwin) indexes.set(source, lineStarts(last).slice());
    else atOnce(indexLines(source));
    lastIndexed = new WeakRef(source);
  }
  return indexes.get(source) as Int32Array;
}

/** Builds the index that the first question about a position would. It gives up if the text is edited meanwhile. */
export function* indexLines(source: Source): Steps<void> {
  const { text, pieces } = source;
  const runs: Int32Array[] = [];
  for (let start = 0; start < text.length; start += STEP) {
    runs.push(Int32Array.from(startsWithin(source, start, Math.min(text.length, start + STEP))));
    yield;
    if (source.pieces !== pieces || source.text !== text || indexes.has(source)) return;
  }
  indexes.set(source, joined([Int32Array.of(0), ...runs]));
}

function joined(runs: readonly ArrayLike<number>[]): Int32Array {
  const all = new Int32Array(runs.reduce((sum, { length }) => sum + length, 0));
  runs.reduce((offset, run) => (all.set(run, offset), offset + run.length), 0);
  return all;
}

/** The starts of the lines whose line end before them lies in the range. */
function startsWithin(source: Source, start: number, end: number): number[] {
  // One character more, since a carriage return may have a line feed after it.
  const text = textIn(source, start, end + 1);
  const starts: number[] = [];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text) && start + lineEnd.lastIndex <= end) starts.push(start + lineEnd.lastIndex);
  return starts;
}

/** The only way in which a source's text may change. It keeps the index of its lines in step. */
export function replaceText(source: { -readonly [Key in keyof Source]: Source[Key] }, revision: Revision): void {
  const { text } = revision;
  const before = indexes.get(source);
  const oldLength = source.text.length;
  source.text = text;
  source.pieces = revision.pieces;
  if (!before) return;
  // Whether a line starts at an offset depends on the characters on both sides of it.
  const head = before.subarray(0, lineAt(before, revision.head - 1) + 1);
  const tail = before.subarray(lineAt(before, oldLength - revision.tail) + 1);
  const between = startsWithin(source, Math.max(0, revision.head - 1), text.length - revision.tail);
  moveAll(tail, text.length - oldLength);
  if (head.length + between.length + tail.length === before.length) before.set(between, head.length);
  else indexes.set(source, joined([head, between, tail]));
}

function moveAll(starts: Int32Array, growth: number): void {
  for (let line = 0; line < starts.length; line++) starts[line] = (starts[line] as number) + growth;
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
  while (end > start && /[\r\n]/.test(characterAt(source, end - 1))) end--;
  return Math.min(start + character, end);
}

/** The line ending that the text uses. */
export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}
