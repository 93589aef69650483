// An index for groups with many children.

import { firstIndexWhere } from "../../base/lists";
import { leavesOf, type ModelNode } from "./tree";

/** Finds a name among a group's children without looking at each. All its lists hold ascending child indexes. */
interface ChildIndex {
  readonly byLocalName: ReadonlyMap<string, readonly number[]>;
  /** Those that may start with a wildcard, and so with any name. */
  readonly unnamed: readonly number[];
  readonly required: readonly number[];
}

const indexes = new WeakMap<readonly ModelNode[], ChildIndex>();

function indexOf(children: readonly ModelNode[]): ChildIndex {
  const known = indexes.get(children);
  if (known) return known;
  const byLocalName = new Map<string, number[]>();
  const unnamed: number[] = [];
  const required: number[] = [];
  children.forEach((child, index) => {
    const firsts = child.term.kind === "element" ? [child] : leavesOf(child, true);
    if (child.min > 0) required.push(index);
    if (firsts.some(({ term }) => term.kind !== "element")) unnamed.push(index);
    for (const { name } of firsts.flatMap(({ elements }) => elements)) {
      const places = byLocalName.get(name.localName);
      if (!places) byLocalName.set(name.localName, [index]);
      else if (places.at(-1) !== index) places.push(index);
    }
  });
  const index = { byLocalName, unnamed, required };
  indexes.set(children, index);
  return index;
}

/**
 * The children that matter to a step by an element with this local name, in order: those that may match it, and the
 * first that is still required. `at` and `used` are those of a position in the group.
 */
export function childrenFor({ term, children }: ModelNode, at: number, used: bigint, localName: string): number[] {
  const { byLocalName, unnamed, required } = indexOf(children);
  let blocking: number | undefined;
  if (term.kind === "sequence") blocking = required[firstAfter(required, at)];
  else if (term.kind === "all") blocking = firstUnused(required, used);
  const last = term.kind === "sequence" ? (blocking ?? Infinity) : Infinity;
  const found = new Set(blocking === undefined ? [] : [blocking]);
  for (const places of [byLocalName.get(localName) ?? [], unnamed]) {
    for (const place of places.slice(firstAfter(places, at), firstAfter(places, last))) found.add(place);
  }
  return [...found].sort((a, b) => a - b);
}

const masks = new WeakMap<readonly number[], bigint>();

function firstUnused(required: readonly number[], used: bigint): number | undefined {
  let mask = masks.get(required);
  if (mask === undefined)
    masks.set(required, (mask = required.reduce((all, index) => all | (1n << BigInt(index)), 0n)));
  const left = mask & ~used;
  return left === 0n ? undefined : (left & -left).toString(2).length - 1;
}

/** The place of the first number that is greater than `value`. */
function firstAfter(ascending: readonly number[], value: number): number {
  return firstIndexWhere(ascending, (number) => number > value);
}
