// A content model in the simple form in which a restriction is compared with its base.

import type { XmlElement } from "../../xml/tree";
import { isModelGroup, termOf } from "../content";
import type { ElementDeclaration, Particle, Wildcard } from "../model";
import { substitutesOf } from "../substitution";

/** A particle as restrictions are compared: without pointless groups, and with substitution groups as choices. */
export interface Outline {
  readonly kind: "element" | "wildcard" | "sequence" | "choice" | "all";
  readonly node: XmlElement | undefined;
  readonly min: number;
  readonly max: number;
  readonly leaf: ElementDeclaration | Wildcard | undefined;
  readonly children: readonly Outline[];
}

/** Comparing recurses, and tries particles pair by pair. Models past these are taken on trust. */
const MOST_LEVELS = 200;
const MOST_PARTICLES = 20_000;

/** XSD 1.0 §3.9.6, cos-particle-restrict, clause 2. Undefined where a part is unresolved or the whole is too large. */
export function outlineOf(top: Particle): Outline | undefined {
  let budget = MOST_PARTICLES;
  const read = (particle: Particle, depth: number): Outline | undefined => {
    const { node, min, max } = particle;
    const term = termOf(particle);
    if (!term || depth > MOST_LEVELS || budget-- < 0) return undefined;
    if (!isModelGroup(term)) {
      const members = term.kind === "element" ? substitutesOf(term) : [];
      if (members.length < 2) return { kind: term.kind, node, min, max, leaf: term, children: [] };
      const children = members.map((leaf): Outline => ({ kind: "element", node, min: 1, max: 1, leaf, children: [] }));
      return { kind: "choice", node, min, max, leaf: undefined, children };
    }
    const children: Outline[] = [];
    for (const inner of term.particles) {
      const child = inner.max > 0 ? read(inner, depth + 1) : null;
      if (child === undefined) return undefined;
      if (!child || (!child.leaf && child.children.length === 0 && (child.kind !== "choice" || child.min === 0)))
        continue;
      const isPointless = child.kind === term.kind && child.min === 1 && child.max === 1;
      for (const kept of isPointless ? child.children : [child]) children.push(kept);
    }
    if (min === 1 && max === 1 && children.length === 1) return children[0];
    return { kind: term.kind, node, min, max, leaf: undefined, children };
  };
  return read(top, 0);
}

/** The fewest and the most elements that it matches (XSD 1.0 §3.8.6, effective total range). */
export function totalRangeOf({ kind, min, max, leaf, children }: Outline): { min: number; max: number } {
  if (leaf) return { min, max };
  let least = kind === "choice" && children.length > 0 ? Infinity : 0;
  let most = 0;
  for (const range of children.map(totalRangeOf)) {
    least = kind === "choice" ? Math.min(least, range.min) : least + range.min;
    most = kind === "choice" ? Math.max(most, range.max) : most + range.max;
  }
  return { min: min * least, max: most === 0 ? 0 : max * most };
}
