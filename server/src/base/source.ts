/** A text that problems can point into: an XML document, a request file. */
export interface Source {
  readonly uri: string;
  readonly text: string;
  /** The same text in pieces, where it is edited or very large. Read a part of it with `textIn`. */
  readonly pieces?: readonly string[] | undefined;
}

/** Offsets in UTF-16 code units. `end` is exclusive. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The white space before `offset`, if nothing else precedes it on its line. */
export function indentationAt(text: string, offset: number): string | undefined {
  let start = offset;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  return start === 0 || text[start - 1] === "\n" || text[start - 1] === "\r" ? text.slice(start, offset) : undefined;
}
