import type { XsdVersion } from "../../symbols/model";
import { nameKey } from "../../xml/names";
import { isModelGroup } from "../content";
import { leafFor, type ModelNode, NARROW, UNKNOWN } from "../content-model/tree";
import type { ElementDeclaration } from "../model";
import { wildcardsOverlap } from "../wildcards";

export interface Ambiguity {
  /** In the order written. */
  readonly first: ModelNode;
  readonly second: ModelNode;
  /** What both match. Undefined between two wildcards. */
  readonly name: ElementDeclaration | undefined;
}

/** A leaf at one place. A group that is used twice has its leaves at two. */
interface Place {
  readonly node: ModelNode;
  readonly order: number;
}

interface Frame {
  readonly node: ModelNode;
  next: number;
  /** The places that can come first in it. */
  readonly first: Place[];
  /** The places in it that can come next at a point where it could also end. */
  open: Place[];
  /** In a sequence: all children so far can be left out. */
  atStart: boolean;
}

const MOST_AMBIGUITIES = 20;

/**
 * Pairs of particles that compete for one child, other than those within `inherited`, with which the model starts.
 * A fixed count does not compete with what follows it, since the count decides.
 */
export function ambiguitiesOf(root: ModelNode, inherited: ModelNode | undefined, xsd: XsdVersion): Ambiguity[] {
  const all = placesOf(root);
  if (all.some(({ term }) => term === UNKNOWN)) return [];
  const contested = contestedAmong(all);
  const own = inherited ? placesOf(inherited).length : 0;
  const found: Ambiguity[] = [];
  const compete = (these: readonly Place[], those: readonly Place[]): void => {
    for (const b of those) {
      for (const a of these.length > NARROW ? rivalsOf(b, these) : these) {
        if (a === b || Math.max(a.order, b.order) < own || found.length >= MOST_AMBIGUITIES) continue;
        // XSD 1.1 §3.8.6.4: between a declaration and a wildcard, the declaration wins.
        if (xsd === "1.1" && a.node.term.kind !== b.node.term.kind) continue;
        const ambiguity = a.order < b.order ? overlapOf(a.node, b.node) : overlapOf(b.node, a.node);
        if (ambiguity) found.push(ambiguity);
      }
    }
  };

  let order = 0;
  const frames = contested.size > 0 ? [frameOf(root)] : [];
  for (let frame = frames.at(-1); frame && found.length < MOST_AMBIGUITIES; frame = frames.at(-1)) {
    const { node, first } = frame;
    const child = node.children[frame.next++];
    if (child) {
      frames.push(frameOf(child));
      continue;
    }
    if (contested.has(node)) first.push({ node, order });
    if (!isModelGroup(node.term)) order++;
    if (node.max > 1) compete(frame.open, first);
    const open =
      node.max > Math.max(node.min, 1) || node.min === 0 ? [...new Set([...frame.open, ...first])] : frame.open;
    frames.pop();
    const parent = frames.at(-1);
    if (!parent) break;
    const inSequence = parent.node.term.kind === "sequence";
    compete(inSequence ? parent.open : parent.first, first);
    if (parent.atStart) for (const place of first) parent.first.push(place);
    if (inSequence && node.min > 0) {
      parent.open = [];
      parent.atStart = false;
    }
    for (const place of open) parent.open.push(place);
  }
  return found;
}

/** Lists of places only grow, so an index catches up with its list. Wildcards are under "*". */
const indexes = new WeakMap<readonly Place[], { count: number; readonly byName: Map<string, Place[]> }>();

/** Those among many places that may match a name which `place` matches. */
function rivalsOf({ node }: Place, places: readonly Place[]): readonly Place[] {
  if (node.term.kind === "wildcard") return places;
  const index = indexes.get(places) ?? { count: 0, byName: new Map<string, Place[]>() };
  indexes.set(places, index);
  for (const place of places.slice(index.count)) {
    for (const key of keysOf(place.node)) {
      const known = index.byName.get(key);
      if (known) known.push(place);
      else index.byName.set(key, [place]);
    }
  }
  index.count = places.length;
  const rivals = new Set([...keysOf(node), "*"].flatMap((key) => index.byName.get(key) ?? []));
  return [...rivals].sort((a, b) => a.order - b.order);
}

function keysOf({ term, elements }: ModelNode): string[] {
  return term.kind === "wildcard" ? ["*"] : elements.map(({ name }) => nameKey(name));
}

function frameOf(node: ModelNode): Frame {
  return { node, next: 0, first: [], open: [], atStart: true };
}

function placesOf(root: ModelNode): ModelNode[] {
  const pending = [root];
  for (const { children } of pending) for (const child of children) pending.push(child);
  return pending.filter(({ term }) => !isModelGroup(term));
}

/** The leaves that have a name in common with some other. */
function contestedAmong(leaves: readonly ModelNode[]): Set<ModelNode> {
  const wildcards = [...new Set(leaves.filter(({ term }) => term.kind === "wildcard"))];
  const contested = new Set(wildcards);
  const byName = new Map<string, ModelNode>();
  for (const leaf of leaves) {
    for (const { name } of leaf.elements) {
      const rival = byName.get(nameKey(name)) ?? wildcards.find((wildcard) => leafFor(wildcard, name));
      if (rival && name.localName !== "") contested.add(rival).add(leaf);
      byName.set(nameKey(name), leaf);
    }
  }
  return contested;
}

function overlapOf(first: ModelNode, second: ModelNode): Ambiguity | undefined {
  if (first.term.kind === "wildcard" && second.term.kind === "wildcard") {
    return wildcardsOverlap(first.term, second.term) ? { first, second, name: undefined } : undefined;
  }
  const [named, other] = first.term.kind === "element" ? [first, second] : [second, first];
  const name = named.elements.find((element) => leafFor(other, element.name));
  return name && { first, second, name };
}
