import { NONE } from "../../base/lists";
import type { XsdVersion } from "../../symbols/model";
import { nameKey, type QName } from "../../xml/names";
import { isModelGroup, termOf } from "../content";
import type { ElementDeclaration, ModelGroup, Particle, Term, Wildcard } from "../model";
import { substitutesOf } from "../substitution";
import { allowsName, ANY_LAX } from "../wildcards";

/** What a child element is matched with. */
export type Leaf = ElementDeclaration | Wildcard;

/** A particle with its references followed. Particles that use one group share its children. */
export interface ModelNode {
  readonly id: number;
  readonly particle: Particle;
  readonly term: Term;
  /** 0 where the term itself can match nothing, since such rounds can make up any count. */
  readonly min: number;
  readonly max: number;
  /** Without those that may never occur. */
  readonly children: readonly ModelNode[];
  /** For an element: itself and what may stand in its place. */
  readonly elements: readonly ElementDeclaration[];
  /** How many particles it has once every group is written out. */
  readonly size: number;
  /** How many levels of groups it has. */
  readonly depth: number;
  /** An all-group of XSD 1.1 with a child that may occur more than once. */
  readonly counts: boolean;
}

/** Stands for an unresolved element or group, which could be anything. */
export const UNKNOWN: Wildcard = { ...ANY_LAX, process: "skip" };

/** Builds the tree from the leaves up, without recursion. */
export function treeOf(top: Particle, xsd: XsdVersion = "1.0"): ModelNode {
  const bodies = new Map<ModelGroup, ModelNode[]>();
  const open: { particle: Particle; group: ModelGroup; children: ModelNode[]; next: number }[] = [];
  let id = 0;
  let siblings: readonly QName[] | undefined;
  const visit = (particle: Particle): ModelNode | undefined => {
    const term = termOf(particle) ?? UNKNOWN;
    if (term.kind === "wildcard" && term.notNames) {
      const settled = inContentOf(term, () => (siblings ??= namesIn(top)));
      return nodeOf(id++, particle, settled, NONE);
    }
    if (!isModelGroup(term)) return nodeOf(id++, particle, term, NONE);
    const children = bodies.get(term);
    if (children) return nodeOf(id++, particle, term, children, xsd === "1.1" && term.kind === "all");
    open.push({ particle, group: term, children: [], next: 0 });
    return undefined;
  };
  let done = visit(top);
  for (let frame = open.at(-1); frame; frame = open.at(-1)) {
    // XSD 1.1 §3.8.4.1.3: the children of an all-group inside another mingle with that one's.
    if (
      xsd === "1.1" &&
      done?.term.kind === "all" &&
      frame.group.kind === "all" &&
      done.particle.min === 1 &&
      done.max === 1
    ) {
      for (const child of done.children) frame.children.push(child);
    } else if (done && done.max > 0) frame.children.push(done);
    const particle = frame.group.particles[frame.next++];
    if (!particle) {
      bodies.set(frame.group, frame.children);
      open.pop();
    }
    done = visit(particle ?? frame.particle);
  }
  return done as ModelNode;
}

/** A wildcard as it stands in one content model, where `##definedSibling` has a meaning. */
export function inContentOf(wildcard: Wildcard, siblings: () => readonly QName[]): Wildcard {
  // A model remembers its steps, so it must not outlast the names that `##defined` refuses.
  wildcard.notDefined?.symbols.names.read();
  return wildcard.notSiblings ? { ...wildcard, notNames: [...(wildcard.notNames ?? []), ...siblings()] } : wildcard;
}

/** The names of the elements in a particle, and of those that may stand for them. */
export function namesIn(top: Particle): QName[] {
  const terms = new Set([termOf(top)]);
  const names: QName[] = [];
  for (const term of terms) {
    if (term?.kind === "element") for (const { name } of substitutesOf(term)) names.push(name);
    else if (term && isModelGroup(term))
      for (const inner of term.particles) if (inner.max > 0) terms.add(termOf(inner));
  }
  return names;
}

function nodeOf(
  id: number,
  particle: Particle,
  term: Term,
  children: readonly ModelNode[],
  mingles = false,
): ModelNode {
  let size = 1;
  let depth = 0;
  let optional = 0;
  for (const child of children) {
    size += child.size;
    depth = Math.max(depth, child.depth + 1);
    if (child.min === 0) optional++;
  }
  const unknown = term === UNKNOWN;
  const emptiable = term.kind === "choice" ? optional > 0 : isModelGroup(term) && optional === children.length;
  const max = unknown ? Infinity : particle.max;
  const min = emptiable || unknown ? 0 : Math.min(particle.min, max);
  return {
    id,
    particle,
    term,
    min,
    max,
    children,
    elements: term.kind === "element" ? substitutesOf(term) : NONE,
    size,
    depth,
    counts: mingles && children.some((child) => child.max > 1),
  };
}

/** What a node that is no group matches a name with. */
export function leafFor({ term, elements }: ModelNode, name: QName): Leaf | undefined {
  if (term.kind === "wildcard") return allowsName(term, name) ? term : undefined;
  if (elements.length > NARROW) return byName(elements).get(nameKey(name));
  for (const element of elements) {
    if (element.name.localName === name.localName && element.name.namespace === name.namespace) return element;
  }
  return undefined;
}

const named = new WeakMap<readonly ElementDeclaration[], Map<string, ElementDeclaration>>();

function byName(elements: readonly ElementDeclaration[]): ReadonlyMap<string, ElementDeclaration> {
  let found = named.get(elements);
  if (!found) named.set(elements, (found = new Map(elements.map((element) => [nameKey(element.name), element]))));
  return found;
}

/** The nodes that are no groups, in the order written, each once. With `first`, only those that can come first. */
export function leavesOf(top: ModelNode, first = false): ModelNode[] {
  const leaves: ModelNode[] = [];
  const seen = new Set<readonly ModelNode[]>();
  const pending = [top];
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { term, children } = node;
    if (!isModelGroup(term)) leaves.push(node);
    if (children.length === 0 || seen.has(children)) continue;
    seen.add(children);
    const required = first && term.kind === "sequence" ? children.findIndex((child) => child.min > 0) : -1;
    for (let index = required < 0 ? children.length - 1 : required; index >= 0; index--) {
      pending.push(children[index] as ModelNode);
    }
  }
  return leaves;
}

/** Up to this many children, looking at each is as quick as an index. */
export const NARROW = 32;
