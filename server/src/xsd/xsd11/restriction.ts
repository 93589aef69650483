// XSD 1.1 §3.4.6.4: a restriction accepts nothing that its base refuses, and gives each child a declaration at least as
// strict. The two automata run side by side on one name of each kind, in search of the shortest content that shows otherwise.

import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import type { SymbolTable } from "../../symbols/table";
import { describeNamespace, nameKey, type QName, sameName } from "../../xml/names";
import { looseningOf } from "../checks/particle-restriction";
import { isInside, spanOfNode } from "../checks/places";
import { groupOf, isModelGroup, particleOf } from "../content";
import { ContentModel, contentModelOf, type Leaf, MOST_PARTICLES, type State } from "../content-model/model";
import { keyOf } from "../content-model/positions";
import { leafFor, leavesOf, type ModelNode, UNKNOWN } from "../content-model/tree";
import { constraintsOf } from "../derivation";
import { describeElement, describeLeaf } from "../describe";
import type { ComplexType, ElementDeclaration, GroupDefinition, TypeDefinition, Wildcard } from "../model";
import { xsdProblem } from "../rules";
import { allowsName, ANY_LAX, isWeaker } from "../wildcards";
import { haveSameAlternatives } from "./alternatives";

/** Past this many, only how often each name can occur is compared. */
const MOST_STEPS = 20_000;
/** And that for as many names as this many visits to particles allow. */
const MOST_VISITS = 2_000_000;
const MOST_LEVELS = 200;
/** No element has this name or namespace. It stands for all those that neither model mentions. */
const OTHER = "\0";

interface Defect {
  readonly leaf?: Leaf;
  readonly message: string;
}

export function checkRestriction(
  own: ComplexType | GroupDefinition,
  base: TypeDefinition | GroupDefinition,
  span: Span,
  problems: Problem[],
): void {
  const [narrow, wide] = [modelOf(own), modelOf(base)];
  if (!narrow || (!wide && base.kind === "group")) return;
  const models = [narrow, wide ?? NOTHING] as const;
  const isKnown = ({ root }: ContentModel): boolean =>
    root.size <= MOST_PARTICLES && root.depth <= MOST_LEVELS && leavesOf(root).every(({ term }) => term !== UNKNOWN);
  const defect = models.every(isKnown) && compare(...models, own.schema.symbols);
  if (!defect) return;
  const node = defect.leaf?.node;
  problems.push(xsdProblem("particle-restriction", isInside(node, own.node) ? spanOfNode(node) : span, defect.message));
}

const NOTHING = new ContentModel({ node: undefined, min: 1, max: 1, term: { kind: "sequence", particles: [] } });

function modelOf(owner: TypeDefinition | GroupDefinition): ContentModel | undefined {
  if (owner.kind !== "group") return contentModelOf(owner);
  const particle = groupOf(owner) && particleOf(owner);
  return particle && new ContentModel(particle, "1.1");
}

interface Visit {
  readonly own: State;
  readonly base: State;
  readonly name?: QName;
  readonly before?: Visit;
}

function compare(own: ContentModel, base: ContentModel, symbols: SymbolTable): Defect | undefined {
  const names = alphabetOf([own, base], symbols);
  const stateKey = (state: State): string => state.positions.map((position) => position.at + keyOf(position)).join("|");
  const visits = new Map<string, Visit>([["", { own: own.start, base: base.start }]]);
  let steps = 0;
  for (const visit of visits.values()) {
    if (own.canEnd(visit.own) && !base.canEnd(visit.base)) {
      const [missing] = base.missing(visit.base).flatMap(({ options }) => options);
      const what = missing ? describeLeaf(missing) : "more";
      return {
        message: `The base requires ${what} ${placeOf(visit)}, and this type does not. A restriction must require it too.`,
      };
    }
    const next = own.next(visit.own);
    const named = next.flatMap((leaf) => (leaf.kind === "element" ? leaf.name : []));
    for (const name of named.length < next.length ? names : named) {
      if (++steps > MOST_STEPS) return compareCounts(own, base, names, symbols);
      const step = own.step(visit.own, name);
      if (!step || (step.leaf.kind === "element" && step.leaf.abstract)) continue;
      const { leaf } = step;
      const counterpart = base.step(visit.base, name);
      if (!counterpart) {
        const message = `This type allows ${describeName(name)} ${placeOf(visit)}, and the base does not. A restriction can only narrow its base.`;
        return { leaf, message };
      }
      const message = defectOfBinding(name, leaf, counterpart.leaf, symbols);
      if (message) return { leaf, message };
      const key = `${stateKey(step.state)} ${stateKey(counterpart.state)}`;
      if (!visits.has(key)) visits.set(key, { own: step.state, base: counterpart.state, name, before: visit });
    }
  }
  return undefined;
}

function wildcardsOf({ root, open }: ContentModel): Wildcard[] {
  return [
    ...leavesOf(root).flatMap(({ term }) => (term.kind === "wildcard" ? term : [])),
    ...(open ? [open.wildcard] : []),
  ];
}

/** A name for each set of names that the models treat alike. */
function alphabetOf(models: readonly ContentModel[], symbols: SymbolTable): QName[] {
  const wildcards = models.flatMap(wildcardsOf);
  const mentioned = [
    ...models.flatMap(({ elements }) => elements.map(({ name }) => name)),
    ...wildcards.flatMap(({ notNames = [] }) => notNames),
  ];
  const names = new Map(mentioned.map((name) => [nameKey(name), name]));
  const globals = wildcards.some(({ notDefined }) => notDefined) ? symbols.all("element").map(({ name }) => name) : [];
  const defined = new Map(globals.filter((name) => !names.has(nameKey(name))).map((name) => [name.namespace, name]));
  const namespaces = new Set([...wildcards.flatMap(({ namespaces }) => namespaces), "", OTHER]);
  return [
    ...names.values(),
    ...defined.values(),
    ...[...namespaces].map((namespace) => ({ namespace, localName: OTHER })),
  ];
}

function describeName(name: QName): string {
  if (name.localName !== OTHER) return describeElement(name);
  return `any element in ${name.namespace === OTHER ? "other namespaces" : describeNamespace(name.namespace)}`;
}

function placeOf(last: Visit): string {
  const names: string[] = [];
  for (let visit: Visit | undefined = last; visit?.name; visit = visit.before) names.push(describeName(visit.name));
  return names.length === 0
    ? "at the start"
    : `after ${names.length > 6 ? "…, " : ""}${names.slice(0, 6).reverse().join(", ")}`;
}

/** "Subsumes", for what the two types match a child with. */
function defectOfBinding(name: QName, own: Leaf, base: Leaf, symbols: SymbolTable): string | undefined {
  if (base.kind === "wildcard") {
    const isWeak = own.kind === "wildcard" && base !== ANY_LAX && isWeaker(own, base);
    return isWeak ? `processContents cannot be weaker than the base's "${base.process}". Use that.` : undefined;
  }
  const element = own.kind === "element" ? own : own.process === "skip" ? undefined : symbols.lookup("element", name);
  const defect = element
    ? defectOfElement(element, base)
    : "is declared, and here only a wildcard takes it. Declare it too, or exclude it with notQName.";
  return defect && `In the base, ${describeLeaf(base)} ${defect}`;
}

function defectOfElement(element: ElementDeclaration, original: ElementDeclaration): string | undefined {
  if (element === original) return undefined;
  const kept = constraintsOf(element);
  const dropped = constraintsOf(original).find((constraint) => !kept.includes(constraint));
  if (dropped) return `has the constraint "${dropped.name.localName}". Repeat it here, with "ref".`;
  if (!haveSameAlternatives(element, original)) return "has other alternatives. Give both the same tests and types.";
  return looseningOf(element, original);
}

/** What both models must agree on, whatever the order of the children. */
function compareCounts(
  own: ContentModel,
  base: ContentModel,
  names: readonly QName[],
  symbols: SymbolTable,
): Defect | undefined {
  const affordable = Math.ceil(MOST_VISITS / (own.root.size + base.root.size));
  const hasWildcards = wildcardsOf(own).length > 0;
  const [ownLeaves, baseLeaves] = [leavesOf(own.root), leavesOf(base.root)];
  const isOpenTo = (name: QName): boolean => base.open !== undefined && allowsName(base.open.wildcard, name);
  for (const name of names.slice(0, affordable)) {
    const takes = (node: ModelNode): boolean => leafFor(node, name) !== undefined;
    const leaves = [...new Set(ownLeaves.flatMap((node) => leafFor(node, name) ?? []))];
    const leaf = leaves.find(({ kind }) => kind === "element") ?? leaves[0];
    if (!leaf || (leaf.kind === "element" && leaf.abstract)) continue;
    const counted = (node: ModelNode): boolean => takes(node) && node.term.kind === leaf.kind;
    const [most, allowed] = [countOf(own.root, "max", counted), countOf(base.root, "max", takes)];
    if (most > allowed && !isOpenTo(name)) {
      return {
        leaf,
        message: `This type allows ${describeName(name)} more often than the base does. Stay within ${allowed}.`,
      };
    }
    const counterparts = baseLeaves.flatMap((node) => leafFor(node, name) ?? []);
    const defects = counterparts.map((counterpart) => defectOfBinding(name, leaf, counterpart, symbols));
    if (defects[0] && defects.every(Boolean) && !isOpenTo(name)) return { leaf, message: defects[0] };
  }
  for (const node of baseLeaves.slice(0, affordable)) {
    if (node.term.kind !== "element") continue;
    const { name } = node.term;
    const feeds = (other: ModelNode): boolean => node.elements.some((member) => leafFor(other, member.name));
    const isSame = ({ term }: ModelNode): boolean => term.kind === "element" && sameName(term.name, name);
    if (countOf(own.root, "min", feeds) < countOf(base.root, "min", isSame)) {
      return {
        message: `The base requires ${describeLeaf(node.term)} more often than this type does. A restriction must require it too.`,
      };
    }
    if (base.root.children[0]?.term.kind !== "all" || hasWildcards || wildcardsOf(base).length > 0) continue;
    if (countOf(own.root, "max", (other) => other.elements.some((member) => leafFor(node, member.name))) > node.max) {
      return {
        message: `This type allows ${describeLeaf(node.term)} and its substitutes more often than the base does. Stay within ${node.max}.`,
      };
    }
  }
  return undefined;
}

/** The fewest or the most children that the chosen leaves can match. */
function countOf(node: ModelNode, bound: "min" | "max", isChosen: (leaf: ModelNode) => boolean): number {
  if (!isModelGroup(node.term)) return isChosen(node) ? node[bound] : 0;
  const counts = node.children.map((child) => countOf(child, bound, isChosen));
  const once =
    counts.length === 0 ? 0 : counts.reduce((a, b) => (node.term.kind === "choice" ? Math[bound](a, b) : a + b));
  return once === 0 ? 0 : once * node[bound];
}
