import type { Problem } from "../../base/problem";
import { memoisedBottomUp } from "../../symbols/memo";
import { nameKey } from "../../xml/names";
import { xmlProblem } from "../../xml/rules";
import type { XmlElement } from "../../xml/tree";
import { contentOf, groupOf, groupsUsedBy, isModelGroup, particleOf, termOf } from "../content";
import { contentModelOf, MOST_PARTICLES } from "../content-model/model";
import { leavesOf, type ModelNode, treeOf } from "../content-model/tree";
import { baseOf, hasTooManyBases, MOST_CHECKED_LEVELS, typeOf } from "../derivation";
import { describeLeaf, describeType } from "../describe";
import type { ComplexType, ElementDeclaration, GroupDefinition, Particle } from "../model";
import { xsdProblem } from "../rules";
import { substitutesOf } from "../substitution";
import { ambiguitiesOf } from "./ambiguity";
import { isInside, spanOfNode } from "./places";

/** Element consistency and unique particle attribution (XSD 1.0 §3.8.6), but for what a base type has by itself. */
export function checkContentModel(type: ComplexType, problems: Problem[]): void {
  if (!type.particle || (type.method === "restriction" && hasDistinctNames(type.particle))) return;
  const content = contentOf(type);
  if (content?.kind !== "elements" || hasTooManyBases(type) || hasDistinctNames(content.particle)) return;
  const model = contentModelOf(type);
  if (!model) {
    const message = `With its groups written out, this content model has more than the limit of ${MOST_PARTICLES} particles. Use fewer nested groups.`;
    problems.push(xmlProblem("limit-exceeded", spanOfNode(type.node), message));
    return;
  }
  const base = type.method === "extension" ? baseOf(type) : undefined;
  const inherited = base && contentModelOf(base)?.root;
  const inconsistent = checkConsistency(model.root, inherited, type.node, problems);
  const reported = new Set<XmlElement>();
  for (const { first, second, name } of ambiguitiesOf(model.root, inherited, type.schema.xsd)) {
    const [here, there] =
      isInside(first.particle.node, type.node) && !isInside(second.particle.node, type.node)
        ? [first, second]
        : [second, first];
    const node = isInside(here.particle.node, type.node) ? here.particle.node : type.node;
    if (reported.has(node) || (name && inconsistent.has(name.name.localName))) continue;
    reported.add(node);
    const mine =
      node === type.node
        ? "a particle of this type"
        : `this ${here.term.kind === "wildcard" ? "wildcard" : "particle"}`;
    const other =
      there.term.kind === "wildcard" ? "a wildcard" : here.term.kind === "wildcard" ? "its declaration" : "another";
    const message = `${name ? describeLeaf(name) : "An element"} could match both ${mine} and ${other}. Strict tools refuse that: put a required element between them, or narrow one.`;
    const related = there.particle.node && [
      { span: spanOfNode(there.particle.node), message: "The other one is here." },
    ];
    problems.push(xsdProblem("ambiguous-content", spanOfNode(node), message, { related }));
  }
}

/** A named group is consistent or not whether it is used or not. Ambiguity depends on where it is used. */
export function checkGroupContent(definition: GroupDefinition, problems: Problem[]): void {
  const particle = groupOf(definition) && levelsBelow(definition) <= MOST_CHECKED_LEVELS && particleOf(definition);
  if (particle && !hasDistinctNames(particle)) checkConsistency(treeOf(particle), undefined, definition.node, problems);
}

const levelsBelow: (definition: GroupDefinition) => number = memoisedBottomUp({
  needs: groupsUsedBy,
  compute: (definition) => groupsUsedBy(definition).reduce((most, used) => Math.max(most, levelsBelow(used) + 1), 0),
  circular: Infinity,
});

/** Most models have no wildcard and no name twice, and so can break neither rule. */
function hasDistinctNames(top: Particle): boolean {
  const seen = new Set<unknown>();
  const pending = [top];
  for (let particle = pending.pop(); particle; particle = pending.pop()) {
    const term = termOf(particle);
    if (!term) continue;
    if (term.kind === "wildcard") return false;
    if (isModelGroup(term)) {
      if (term !== particle.term && seen.size === seen.add(term).size) return false;
      for (let index = 0; index < term.particles.length; index++) pending.push(term.particles[index] as Particle);
    } else if (term.global) {
      for (const { name } of substitutesOf(term)) if (seen.size === seen.add(name.localName).size) return false;
    } else if (seen.size === seen.add(term.name.localName).size) {
      return false;
    }
  }
  return true;
}

/** Returns the local names that are inconsistent, whether it reports them or a base or a group does. */
function checkConsistency(
  root: ModelNode,
  inherited: ModelNode | undefined,
  owner: XmlElement,
  problems: Problem[],
): Set<string> {
  const known = new Set(inherited && leavesOf(inherited).map(({ particle }) => particle));
  const firsts = new Map<string, { element: ElementDeclaration; particle: Particle }>();
  const found = new Set<string>();
  for (const { elements, particle } of leavesOf(root)) {
    for (const element of elements) {
      const { localName } = element.name;
      const first = firsts.get(nameKey(element.name));
      if (!first) firsts.set(nameKey(element.name), { element, particle });
      if (!first || localName === "" || found.has(localName)) continue;
      const [type, firstType] = [typeOf(element), typeOf(first.element)];
      if (!type || !firstType || type === firstType) continue;
      found.add(localName);
      const own = [particle, first.particle].map(({ node }) => node).find((node) => isInside(node, owner));
      if (!own && (known.has(particle) || groupAround(particle) === groupAround(first.particle))) continue;
      const [other, otherType] = own === first.particle.node ? [element, type] : [first.element, firstType];
      const message = `This content has another element "${localName}", with ${otherType.name ? "the type " : ""}${describeType(otherType)}. Give both the same named type, or rename one.`;
      const related = [{ span: spanOfNode(other.node), message: "The other one is here." }];
      problems.push(xsdProblem("inconsistent-elements", spanOfNode(own ?? owner), message, { related }));
    }
  }
  return found;
}

function groupAround({ node }: Particle): XmlElement | undefined {
  let around = node;
  while (around && around.localName !== "group" && around.localName !== "complexType") around = around.parent;
  return around;
}
