import { listOf } from "../base/wording";
import { describeNamespace, type QName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { writtenName } from "../xml/scopes";
import type { Scope } from "../xml/tree";
import type { ElementDeclaration, TypeDefinition, Wildcard } from "./model";

// How messages name components.

/** `xs:int`, `"Order"` or `an anonymous type`. */
export function describeType({ name }: TypeDefinition): string {
  if (!name) return "an anonymous type";
  return name.namespace === NS.xs ? `xs:${name.localName}` : `"${name.localName}"`;
}

/** `<ord:item>`, as it would be written in a scope. */
export function describeElement(name: QName, scope?: Scope): string {
  const written = scope && writtenName(scope, name);
  return `<${written ?? name.localName}>`;
}

export function describeLeaf(leaf: ElementDeclaration | Wildcard, scope?: Scope): string {
  return leaf.kind === "element" ? describeElement(leaf.name, scope) : describeWildcard(leaf, "element");
}

export function describeWildcard(wildcard: Wildcard, noun: "element" | "attribute"): string {
  const refused = (wildcard.notNames ?? []).map(({ localName }) => `"${localName}"`);
  if (wildcard.notDefined) refused.push("those that the schema declares globally");
  const allowed = describeNamespaces(wildcard, noun);
  return refused.length > 0 ? `${allowed} (but not ${listOf([...new Set(refused)])})` : allowed;
}

function describeNamespaces({ namespaces, except }: Wildcard, noun: string): string {
  if (!except) return `any ${noun} in ${listOf(namespaces.map(describeNamespace)) || "an empty list of namespaces"}`;
  const named = namespaces.filter((namespace) => namespace !== "").map((namespace) => `"${namespace}"`);
  if (named.length > 0) return `any ${noun} in a namespace other than ${listOf(named)}`;
  return namespaces.length > 0 ? `any ${noun} that has a namespace` : `any ${noun}`;
}
