/** A regular expression of XSD 1.0 part 2, appendix F. */
export interface Pattern {
  readonly source: string;
  readonly root: PatternNode;
}

export type PatternNode =
  | CharacterSet
  | { readonly kind: "sequence"; readonly items: readonly PatternNode[] }
  | { readonly kind: "choice"; readonly branches: readonly PatternNode[] }
  | { readonly kind: "repeat"; readonly body: PatternNode; readonly min: number; readonly max: number };

/** One character: any of `members` (or, if negated, none of them) that is not in `minus`. */
export interface CharacterSet {
  readonly kind: "set";
  readonly negated: boolean;
  readonly members: readonly SetMember[];
  readonly minus: CharacterSet | undefined;
}

export type SetMember =
  | CharacterSet
  | { readonly kind: "range"; readonly first: number; readonly last: number }
  /** `source` is the content of a character class in a JavaScript `u` expression, such as `\p{Lu}`. */
  | { readonly kind: "class"; readonly source: string };

export function setOf(members: readonly SetMember[], negated = false, minus?: CharacterSet): CharacterSet {
  return { kind: "set", negated, members, minus };
}

export function rangeOf(first: number, last = first): SetMember {
  return { kind: "range", first, last };
}

export function contains(member: SetMember, code: number): boolean {
  switch (member.kind) {
    case "range":
      return code >= member.first && code <= member.last;
    case "class":
      return expressionOf(member.source).test(String.fromCodePoint(code));
    case "set":
      return (
        member.members.some((inner) => contains(inner, code)) !== member.negated &&
        !(member.minus && contains(member.minus, code))
      );
  }
}

const expressions = new Map<string, RegExp>();

function expressionOf(source: string): RegExp {
  let expression = expressions.get(source);
  if (!expression) expressions.set(source, (expression = new RegExp(`[${source}]`, "u")));
  return expression;
}
