import { qname } from "../../xml/names";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { isModelGroup, termOf } from "../../xsd/content";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, ModelGroup, Particle, Term, Wildcard } from "../../xsd/model";
import { declarationsFor, substitutesFor, usableSubtypesOf } from "./alternatives";
import { MOST_FOR_WILDCARD } from "./costs";
import type { Growth } from "./growth";
import { addComment, type SampleElement, sampleElement } from "./nodes";
import { choiceRemark, repeatRemark, substitutesRemark, subtypesRemark, wildcardRemark } from "./remarks";

/** One occurrence of a particle. */
interface Occurrence {
  readonly particle: Particle;
  readonly ordinal: number;
}

/** Adds the children that a content model asks for, still empty. With `optionalToo`, also those that it allows. */
export function addChildren(node: SampleElement, top: Particle, optionalToo: boolean, growth: Growth): void {
  const pending: Occurrence[] = [];
  const schedule = (particles: readonly Particle[], ordinal: number): void => {
    for (const particle of particles.toReversed()) {
      const count = particle.max === 0 ? 0 : growth.plan.costs.ofOne(particle) === 0 ? 1 : Math.max(1, particle.min);
      growth.countSteps(count, node);
      for (let index = count - 1; index >= 0; index--) pending.push({ particle, ordinal: ordinal * count + index });
    }
  };
  schedule([top], 0);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { particle, ordinal } = next;
    const term = termOf(particle);
    const isOptional = growth.plan.costs.ofParticle(particle) === 0;
    if (isOptional && !(term && takes(node, particle, term, optionalToo, growth))) continue;
    const remarks = growth.plan.extent === "full" && ordinal === 0;
    if (remarks && particle.max > 1) addComment(node, repeatRemark(particle));
    if (!term) {
      const name = particle.term.kind === "reference" && particle.term.slot;
      if (name) sampleElement(qname(name.namespace, name.localName), { parent: node });
    } else if (!isModelGroup(term)) addElement(node, term, next, remarks, growth);
    else if (term.kind !== "choice") schedule(term.particles, ordinal);
    else {
      if (remarks && term.particles.length > 1) addComment(node, choiceRemark(term));
      schedule(branchOf(node, term, optionalToo, growth), ordinal);
    }
  }
}

/** Whether the sample has a particle that it could do without. */
function takes(node: SampleElement, particle: Particle, term: Term, optionalToo: boolean, growth: Growth): boolean {
  const { costs, needs, extent } = growth.plan;
  if (!optionalToo && !isNeeded(term, needs)) return false;
  if (term.kind === "wildcard") {
    if (extent === "full" && growth.spend(1)) addComment(node, wildcardRemark(term));
    return false;
  }
  if (term.kind === "element" && growth.isRecursive(node, typeOf(term))) {
    if (extent === "full" && growth.spend(1)) addComment(node, `${term.name.localName} may stand here, recursively`);
    return false;
  }
  // Groups that may be empty have a price too, since they can multiply without adding any element.
  return growth.spend(Math.max(costs.ofOne(particle), 0.1));
}

function isNeeded(term: Term, needs: (localName: string) => boolean): boolean {
  return term.kind === "element" ? needs(term.name.localName) : term.kind !== "wildcard" && needs("*");
}

function branchOf(node: SampleElement, choice: ModelGroup, optionalToo: boolean, growth: Growth): Particle[] {
  const { costs } = growth.plan;
  const branches = choice.particles.filter(({ max }) => max > 0);
  const plain = branches.filter((branch) => {
    const term = termOf(branch);
    if (term?.kind === "element" && growth.isRecursive(node, typeOf(term))) return false;
    return term && term.kind !== "wildcard" && costs.ofOne(branch) < Infinity;
  });
  const costOf = (branch: Particle): number => costs.ofParticle(branch);
  // Wildcards and recursion come last, but the cheapest branch has to stay among the options.
  const ordered = [...new Set([...plain, ...branches])];
  const empty = optionalToo ? undefined : ordered.find((branch) => costOf(branch) === 0);
  const chosen = empty ?? growth.choose(node, ordered, costOf);
  return chosen ? [chosen] : [];
}

function addElement(
  parent: SampleElement,
  term: ElementDeclaration | Wildcard,
  { particle, ordinal }: Occurrence,
  remarks: boolean,
  growth: Growth,
): void {
  const { symbols, costs } = growth.plan;
  const isStrict = term.kind === "wildcard" && term.process === "strict";
  const isSmall = (option: ElementDeclaration): boolean => costs.ofDeclaration(option) <= MOST_FOR_WILDCARD;
  const options =
    term.kind === "element" ? substitutesFor(term) : isStrict ? declarationsFor(term, symbols).filter(isSmall) : [];
  const chosen = growth.choose(parent, options, (option) => costs.ofDeclaration(option));
  const declaration = chosen ?? (term.kind === "element" ? term : undefined);
  const type = declaration ? typeOf(declaration) : isStrict ? ANY_TYPE : undefined;
  if (term.kind === "wildcard") addComment(parent, wildcardRemark(term));
  else if (remarks && options.length > 1) addComment(parent, substitutesRemark(options));
  const subtypes = remarks && type?.kind === "complexType" ? usableSubtypesOf(type, declaration) : [];
  if (subtypes.length > 0) addComment(parent, subtypesRemark(subtypes));
  const name = declaration?.name ?? qname(term.kind === "wildcard" ? namespaceFor(term) : "", "any");
  sampleElement(name, { parent, declaration, type, ordinal, optional: particle.min === 0 });
}

function namespaceFor({ namespaces, except }: Wildcard): string {
  return except ? "urn:example:any" : (namespaces[0] ?? "");
}
