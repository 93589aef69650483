import type { XsdVersion } from "../symbols/model";
import { NS } from "../xml/namespaces";
import { draftDeclarationOf } from "../xml/schema-drafts";
import { namespaceOf, resolveName } from "../xml/scopes";
import { attributeOf, type XmlAttribute, type XmlElement } from "../xml/tree";
import { tokensOf, trimSpace } from "../xml/white-space";
import { BUILT_IN_TYPES } from "./built-in-types";
import { BUILTIN_TYPES } from "./datatypes/builtins";
import type { DerivationMethod } from "./model";

// Tolerant reading of a schema's attributes: a wrong value counts as an absent one, and is reported elsewhere.

export const FACETS: readonly string[] = [
  ...["enumeration", "pattern", "length", "minLength", "maxLength", "totalDigits", "fractionDigits", "whiteSpace"],
  ...["minInclusive", "maxInclusive", "minExclusive", "maxExclusive"],
];

export const FACETS_1_1: readonly string[] = [...FACETS, "assertion", "explicitTimezone"];

export const TYPES_1_1 = new Set(BUILTIN_TYPES.filter(({ xsd11 }) => xsd11).map(({ name }) => name));

/** XSD 1.1 §4.2.2: `vc:minVersion` and its kin hide an element from the processors of a version. */
export function isForVersion(node: XmlElement, xsd: XsdVersion): boolean {
  const { attributes } = node;
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as XmlAttribute;
    if (attribute.namespace === NS.vc && hides(attribute, xsd)) return false;
  }
  return true;
}

function hides({ localName, value, owner }: XmlAttribute, xsd: XsdVersion): boolean {
  if (localName === "minVersion") return Number(value) > Number(xsd);
  if (localName === "maxVersion") return Number(value) <= Number(xsd);
  const [, what, wanted] = /^(type|facet)(Available|Unavailable)$/.exec(localName) ?? [];
  return what !== undefined && areAvailable(what, value, owner, xsd) !== (wanted === "Available");
}

function areAvailable(what: string, names: string, { scope }: XmlElement, xsd: XsdVersion): boolean {
  return tokensOf(names).every((token) => {
    const name = resolveName(scope, token);
    if (name?.namespace !== NS.xs) return false;
    const { localName } = name;
    if (what === "facet") return (xsd === "1.1" ? FACETS_1_1 : FACETS).includes(localName);
    return BUILT_IN_TYPES.has(localName) && (xsd === "1.1" || !TYPES_1_1.has(localName));
  });
}

/** Whether a child of a schema element says something: it is XSD's, for this version, and no annotation. */
export function isSchemaContent(node: XmlElement, xsd: XsdVersion): boolean {
  return node.namespace === NS.xs && node.localName !== "annotation" && isForVersion(node, xsd);
}

export function tokenOf(node: XmlElement, name: string): string | undefined {
  const attribute = attributeOf(node, name);
  return attribute && trimSpace(attribute.value);
}

export function flagOf(node: XmlElement, name: string): boolean {
  const value = tokenOf(node, name);
  return value === "true" || value === "1";
}

/** Whether the element is written in a draft of XML Schema. */
export function isOfDraft({ scope, prefix }: XmlElement): boolean {
  return draftDeclarationOf(scope, prefix) !== undefined;
}

export function isNillable(node: XmlElement): boolean {
  return flagOf(node, "nillable") || (flagOf(node, "nullable") && isOfDraft(node));
}

export function occursOf(node: XmlElement, name: "minOccurs" | "maxOccurs"): number {
  const value = tokenOf(node, name);
  if (value === undefined || value === "1") return 1;
  if (value === "0") return 0;
  if (value === "unbounded" || (value === "*" && isOfDraft(node))) return name === "maxOccurs" ? Infinity : 1;
  return /^\+?\d+$|^-0+$/.test(value) ? Math.min(Math.abs(Number(value)), Number.MAX_SAFE_INTEGER) : 1;
}

const METHODS: readonly DerivationMethod[] = ["extension", "restriction", "substitution", "list", "union"];

export function methodsOf(node: XmlElement, name: string): readonly DerivationMethod[] | undefined {
  const attribute = attributeOf(node, name);
  if (!attribute) return undefined;
  const tokens = tokensOf(attribute.value);
  return METHODS.filter((method) => tokens.includes(method) || tokens.includes("#all"));
}

/** XSD 1.1 §3.13.2: the namespace of element names without a prefix, in the XPath that `host` holds. */
export function xpathNamespaceOf(host: XmlElement, schema: XmlElement | undefined): string {
  const setting = tokenOf(host, "xpathDefaultNamespace") ?? (schema && tokenOf(schema, "xpathDefaultNamespace"));
  if (setting === "##defaultNamespace") return namespaceOf(host.scope, "") ?? "";
  if (setting === "##targetNamespace") return (schema && tokenOf(schema, "targetNamespace")) ?? "";
  return setting === undefined || setting === "##local" ? "" : setting;
}

export function schemaAround(node: XmlElement): XmlElement | undefined {
  let around = node.parent;
  while (around && around.localName !== "schema") around = around.parent;
  return around;
}
