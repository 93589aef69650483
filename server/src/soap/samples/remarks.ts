// The comments in a sample.

import { listOf } from "../../base/wording";
import { describeNamespace } from "../../xml/names";
import { isModelGroup, termOf } from "../../xsd/content";
import type { ElementDeclaration, ModelGroup, Particle, Term, TypeDefinition, Wildcard } from "../../xsd/model";

// The comments of a sample.

const MOST_NAMES = 6;

export function repeatRemark(particle: Particle): string {
  const { min, max } = particle;
  const count = max === Infinity ? `${min} or more` : min === max ? `${min}` : `${min} to ${max}`;
  return termOf(particle)?.kind === "element" ? `Repeats: ${count}` : `Repeats as a group: ${count}`;
}

export function choiceRemark({ particles }: ModelGroup): string {
  return `Choice: ${listOf([...new Set(particles.map(labelOf))], "or", MOST_NAMES)}`;
}

const OMITTED = "Optional: ";
const MOST_OMITTED = 10;

/** Names what an element could hold and does not. Attributes have an `@`. */
export function omissionRemark(names: readonly string[]): string {
  return OMITTED + listOf([...new Set(names)], "and", MOST_OMITTED);
}

export function isOmissionRemark(text: string): boolean {
  return text.trimStart().startsWith(OMITTED);
}

/** A particle by the element that it starts with. */
export function labelOf(particle: Particle): string {
  const [term, leaf] = [termOf(particle), firstLeafOf(particle)];
  const more = term && isModelGroup(term) && term.particles.length > 1 ? "…" : "";
  return (leaf?.kind === "element" ? leaf.name.localName : leaf ? "any element" : "nothing") + more;
}

export function firstLeafOf(particle: Particle): Exclude<Term, ModelGroup> | undefined {
  let term = termOf(particle);
  while (term && isModelGroup(term)) term = term.particles[0] && termOf(term.particles[0]);
  return term;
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
