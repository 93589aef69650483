import type { Position, Range } from "vscode-languageserver";

/** A place in XML: in a file, in the response of a history entry, or in the text of a document that the server lacks. */
export type XmlPlace = { readonly position: Position } & (
  { readonly uri: string } | { readonly id: string } | { readonly text: string }
);

export interface XPathMatches {
  /** The first of them. */
  readonly matches: readonly XPathMatch[];
  readonly count: number;
  /** Why the expression fails, or probably finds nothing. */
  readonly note?: string;
  /** Those that expressions may use. */
  readonly prefixes: readonly string[];
}

/** A node, or a computed value, which has no path and no range. */
export interface XPathMatch {
  readonly value: string;
  readonly path?: string;
  readonly range?: Range;
}
