import { nameKey } from "../../xml/names";
import type { Problem } from "../../xml/problem";
import { xmlProblem } from "../../xml/rules";
import type { XmlElement } from "../../xml/tree";
import { contentOf, isModelGroup, termOf } from "../content";
import { contentModelOf, MOST_PARTICLES } from "../content-model/model";
import { leavesOf, type ModelNode } from "../content-model/tree";
import { baseOf, typeOf } from "../derivation";
import { describeLeaf, describeType } from "../describe";
import type { ComplexType, ElementDeclaration, Particle } from "../model";
import { xsdProblem } from "../rules";
import { substitutesOf } from "../substitution";
import { ambiguitiesOf } from "./ambiguity";
import { isInside, spanOfNode } from "./places";

/** Element consistency and unique particle attribution (XSD 1.0 §3.8.6), but for what a base type has by itself. */
export function checkContentModel(type: ComplexType, problems: Problem[]): void {
  const content = type.particle && contentOf(type);
  if (content?.kind !== "elements" || hasDistinctNames(content.particle)) return;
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
  for (const { first, second, name } of ambiguitiesOf(model.root, inherited)) {
    const [here, there] =
      isInside(first.particle.node, type.node) && !isInside(second.particle.node, type.node)
        ? [first, second]
        : [second, first];
    const node = isInside(here.particle.node, type.node) ? here.particle.node : type.node;
    if (reported.has(node) || (name && inconsistent.has(name.name.localName))) continue;
    reported.add(node);
    const other = there.term.kind === "wildcard" ? `the wildcard for ${describeLeaf(there.term)}` : "another particle";
    const message = `${name ? describeLeaf(name) : "An element"} could match both ${node === type.node ? "one particle of this type" : "this"} and ${other}. Strict tools refuse that: put a required element between them, or narrow one.`;
    const related = there.particle.node && [
      { span: spanOfNode(there.particle.node), message: "The other one is here." },
    ];
    problems.push(xsdProblem("ambiguous-content", spanOfNode(node), message, { related }));
  }
}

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
      for (const child of term.particles) pending.push(child);
    } else if (term.global) {
      for (const { name } of substitutesOf(term)) if (seen.size === seen.add(name.localName).size) return false;
    } else if (seen.size === seen.add(term.name.localName).size) {
      return false;
    }
  }
  return true;
}

/** Returns the local names that it reports. */
export function checkConsistency(
  root: ModelNode,
  inherited: ModelNode | undefined,
  owner: XmlElement,
  problems: Problem[],
): Set<string> {
  const known = new Set(inherited && leavesOf(inherited).flatMap(({ elements }) => elements));
  const firsts = new Map<string, ElementDeclaration>();
  const reported = new Set<string>();
  for (const { elements, particle } of leavesOf(root)) {
    for (const element of elements) {
      const first = firsts.get(nameKey(element.name));
      if (!first) firsts.set(nameKey(element.name), element);
      const [type, firstType] = first && !known.has(element) ? [typeOf(element), typeOf(first)] : [];
      const { localName } = element.name;
      if (!first || !type || !firstType || type === firstType || localName === "" || reported.has(localName)) continue;
      reported.add(localName);
      const message = `There is already an element "${localName}" in this content, with ${firstType.name ? "the type " : ""}${describeType(firstType)}. Give both the same named type, or rename one.`;
      const related = [{ span: spanOfNode(first.node), message: "The other one is here." }];
      const span = spanOfNode(isInside(particle.node, owner) ? particle.node : owner);
      problems.push(xsdProblem("inconsistent-elements", span, message, { related }));
    }
  }
  return reported;
}
