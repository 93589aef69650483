// Places in a document that stay right when an edit moves them.

import { textIn } from "./revisions";
import type { Range, Source } from "./source";

/** A range that counts from an element's start, so that it stays right when an edit moves the element. */
export interface Span {
  readonly anchor: { readonly document: Source; readonly start: number };
  readonly from: number;
  readonly to: number;
}

export function rangeOf({ anchor, from, to }: Span): Range {
  return { start: anchor.start + from, end: anchor.start + to };
}

export function sourceOf(span: Span): Source {
  return span.anchor.document;
}

export function textOf(span: Span): string {
  const { start, end } = rangeOf(span);
  return textIn(sourceOf(span), start, end);
}

/** Whether a cursor at `offset` is inside the span or touches it. */
export function touches({ anchor, from, to }: Span, offset: number): boolean {
  return anchor.start + from <= offset && offset <= anchor.start + to;
}

/** A span at fixed offsets, which does not follow edits. */
export function spanAt(document: Source, start: number, end: number): Span {
  return { anchor: { document, start: 0 }, from: start, to: end };
}
