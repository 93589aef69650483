import { type QName, qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { isNamed } from "../../xml/tree";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { isModelGroup, termOf } from "../../xsd/content";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, ModelGroup, Particle, Term, Wildcard } from "../../xsd/model";
import { allowsName, allowsNamespace } from "../../xsd/wildcards";
import { declarationsFor, substitutesFor, usableSubtypesOf } from "./alternatives";
import type { Breadth } from "./breadth";
import { MOST_FOR_WILDCARD } from "./costs";
import type { Growth } from "./growth";
import { addComment, elementsIn, type SampleElement, sampleElement } from "./nodes";
import {
  choiceRemark,
  firstLeafOf,
  labelOf,
  repeatRemark,
  substitutesRemark,
  subtypesRemark,
  wildcardRemark,
} from "./remarks";

/** One occurrence of a particle. */
interface Occurrence {
  readonly particle: Particle;
  readonly ordinal: number;
}

/** The element that is being given its children. */
export interface Filling {
  readonly node: SampleElement;
  readonly breadth: Breadth;
  /** That of the children. */
  readonly level: number;
  readonly growth: Growth;
}

/** A parameter is shown whatever the budget, unless it requires more elements than this. */
const LARGEST_PARAMETER = 2_000;

/** Adds the children of a content model, still empty. Gives the names of the optional ones that it leaves out. */
export function addChildren(filling: Filling, top: Particle): string[] {
  const { node, growth } = filling;
  const { costs, extent, repeats } = growth.plan;
  const pending: Occurrence[] = [];
  const omitted: string[] = [];
  const schedule = (particles: readonly Particle[], ordinal: number): void => {
    for (const particle of particles.toReversed()) {
      const wanted = particle.max > 1 ? Math.min(particle.max, repeats(labelOf(particle).replace("…", ""))) : 1;
      const count = particle.max === 0 ? 0 : Math.max(1, wanted, costs.ofOne(particle) === 0 ? 1 : particle.min);
      growth.countSteps(count, node);
      for (let index = count - 1; index >= 0; index--) pending.push({ particle, ordinal: ordinal * count + index });
    }
  };
  schedule([top], 0);
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { particle, ordinal } = next;
    const term = termOf(particle);
    const isOptional = costs.ofParticle(particle) === 0;
    if (isOptional && !(term && takes(filling, particle, term, omitted))) continue;
    const remarks = extent !== "required" && ordinal === 0;
    if (remarks && extent === "full" && particle.max > 1) addComment(node, repeatRemark(particle));
    if (!term) {
      const name = particle.term.kind === "reference" && particle.term.slot;
      if (name) sampleElement(qname(name.namespace, name.localName), { parent: node });
    } else if (!isModelGroup(term)) addElement(filling, term, next, remarks);
    else if (term.kind !== "choice") schedule(term.particles, ordinal);
    else {
      if (remarks && term.particles.length > 1) addComment(node, choiceRemark(term));
      schedule(branchOf(filling, term), ordinal);
    }
  }
  return omitted;
}

/** Whether the sample has a particle that it could do without. */
function takes({ node, breadth, growth }: Filling, particle: Particle, term: Term, omitted: string[]): boolean {
  const { costs, needs, extent } = growth.plan;
  const cost = costs.ofOne(particle);
  if (term.kind === "wildcard") {
    if (extent === "full" && growth.spend(1)) addComment(node, wildcardRemark(term));
    else omitted.push(labelOf(particle));
    return false;
  }
  if (term.kind === "element" && node.level === 0 && extent !== "required" && cost <= LARGEST_PARAMETER) {
    growth.spend(cost);
    return true;
  }
  const isRecursive = term.kind === "element" && growth.isRecursive(node, typeOf(term));
  if (isRecursive && extent === "full" && growth.spend(1)) {
    addComment(node, `${term.name.localName} may stand here, recursively`);
    return false;
  }
  // A group that may be empty is entered for the sake of its members, each of which is then checked.
  const isWanted = isShown(particle, breadth) || isNeeded(term, needs) || (cost === 0 && extent !== "required");
  // Such groups have a price too, since they can multiply without adding any element.
  if (isWanted && !isRecursive && growth.spend(Math.max(cost, 0.1))) return true;
  omitted.push(...(term.kind === "choice" ? term.particles : [particle]).map(labelOf));
  return false;
}

function isShown(particle: Particle, breadth: Breadth): boolean {
  const first = breadth === "all" ? undefined : firstLeafOf(particle);
  return breadth === "all" || (first?.kind === "element" && breadth.has(first));
}

function isNeeded(term: Term, needs: (localName: string) => boolean): boolean {
  return term.kind === "element" ? needs(term.name.localName) : term.kind !== "wildcard" && needs("*");
}

function branchOf({ node, breadth, growth }: Filling, choice: ModelGroup): Particle[] {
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
  const isOpen = branches.some((branch) => isShown(branch, breadth));
  const empty = isOpen ? undefined : ordered.find((branch) => costOf(branch) === 0);
  // An assertion may ask for an element of one branch.
  const asked =
    growth.plan.symbols.xsd === "1.1"
      ? plain.find((branch) => growth.plan.needs(labelOf(branch).replace("…", "")))
      : undefined;
  const chosen = asked ?? empty ?? growth.choose(node, ordered, costOf);
  return chosen ? [chosen] : [];
}

function addElement(
  { node: parent, level, growth }: Filling,
  term: ElementDeclaration | Wildcard,
  { particle, ordinal }: Occurrence,
  remarks: boolean,
): void {
  const { symbols, costs } = growth.plan;
  const isStrict = term.kind === "wildcard" && term.process === "strict";
  const optional = particle.min === 0;
  if (term.kind === "wildcard" && isPlaceOfRows(term, parent)) {
    addComment(parent, "The rows of the DataSet");
    sampleElement(DIFFGRAM, { parent, type: isStrict ? ANY_TYPE : undefined, ordinal, optional, level });
    return;
  }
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
  const name = declaration?.name ?? nameFor(term as Wildcard);
  sampleElement(name, { parent, declaration, type, ordinal, optional, level });
}

function nameFor(wildcard: Wildcard): QName {
  const name = qname(wildcard.except ? "urn:example:any" : (wildcard.namespaces[0] ?? ""), "any");
  return !wildcard.notNames || allowsName(wildcard, name) ? name : { ...name, localName: "anyOther" };
}

const DIFFGRAM: QName = qname(NS.diffgr, "diffgram");

/** .NET describes a DataSet as `xs:schema` and then any element, and a DataTable by the namespace of that element. */
function isPlaceOfRows(wildcard: Wildcard, parent: SampleElement): boolean {
  if (!allowsNamespace(wildcard, NS.diffgr)) return false;
  const previous = elementsIn(parent).at(-1);
  return !wildcard.except || (previous !== undefined && isNamed(previous.name, NS.xs, "schema"));
}
