// What a type holds, once its groups and its base are followed.

import { memoisedBottomUp } from "../symbols/memo";
import { resolve } from "../symbols/table";
import { ANY_TYPE } from "./built-in-types";
import type { Datatype } from "./datatypes/datatype";
import { baseOf } from "./derivation";
import type { ComplexType, GroupDefinition, ModelGroup, Particle, Term, TypeDefinition } from "./model";
import { type OpenContent, ownOpenContentOf } from "./open-content";
import { datatypeOf } from "./simple-types";
import { ANY_LAX, wildcardUnion } from "./wildcards";

/** What an element of a type may hold, with all that the type inherits (XSD 1.0 §3.4.2, {content type}). */
export type Content =
  | { readonly kind: "empty" }
  | { readonly kind: "simple"; readonly datatype: Datatype }
  | { readonly kind: "elements"; readonly particle: Particle; readonly mixed: boolean; readonly open?: OpenContent };

const EMPTY: Content = { kind: "empty" };
const ANYTHING: Content = {
  kind: "elements",
  mixed: true,
  particle: sequenceOf({ node: undefined, min: 0, max: Infinity, term: ANY_LAX }),
};

export function contentOf(type: TypeDefinition): Content | undefined {
  if (type === ANY_TYPE) return ANYTHING;
  if (type.kind === "complexType" && !type.simpleContent) return complexContentOf(type);
  const datatype = datatypeOf(type);
  return datatype && { kind: "simple", datatype };
}

const complexContentOf = memoisedBottomUp<ComplexType, Content | undefined>({
  needs: (type) => {
    const base = baseOf(type);
    return base?.kind === "complexType" && !base.simpleContent ? [base] : [];
  },
  compute: (type) => {
    const content = explicitContentOf(type);
    return content && type.schema.xsd === "1.1" ? opened(content, type) : content;
  },
  circular: undefined,
});

function explicitContentOf(type: ComplexType): Content | undefined {
  const { mixed } = type;
  const written = hasParticles(type.particle) ? type.particle : undefined;
  const own = written ?? (mixed ? sequenceOf() : undefined);
  const base = type.method === "extension" ? baseOf(type) : undefined;
  const inherited = type.method === "extension" ? base && contentOf(base) : EMPTY;
  if (!own || !inherited) return inherited;
  if (inherited.kind !== "elements") return { kind: "elements", particle: own, mixed };
  const joined = type.schema.xsd === "1.1" ? allOf(inherited.particle, written) : undefined;
  return { ...inherited, particle: joined ?? sequenceOf(inherited.particle, own), mixed };
}

/** XSD 1.1 §3.4.2.3.3, clause 4.2.3: an all-group that extends another makes one with it. */
function allOf(inherited: Particle, own: Particle | undefined): Particle | undefined {
  const [first, second] = [termOf(inherited), own && termOf(own)];
  if (first?.kind !== "all") return undefined;
  if (!own) return inherited;
  if (second?.kind !== "all") return undefined;
  return { ...own, term: { kind: "all", particles: [...first.particles, ...second.particles] } };
}

function opened(content: Content, type: ComplexType): Content {
  const own = ownOpenContentOf(type, content.kind === "empty");
  if (!own || content.kind === "simple") return content;
  if (content.kind === "empty") return { kind: "elements", particle: sequenceOf(), mixed: false, open: own };
  const wildcard = content.open ? wildcardUnion(own.wildcard, content.open.wildcard) : own.wildcard;
  return { ...content, open: { mode: own.mode, wildcard } };
}

function hasParticles(particle: Particle | undefined): particle is Particle {
  if (!particle || particle.max === 0) return false;
  const { term, min } = particle;
  return !isModelGroup(term) || term.particles.length > 0 || (term.kind === "choice" && min > 0);
}

function sequenceOf(...particles: Particle[]): Particle {
  return { node: undefined, min: 1, max: 1, term: { kind: "sequence", particles } };
}

export function isModelGroup(term: Particle["term"]): term is ModelGroup {
  return term.kind === "sequence" || term.kind === "choice" || term.kind === "all";
}

/** Follows a particle's reference. A circular group has no term, so walking terms always ends. */
export function termOf({ term }: Particle): Term | undefined {
  if (term.kind !== "reference") return term;
  if (term.to === "element") return resolve(term);
  const definition = resolve(term);
  return definition && groupOf(definition);
}

/** Undefined where the group is circular, or uses one that is. */
export const groupOf = memoisedBottomUp<GroupDefinition, ModelGroup | undefined>({
  needs: groupsUsedBy,
  compute: ({ group }) => group,
  circular: undefined,
});

/** The named groups that a group refers to, other than from inside its elements. */
export function groupsUsedBy({ group }: GroupDefinition): GroupDefinition[] {
  const used: GroupDefinition[] = [];
  const pending = group ? [group] : [];
  for (const { particles } of pending) {
    for (const { term } of particles) {
      if (isModelGroup(term)) pending.push(term);
      const definition = term.kind === "reference" && term.to === "group" && resolve(term);
      if (definition) used.push(definition);
    }
  }
  return used;
}

export function particleOf({ group }: GroupDefinition): Particle | undefined {
  return group && { node: undefined, min: 1, max: 1, term: group };
}
