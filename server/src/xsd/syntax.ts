import { NS } from "../xml/namespaces";
import { valueOf, type XmlElement } from "../xml/tree";
import { tokensOf, trimSpace } from "../xml/white-space";
import type { DerivationMethod } from "./model";

// Tolerant reading of a schema's attributes: a wrong value counts as an absent one, and is reported elsewhere.

/** XSD 1.1 §4.2.2: `vc:minVersion` and `vc:maxVersion` hide an element from a 1.0 processor. */
export function isForThisVersion(node: XmlElement): boolean {
  for (const { namespace, localName, value } of node.attributes) {
    if (namespace !== NS.vc) continue;
    if (localName === "minVersion" && Number(value) > 1) return false;
    if (localName === "maxVersion" && Number(value) <= 1) return false;
  }
  return true;
}

/** Whether a child of a schema element says something: it is XSD's, for this version, and no annotation. */
export function isSchemaContent(node: XmlElement): boolean {
  return node.namespace === NS.xs && node.localName !== "annotation" && isForThisVersion(node);
}

export function tokenOf(node: XmlElement, name: string): string | undefined {
  const value = valueOf(node, name);
  return value === undefined ? undefined : trimSpace(value);
}

export function flagOf(node: XmlElement, name: string): boolean {
  const value = tokenOf(node, name);
  return value === "true" || value === "1";
}

export function occursOf(node: XmlElement, name: "minOccurs" | "maxOccurs"): number {
  const value = tokenOf(node, name);
  if (value === undefined || value === "1") return 1;
  if (value === "0") return 0;
  if (value === "unbounded") return name === "maxOccurs" ? Infinity : 1;
  return /^\+?\d+$|^-0+$/.test(value) ? Math.min(Math.abs(Number(value)), Number.MAX_SAFE_INTEGER) : 1;
}

const METHODS: readonly DerivationMethod[] = ["extension", "restriction", "substitution", "list", "union"];

export function methodsOf(node: XmlElement, name: string): readonly DerivationMethod[] | undefined {
  const value = valueOf(node, name);
  if (value === undefined) return undefined;
  const tokens = tokensOf(value);
  return METHODS.filter((method) => tokens.includes(method) || tokens.includes("#all"));
}
