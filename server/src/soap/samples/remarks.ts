import { listOf } from "../../base/wording";
import { describeNamespace } from "../../xml/names";
import { isModelGroup, termOf } from "../../xsd/content";
import type { ElementDeclaration, ModelGroup, Particle, TypeDefinition, Wildcard } from "../../xsd/model";

// The comments of a full sample.

const MOST_NAMES = 6;

export function repeatRemark(particle: Particle): string {
  const { min, max } = particle;
  const count = max === Infinity ? `${min} or more` : min === max ? `${min}` : `${min} to ${max}`;
  return termOf(particle)?.kind === "element" ? `Repeats: ${count}` : `Repeats as a group: ${count}`;
}

export function choiceRemark({ particles }: ModelGroup): string {
  return `Choice: ${listOf([...new Set(particles.map(labelOf))], "or", MOST_NAMES)}`;
}

/** A particle by the element that it starts with. */
export function labelOf(particle: Particle): string {
  let term = termOf(particle);
  let more = "";
  while (term && isModelGroup(term)) {
    if (term.particles.length > 1) more = "…";
    term = term.particles[0] && termOf(term.particles[0]);
  }
  return (term?.kind === "element" ? term.name.localName : term ? "any element" : "nothing") + more;
}

export function substitutesRemark(substitutes: readonly ElementDeclaration[]): string {
  return `One of: ${listOf(
    substitutes.map(({ name }) => name.localName),
    "or",
    MOST_NAMES,
  )}`;
}

export function subtypesRemark(subtypes: readonly TypeDefinition[]): string {
  return `xsi:type may be ${listOf(
    subtypes.flatMap(({ name }) => name?.localName ?? []),
    "or",
    MOST_NAMES,
  )}`;
}

export function wildcardRemark({ namespaces, except }: Wildcard): string {
  if (!except) return `Any element in ${listOf(namespaces.map(describeNamespace), "or", 3)}`;
  return namespaces.length === 0 ? "Any element" : "Any element of another namespace";
}
