// Where in a content model the children so far have led, and where the next can lead.

import { isModelGroup } from "../content";
import { type ModelNode, NARROW } from "./tree";
import { childrenFor } from "./wide";

/** One way to have matched the children so far: a node in mid-round, inside the positions above it. */
export interface Position {
  readonly node: ModelNode;
  /** How many more rounds must, and may, follow the current one. */
  readonly min: number;
  readonly max: number;
  /** In a sequence or a choice, the child under way. */
  readonly at: number;
  /** In an all-group, a bit for each child that has been used. In one that `counts`, a field of bits for each. */
  readonly used: bigint;
  readonly up: Position | undefined;
}

/** The required nodes that were passed over, the last first. */
export interface Skipped {
  readonly node: ModelNode;
  readonly times: number;
  readonly count: number;
  readonly before: Skipped | undefined;
}

export interface Move {
  readonly to: Position;
  readonly skipped: Skipped | undefined;
}

export interface Outlook {
  /** To the leaves that are wanted, the nearest first. */
  readonly moves: Move[];
  /** What must be skipped to reach the end: nothing where the content may end here. */
  readonly rest: Skipped | undefined;
}

/** Before the first child. The node is a sequence that wraps the model. */
export function startOf(node: ModelNode): Position {
  return { node, min: 0, max: 0, at: -1, used: 0n, up: undefined };
}

/**
 * Where the next child can lead. With `skipping`, the search goes on past what is required. Without it, a `localName`
 * promises that no element of another name is wanted, and `rest` tells only whether something is required.
 */
export function outlookFrom(
  from: Position,
  wanted: (leaf: ModelNode) => boolean,
  skipping = false,
  localName?: string,
): Outlook {
  const moves: Move[] = [];
  const pending: Move[] = [];
  const isWorthEntering = (node: ModelNode): boolean => isModelGroup(node.term) || wanted(node);

  /** Queues the children that can come next in the round, and returns what is skipped by ending it. */
  const enterChildren = (position: Position, before: Skipped | undefined): Skipped | undefined => {
    const { node, min, max, at, used } = position;
    const { children, term } = node;
    const queued = pending.length;
    let skipped = before;
    if (term.kind === "choice" && at >= 0) return skipped;
    if (node.counts) return enterCounted(position, before);
    const few =
      children.length > NARROW && localName !== undefined ? childrenFor(node, at, used, localName) : undefined;
    for (let next = few ? 0 : at + 1; next < (few ?? children).length; next++) {
      const index = few?.[next] ?? next;
      const child = children[index] as ModelNode;
      const bit = term.kind === "all" ? 1n << BigInt(index) : undefined;
      if (bit !== undefined && (used & bit) !== 0n) continue;
      if (isWorthEntering(child)) {
        const up = { node, min, max, at: bit ? at : index, used: bit ? used | bit : used, up: position.up };
        pending.push({ to: round(child, child.min, child.max, up), skipped: bit === undefined ? skipped : before });
      }
      if (child.min === 0 || term.kind === "choice") continue;
      skipped = skip(child, child.min, skipped);
      if (term.kind === "sequence" && !skipping) break;
    }
    if (pending.length > queued + 1) for (const move of pending.splice(queued).reverse()) pending.push(move);
    return skipped;
  };
  /** The same for an all-group of XSD 1.1, in which the occurrences of one child need not stand together. */
  const enterCounted = (position: Position, before: Skipped | undefined): Skipped | undefined => {
    const entered: Move[] = [];
    let skipped = before;
    let shift = 0n;
    for (const child of position.node.children) {
      // Past its minimum, an unbounded child need not be counted.
      const most = child.max === Infinity ? child.min : child.max;
      const width = most.toString(2).length;
      const count = Number(BigInt.asUintN(width, position.used >> shift));
      if (count < child.max && isWorthEntering(child)) {
        const used = count < most ? position.used + (1n << shift) : position.used;
        entered.push({ to: round(child, 1, 1, { ...position, used }), skipped: before });
      }
      if (count < child.min) skipped = skip(child, child.min - count, skipped);
      shift += BigInt(width);
    }
    for (const move of entered.reverse()) pending.push(move);
    return skipped;
  };
  const descend = (): void => {
    for (let move = pending.pop(); move; move = pending.pop()) {
      if (isModelGroup(move.to.node.term)) enterChildren(move.to, move.skipped);
      else moves.push(move);
    }
  };

  let rest: Skipped | undefined;
  for (let position: Position | undefined = from; position && (skipping || !rest); position = position.up) {
    const { node, min, max, up } = position;
    rest = enterChildren(position, rest);
    descend();
    if (rest && !skipping) break;
    if (max > 0 && isWorthEntering(node)) pending.push({ to: round(node, min, max, up), skipped: rest });
    descend();
    if (min > 0) rest = skip(node, min, rest);
  }
  return { moves, rest };
}

function round(node: ModelNode, min: number, max: number, up: Position | undefined): Position {
  return { node, min: Math.max(min - 1, 0), max: max - 1, at: -1, used: 0n, up };
}

function skip(node: ModelNode, times: number, before: Skipped | undefined): Skipped {
  return { node, times, count: (before?.count ?? 0) + 1, before };
}

export function keyOf(from: Position): string {
  let key = "";
  for (let position: Position | undefined = from; position; position = position.up) {
    key += `${position.node.id},${position.min},${position.max},${position.used && position.used.toString(32)};`;
  }
  return key;
}

/** Joins positions that differ only in their counts, which keeps nested repetitions from multiplying them. */
export function merged(positions: readonly Position[]): Position[] {
  const byLeaf = new Map<ModelNode, Position[]>();
  for (let position of positions) {
    const kept = byLeaf.get(position.node) ?? [];
    for (let index = 0; index < kept.length; index++) {
      const both = unionOf(kept[index] as Position, position);
      if (!both) continue;
      position = both;
      kept.splice(index, 1);
      index = -1;
    }
    byLeaf.set(position.node, [...kept, position]);
  }
  return [...byLeaf.values()].flat();
}

/** The one position that allows exactly what the two do, if there is one. */
function unionOf(a: Position, b: Position): Position | undefined {
  const path: Position[] = [];
  const differing: [Position, Position][] = [];
  let [x, y]: (Position | undefined)[] = [a, b];
  for (; x && y && x !== y; x = x.up, y = y.up) {
    if (x.node !== y.node || x.at !== y.at || x.used !== y.used) return undefined;
    if (x.min !== y.min || x.max !== y.max) differing.push([x, y]);
    if (differing.length === 0) path.push(x);
  }
  if (differing.every(([one, other]) => one.min <= other.min && one.max >= other.max)) return a;
  if (differing.every(([one, other]) => one.min >= other.min && one.max <= other.max)) return b;
  const [one, other] = differing[0] as [Position, Position];
  if (differing.length > 1 || one.min > other.max + 1 || other.min > one.max + 1) return undefined;
  const joined: Position = { ...one, min: Math.min(one.min, other.min), max: Math.max(one.max, other.max) };
  return path.reduceRight((up, position) => ({ ...position, up }), joined);
}
