// The syntax tree of XPath 2.0. Names are resolved: a type's is the local name of a built-in one.

import type { Range } from "../../base/source";
import type { Atomic } from "./atomics";
import type { Arithmetic, Comparison } from "./operators";

export const AXES = [
  ...["child", "attribute", "self", "descendant", "descendant-or-self", "following-sibling", "following"],
  ...["parent", "ancestor", "ancestor-or-self", "preceding-sibling", "preceding"],
] as const;

export type Axis = (typeof AXES)[number];

/** What is undefined is not asked about. */
export interface NodeTest {
  /** "absent" stands for the kinds that the tree never has: documents, comments and processing instructions. */
  readonly kind: "element" | "attribute" | "text" | "node" | "absent";
  readonly namespace?: string;
  readonly localName?: string;
  readonly type?: string;
  readonly mayBeNil?: boolean;
}

export interface SequenceType {
  /** An atomic type, a kind of node, or undefined for any item. */
  readonly item: string | NodeTest | undefined;
  readonly min: number;
  readonly max: number;
}

export type Operator =
  | { readonly kind: "general" | "value"; readonly comparison: Comparison }
  | { readonly kind: "arithmetic"; readonly arithmetic: Arithmetic }
  | { readonly kind: "or" | "and" | "to" | "union" | "intersect" | "except" | "is" | "<<" | ">>" };

export type Expression = Range & Shape;

export type Shape =
  | { readonly kind: "literal"; readonly items: readonly [Atomic] }
  /** `slot` counts the variables that are in scope where it is bound. */
  | { readonly kind: "variable"; readonly slot: number }
  | { readonly kind: "context" | "root" }
  | { readonly kind: "sequence"; readonly items: readonly Expression[] }
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "path"; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "sign"; readonly isNegated: boolean; readonly operand: Expression }
  | { readonly kind: "if"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | {
      readonly kind: "for" | "some" | "every";
      readonly slot: number;
      readonly source: Expression;
      readonly body: Expression;
    }
  /** `name` is where a name test is written. */
  | {
      readonly kind: "step";
      readonly axis: Axis;
      readonly test: NodeTest;
      readonly name?: Range;
      readonly predicates: readonly Expression[];
    }
  | { readonly kind: "filter"; readonly operand: Expression; readonly predicates: readonly Expression[] }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Expression[] }
  | {
      readonly kind: "cast" | "castable";
      readonly operand: Expression;
      readonly type: string;
      readonly mayBeEmpty: boolean;
    }
  | { readonly kind: "instance" | "treat"; readonly operand: Expression; readonly type: SequenceType };

export type Step = Extract<Expression, { kind: "step" }>;

/** The expressions directly inside, in the order written. */
export function partsOf(expression: Expression): readonly Expression[] {
  if ("left" in expression) return [expression.left, expression.right];
  if ("body" in expression) return [expression.source, expression.body];
  if (expression.kind === "if") return [expression.test, expression.yes, expression.no];
  if (expression.kind === "sequence") return expression.items;
  if (expression.kind === "call") return expression.args;
  return [
    ...("operand" in expression ? [expression.operand] : []),
    ...("predicates" in expression ? expression.predicates : []),
  ];
}
