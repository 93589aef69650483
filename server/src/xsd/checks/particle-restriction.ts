import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import { quoted } from "../../base/wording";
import { describeNamespace, sameName } from "../../xml/names";
import type { XmlElement } from "../../xml/tree";
import { typeOf } from "../derivation";
import { describeLeaf, describeType } from "../describe";
import type { ElementDeclaration, Particle, Wildcard } from "../model";
import { xsdProblem } from "../rules";
import { derivesFrom } from "../substitution";
import { allowsNamespace, ANY_LAX, isWeaker, wildcardIncludes } from "../wildcards";
import { keepsFixed } from "./declarations";
import { type Outline, outlineOf, totalRangeOf } from "./outline";
import { isInside, spanOfNode } from "./places";

interface Defect {
  readonly node: XmlElement | undefined;
  readonly message: string;
  /** The two particles are not counterparts at all, so another pair may say more. */
  readonly unrelated?: boolean;
}

/** XSD 1.0 §3.9.6, cos-particle-restrict. */
export function checkParticleRestriction(
  own: Particle,
  base: Particle,
  owner: XmlElement,
  span: Span,
  problems: Problem[],
): void {
  const [restricted, original] = [outlineOf(own), outlineOf(base)];
  const defect = restricted && original && compare(restricted, original);
  if (!defect) return;
  problems.push(
    xsdProblem("particle-restriction", isInside(defect.node, owner) ? spanOfNode(defect.node) : span, defect.message),
  );
}

function compare(own: Outline, base: Outline): Defect | undefined {
  if (!own.leaf && own.children.length === 0) return isEmptiable(base) ? undefined : leftOut(own, base);
  if (base.leaf?.kind === "wildcard") return compareWithWildcard(own, base, base.leaf);
  if (own.leaf?.kind === "element") {
    if (base.leaf) return compareElements(own, own.leaf, base, base.leaf);
    return compare({ ...own, kind: base.kind, min: 1, max: 1, leaf: undefined, children: [own] }, base);
  }
  if (own.leaf || base.leaf) return unrelated(own);
  if (own.kind === base.kind) return compareRanges(own, own, base) ?? mapInOrder(own, base);
  if (own.kind !== "sequence") {
    return {
      node: own.node,
      unrelated: true,
      message: `${describe(own)} cannot restrict the base's ${base.kind}. Keep the base's kind of group.`,
    };
  }
  if (base.kind === "all") return compareRanges(own, own, base) ?? mapInAnyOrder(own, base);
  const count = own.children.length;
  return mapInAnyOrder(own, base) ?? compareRanges(own, { min: own.min * count, max: own.max * count }, base);
}

function compareElements(
  own: Outline,
  element: ElementDeclaration,
  base: Outline,
  original: ElementDeclaration,
): Defect | undefined {
  const defect = (message: string): Defect => ({
    node: own.node,
    message: `In the base, ${describe(base)} ${message}`,
  });
  if (!sameName(element.name, original.name)) {
    const isNamesake = element.name.localName === original.name.localName;
    return isNamesake
      ? defect(`is in ${describeNamespace(original.name.namespace)}. Declare it in the same namespace.`)
      : unrelated(own);
  }
  const range = compareRanges(own, own, base);
  if (range || element === original) return range;
  const loosening = looseningOf(element, original);
  if (loosening) return defect(loosening);
  return element.constraints.length > 0 ? defect("does not have this identity constraint. Remove it.") : undefined;
}

/** How an element allows more than its counterpart in the base: the end of a sentence about that one. */
export function looseningOf(element: ElementDeclaration, original: ElementDeclaration): string | undefined {
  const [type, baseType] = [typeOf(element), typeOf(original)];
  if (element.nillable && !original.nillable) return 'is not nillable. Remove "nillable".';
  if (!keepsFixed(element.value, original.value, type, baseType)) {
    return `is fixed at ${quoted(original.value?.attribute.value ?? "")}. Fix it at the same value.`;
  }
  const unblocked = original.block.find(
    (method) => method !== "list" && method !== "union" && !element.block.includes(method),
  );
  if (unblocked) return `blocks ${unblocked}. Block that here too.`;
  if (!type || !baseType || derivesFrom(type, baseType, ["extension"])) return undefined;
  return `has ${describeType(baseType)}. Use that type, or a restriction of it.`;
}

function compareWithWildcard(own: Outline, base: Outline, wildcard: Wildcard): Defect | undefined {
  const { leaf, node } = own;
  if (
    leaf &&
    !(leaf.kind === "element" ? allowsNamespace(wildcard, leaf.name.namespace) : wildcardIncludes(wildcard, leaf))
  ) {
    return {
      node,
      unrelated: true,
      message: `${describe(own)} is outside the base's wildcard, which allows ${describeLeaf(wildcard)}.`,
    };
  }
  if (leaf?.kind === "wildcard" && wildcard !== ANY_LAX && isWeaker(leaf, wildcard)) {
    return { node, message: `processContents cannot be weaker than the base's "${wildcard.process}". Use that.` };
  }
  for (const child of own.children) {
    const defect = compareWithWildcard(child, { ...base, min: 0, max: Infinity }, wildcard);
    if (defect) return defect;
  }
  return compareRanges(own, totalRangeOf(own), base);
}

function compareRanges(own: Outline, { min, max }: { min: number; max: number }, base: Outline): Defect | undefined {
  if (min >= base.min && max <= base.max) return undefined;
  const range = (least: number, most: number): string =>
    most === Infinity ? `${least} or more` : least === most ? `${least}` : `${least} to ${most}`;
  const message = `${describe(own)} can occur ${range(min, max)} times here, but ${range(base.min, base.max)} in the base. Stay within that.`;
  return { node: own.node, message };
}

/** The rules Recurse and RecurseLax. */
function mapInOrder(own: Outline, base: Outline): Defect | undefined {
  const isLax = base.kind === "choice";
  let next = 0;
  for (const child of own.children) {
    let telling: Defect | undefined;
    for (;;) {
      const candidate = base.children[next++];
      if (!candidate) return telling ?? unrelated(child);
      const defect = compare(child, candidate);
      if (!defect) break;
      if (!defect.unrelated) telling ??= defect;
      if (isLax || isEmptiable(candidate)) continue;
      const comesLater = base.children.slice(next).some((later) => !compare(child, later));
      return telling ?? (comesLater ? leftOut(own, candidate) : unrelated(child));
    }
  }
  const left = isLax ? undefined : base.children.slice(next).find((child) => !isEmptiable(child));
  return left && leftOut(own, left);
}

/** The rules RecurseUnordered and MapAndSum. */
function mapInAnyOrder(own: Outline, base: Outline): Defect | undefined {
  const free = new Set(base.children);
  for (const child of own.children) {
    const candidates = [...free];
    const match = candidates.find((candidate) => !compare(child, candidate));
    if (!match)
      return (
        candidates.map((candidate) => compare(child, candidate)).find((defect) => !defect?.unrelated) ??
        unrelated(child)
      );
    if (base.kind === "all") free.delete(match);
  }
  const left = base.kind === "all" ? [...free].find((child) => !isEmptiable(child)) : undefined;
  return left && leftOut(own, left);
}

function isEmptiable(outline: Outline): boolean {
  return totalRangeOf(outline).min === 0;
}

function unrelated(own: Outline): Defect {
  const message = `${describe(own)} has no counterpart at this place in the base. A restriction repeats the base's particles in their order, and adds none.`;
  return { node: own.node, message, unrelated: true };
}

function leftOut(own: Outline, required: Outline): Defect {
  const what = required.leaf ? describeLeaf(required.leaf) : `a ${required.kind}`;
  return { node: own.node, message: `The base requires ${what} here. A restriction must repeat it.` };
}

function describe({ kind, leaf }: Outline): string {
  return leaf?.kind === "element" ? describeLeaf(leaf) : `This ${kind === "all" ? "all-group" : kind}`;
}
