// In most regular expressions ^ and $ mark the ends of the text. In XSD they are plain characters (part 2, appendix F).

export const ANCHORS_ARE_PLAIN = "In XSD, ^ and $ are plain characters, and a pattern always covers the whole value.";

/** The pattern without what its author meant as anchors. A $ after a letter is taken for a currency's. */
export function withoutAnchors(source: string): string {
  const start = /^\^(?![?*+{]|$)/.test(source) ? 1 : 0;
  const endsInDollar = /(?<!\\)(?:\\\\)*\$$/.test(source);
  const isAnchor = endsInDollar && (start === 1 || /[*+?}\])]\$$/.test(source));
  const inner = source.slice(start, isAnchor ? -1 : undefined);
  // As in ^a$|^b$.
  return start === 1 && isAnchor ? inner.replaceAll("$|^", "|") : inner;
}
