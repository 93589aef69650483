// Holds an edited text in pieces, so that neither a keystroke nor a look at a range copies all of it.

import { indentationAt, type Source } from "./source";
import type { Edit } from "./text-edits";

// V8 copies a joined string whole when any of it is read, and for megabytes that is most of a keystroke's cost.
// So an edited or very large text also comes in pieces, where loading and the work after a keystroke read it.

/** A source's next text. */
export interface Revision {
  readonly text: string;
  readonly pieces: readonly string[] | undefined;
  /** How many characters at the start, and at the end, are those of the text before. The two do not overlap. */
  readonly head: number;
  readonly tail: number;
}

const MOST_PIECES = 256;
/** Neighbours that are together no longer than this become one piece, so that typing on in one place adds none. */
const SHORT_PIECE = 1024;
/** Characters that a search reads at a time. */
const WINDOW = 16_384;
const DEEPEST_MARGIN = 1000;

/** `source.text.slice(start, end)`, without joining the pieces of an edited text. */
export function textIn(source: Source, start: number, end: number): string {
  return source.pieces ? piecesIn(source.pieces, start, end).join("") : source.text.slice(Math.max(0, start), end);
}

/** The whole text, which V8 does not copy together until some of it is read. */
export function textOfPieces(pieces: readonly string[]): string {
  return pieces.reduce((joined, piece) => joined + piece, "");
}

/** "" outside the text. */
export function characterAt(source: Source, offset: number): string {
  return textIn(source, offset, offset + 1);
}

/** Like `textIn`, but a copy. A slice would keep a whole version of the text alive for as long as it lives. */
export function copyOfTextIn({ text, pieces = [text] }: Source, start: number, end: number): string {
  const parts = piecesIn(pieces, start, end);
  return parts.length === 1 ? structuredClone(parts[0] as string) : parts.join("");
}

/** Where `needle` first stands between two offsets, or -1. It does not join the pieces either. */
export function indexIn(source: Source, needle: string, from: number, to = source.text.length): number {
  for (let start = from; start < to; start += WINDOW) {
    const index = textIn(source, start, Math.min(to, start + WINDOW + needle.length - 1)).indexOf(needle);
    if (index >= 0) return start + index;
  }
  return -1;
}

/** `indentationAt`, without joining the pieces. */
export function indentationIn(source: Source, offset: number): string | undefined {
  const before = textIn(source, offset - DEEPEST_MARGIN, offset);
  return indentationAt(before, before.length);
}

function piecesIn(pieces: readonly string[], start: number, end: number): string[] {
  const found: string[] = [];
  let offset = 0;
  for (const piece of pieces) {
    if (offset >= end) break;
    if (offset + piece.length > start && start < end)
      found.push(piece.slice(Math.max(0, start - offset), end - offset));
    offset += piece.length;
  }
  return found;
}

/** The edits are in order, do not overlap, and all count in the source's present text. */
export function revisedBy({ text, pieces: before = [text] }: Source, edits: readonly Edit[]): Revision {
  const pieces: string[] = [];
  const add = (piece: string): void => {
    const isShort = pieces.length > 0 && (pieces.at(-1) as string).length + piece.length <= SHORT_PIECE;
    if (piece !== "") pieces.push(isShort ? (pieces.pop() as string) + piece : piece);
  };
  let done = 0;
  for (const edit of edits) {
    piecesIn(before, done, edit.start).forEach(add);
    add(edit.text);
    done = edit.end;
  }
  piecesIn(before, done, text.length).forEach(add);
  const kept = { head: edits[0]?.start ?? text.length, tail: edits.length > 0 ? text.length - done : 0 };
  if (pieces.length > MOST_PIECES) return { text: pieces.join(""), pieces: undefined, ...kept };
  return { text: textOfPieces(pieces), pieces, ...kept };
}

/** For a new text of which nothing is known. */
export function revisedTo({ text: before }: Source, text: string): Revision {
  const shortest = Math.min(before.length, text.length);
  let head = 0;
  while (head < shortest && before.charCodeAt(head) === text.charCodeAt(head)) head++;
  let tail = 0;
  while (
    tail < shortest - head &&
    before.charCodeAt(before.length - 1 - tail) === text.charCodeAt(text.length - 1 - tail)
  )
    tail++;
  return { text, pieces: undefined, head, tail };
}

/** Two revisions in a row, as one. */
export function followedBy(first: Revision, second: Revision): Revision {
  return { ...second, head: Math.min(first.head, second.head), tail: Math.min(first.tail, second.tail) };
}
