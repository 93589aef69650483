// A quick look at two content models as they are written, which settles those that have not changed.
import { contentOf, isModelGroup, termOf } from "../../xsd/content";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, Particle, TypeDefinition } from "../../xsd/model";
import { substitutesOf } from "../../xsd/substitution";
import type { Both } from "../model";

/** Larger models are not worth a look of their own. */
const MOST_PARTICLES = 200;

/** The children in pairs, where the models have the same groups, counts and local names, and no wildcards or substitutes. */
export function alikeChildren(types: Both<TypeDefinition>): Both<ElementDeclaration>[] | undefined {
  const [old, now] = [contentOf(types.old), contentOf(types.new)];
  if (old?.kind !== "elements" || now?.kind !== "elements") return undefined;
  const pairs: Both<ElementDeclaration>[] = [];
  let left = MOST_PARTICLES;
  const isAlike = (a: Particle, b: Particle | undefined): boolean => {
    if (--left < 0 || a.min !== b?.min || a.max !== b.max) return false;
    if (a.max === 0) return true;
    const [one, other] = [termOf(a), termOf(b)];
    if (one?.kind === "element" && other?.kind === "element") {
      pairs.push({ old: one, new: other });
      return one.name.localName === other.name.localName && standsAlone(one) && standsAlone(other);
    }
    if (!one || !other || !isModelGroup(one) || !isModelGroup(other) || one.kind !== other.kind) return false;
    const { particles } = other;
    return (
      one.particles.length === particles.length && one.particles.every((item, index) => isAlike(item, particles[index]))
    );
  };
  return isAlike(old.particle, now.particle) ? pairs : undefined;
}

function standsAlone(element: ElementDeclaration): boolean {
  return !element.abstract && (!element.global || substitutesOf(element).length === 1);
}

/** Both have the same built-in type, and nothing else to them. */
export function needsNoComparing({ old, new: now }: Both<ElementDeclaration>): boolean {
  const type = typeOf(old);
  const isBare = ({ value, constraints, alternatives }: ElementDeclaration): boolean =>
    !value && constraints.length === 0 && !alternatives?.length;
  return (
    type?.kind === "builtInType" && type === typeOf(now) && old.nillable === now.nillable && isBare(old) && isBare(now)
  );
}
