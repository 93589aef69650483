import type { Location, Range as LspRange } from "vscode-languageserver";
import { positionAt } from "../base/lines";
import type { Range, Source } from "../base/source";
import { rangeOf, sourceOf, type Span } from "../base/spans";

export function lspRange(source: Source, { start, end }: Range): LspRange {
  return { start: positionAt(source, start), end: positionAt(source, end) };
}

export function spanRange(span: Span): LspRange {
  return lspRange(sourceOf(span), rangeOf(span));
}

export function spanLocation(span: Span): Location {
  return { uri: sourceOf(span).uri, range: spanRange(span) };
}
