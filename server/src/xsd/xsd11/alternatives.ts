// Conditional type assignment (XSD 1.1 §3.12).

import { nameKey } from "../../xml/names";
import { prefixOf } from "../../xml/scopes";
import { attributeOf, type XmlElement } from "../../xml/tree";
import { memoised } from "../../symbols/memo";
import { attributesOf, isInheritable } from "../attributes";
import { typeOf, typeUsed } from "../derivation";
import { attributeDeclarationOf } from "../governing";
import type { Typed } from "../lazy-11";
import type { Alternative, ElementDeclaration, TypeDefinition } from "../model";
import { flagOf } from "../syntax";
import { EMPTY } from "../typed-xpath/items";
import { type Name, Node } from "../typed-xpath/nodes";
import { smallBudget, verdictOf } from "./assertions";
import { staticContextOf, testOf } from "./tests";

export interface Setting {
  readonly name: Name;
  readonly text: string;
}

export function selectType(
  element: XmlElement,
  declaration: ElementDeclaration,
  ancestors: readonly Typed[],
): TypeDefinition | undefined {
  return typeBy(alternativeFor(element, declaration, settingsOf(element, ancestors)), declaration);
}

export function typeBy(
  alternative: Alternative | "none" | "unknown",
  declaration: ElementDeclaration,
): TypeDefinition | undefined {
  return alternative === "unknown"
    ? undefined
    : alternative === "none"
      ? typeOf(declaration)
      : typeUsed(alternative.type);
}

/** The first whose test holds. A test that ends in an error does not. */
export function alternativeFor(
  element: XmlElement,
  { alternatives = [], schema, name }: ElementDeclaration,
  settings: readonly Setting[],
): Alternative | "none" | "unknown" {
  const node = Node.bare(element, { ...name, prefix: element.prefix }, settings);
  const budget = smallBudget(settings.reduce((sum, { text }) => sum + text.length, 0));
  for (const alternative of alternatives) {
    if (!alternative.test) return alternative;
    const test = testOf(alternative.node, schema);
    const verdict = test ? verdictOf(test, node, () => EMPTY, budget) : "undecided";
    if (verdict === true) return alternative;
    if (typeof verdict === "string") return "unknown";
  }
  return "none";
}

/** The element's own attributes, and those that it inherits (§3.3.5.6). */
export function settingsOf(element: XmlElement, ancestors: readonly Typed[]): Setting[] {
  const found = new Map<string, Setting>(
    element.attributes.map((own) => [nameKey(own), { name: own, text: own.value }]),
  );
  for (let index = ancestors.length - 1; index >= 0; index--) {
    for (const setting of bequestOf(ancestors[index] as Typed)) {
      if (!found.has(nameKey(setting.name))) found.set(nameKey(setting.name), setting);
    }
  }
  return [...found.values()];
}

const inheritableUses = memoised((type: TypeDefinition) => [...attributesOf(type).uses.values()].filter(isInheritable));

function bequestOf({ element, type }: Typed): Setting[] {
  const settings = inheritableUses(type).flatMap(({ name, value }) => {
    const own = attributeOf(element, name.localName, name.namespace);
    const text = (own ?? value?.attribute)?.value;
    return text === undefined
      ? []
      : { name: own ?? { ...name, prefix: prefixOf(element.scope, name.namespace) ?? "" }, text };
  });
  const { uses, wildcard } = attributesOf(type);
  if (!wildcard || wildcard.process === "skip" || type.kind === "builtInType") return settings;
  for (const attribute of element.attributes) {
    const declaration = !uses.has(nameKey(attribute)) && attributeDeclarationOf(attribute, type, type.schema.symbols);
    if (declaration && flagOf(declaration.node, "inheritable"))
      settings.push({ name: attribute, text: attribute.value });
  }
  return settings;
}

/** §3.8.6.3: the same tests, in the same order, for the same types. */
export function haveSameAlternatives(a: ElementDeclaration, b: ElementDeclaration): boolean {
  if (a === b || !a.alternatives || !b.alternatives) return a.alternatives === b.alternatives;
  const [these, those] = [tableOf(a), tableOf(b)];
  return (
    these.length === those.length &&
    these.every(
      ({ test, type }, index) => test === those[index]?.test && (!type || type === (those[index].type ?? type)),
    )
  );
}

function tableOf(declaration: ElementDeclaration): { test: string; type: TypeDefinition | undefined }[] {
  const rows = (declaration.alternatives ?? []).map(({ node, test, type }) => ({
    test: test ? `${staticContextOf(node, declaration.schema).defaultNamespace} ${test.value.trim()}` : "",
    type: typeUsed(type),
  }));
  return rows.at(-1)?.test === "" ? rows : [...rows, { test: "", type: typeOf(declaration) }];
}
