// Sequences of items, and the conversions that operators and functions apply to them (XPath 2.0 §2.4).

import type { Scope, XmlDocument } from "../../xml/tree";
import { type Atomic, describeAtomic, FALSE, isOfType, textOf, TRUE, untyped } from "./atomics";
import { type Budget, fail } from "./errors";
import { type Item, Node } from "./nodes";
import type { NodeTest, SequenceType } from "./syntax";

export type Items = readonly Item[];

/** The dynamic context. */
export interface Focus {
  readonly item: Item | undefined;
  readonly position: number;
  readonly size: number;
  /** Nothing above it can be reached. It has no type yet, since that is what is being decided. */
  readonly root: Node | undefined;
  readonly budget: Budget;
  /** Where the expression is written. */
  readonly host: { readonly scope: Scope; readonly document: XmlDocument };
  /** In milliseconds since 1970. It does not change during an evaluation. */
  readonly now: number;
}

export const EMPTY: readonly never[] = [];
const [YES, NO] = [[TRUE], [FALSE]];

export function truth(value: boolean): Items {
  return value ? YES : NO;
}

export function contextItem({ item }: Focus): Item {
  return item ?? fail("it refers to an element, and the assertion of a simple type has none: use $value");
}

export function contextNode(focus: Focus): Node {
  return asNode(contextItem(focus));
}

export function asNode(item: Item): Node {
  return item instanceof Node ? item : fail(`${describeAtomic(item)} stands where an element or attribute is needed`);
}

export function atomized(items: Items, focus: Focus): readonly Atomic[] {
  const first = items[0];
  if (items.length === 1 && first) return first instanceof Node ? valuesOf(first, focus) : (items as readonly Atomic[]);
  const values: Atomic[] = [];
  for (const item of items) {
    if (item instanceof Node) for (const value of valuesOf(item, focus)) values.push(value);
    else values.push(item);
  }
  return values;
}

function valuesOf(node: Node, { root, budget }: Focus): readonly Atomic[] {
  const values = node === root ? [untyped(node.stringValue(budget))] : node.typedValue(budget);
  budget.spend(values.length + ((node.text ?? node.element.text).length >> 6));
  return values;
}

export function atMostOne<One>(items: readonly One[]): One | undefined {
  return items.length > 1 ? fail(`there are ${items.length} values where one is needed`) : items[0];
}

export function stringOf(item: Item | undefined, { budget }: Focus): string {
  const text = item instanceof Node ? item.stringValue(budget) : item ? textOf(item) : "";
  budget.spend(text.length >> 2);
  return text;
}

/** The effective boolean value. */
export function isTrue(items: Items): boolean {
  const first = items[0];
  if (!first || first instanceof Node) return first !== undefined;
  if (items.length > 1) return fail(`${items.length} values together are neither true nor false`);
  if (first.kind === "decimal") return first.value.units !== 0n;
  if (typeof first.value === "object" || first.kind === "binary")
    return fail(`${describeAtomic(first)} is neither true nor false`);
  return Boolean(first.value);
}

export function passes(node: Node, test: NodeTest, root: Node | undefined): boolean {
  if (test.kind !== node.kind) return test.kind === "node";
  if (test.localName !== undefined && test.localName !== node.name.localName) return false;
  if (test.namespace !== undefined && test.namespace !== node.name.namespace) return false;
  if (test.type === undefined) return true;
  const untypedName = node.kind === "attribute" ? "untypedAtomic" : root?.annotation ? "anyType" : "untyped";
  const type = (node !== root && node.annotation?.type) || untypedName;
  return (test.type === "anyType" || isOfType(type, test.type)) && (!node.isNil || test.mayBeNil === true);
}

export function isInstance(items: Items, { item: wanted, min, max }: SequenceType, { root }: Focus): boolean {
  const fits = (item: Item): boolean =>
    wanted === undefined ||
    (item instanceof Node
      ? typeof wanted === "object" && passes(item, wanted, root)
      : typeof wanted === "string" && isOfType(item.type, wanted));
  return items.length >= min && items.length <= max && items.every(fits);
}

/** Each once. */
export function inDocumentOrder(nodes: Node[]): Node[] {
  if (nodes.every((node, index) => index === 0 || (nodes[index - 1] as Node).order < node.order)) return nodes;
  return [...new Set(nodes)].sort((a, b) => a.order - b.order);
}
