// Contracts of 2000 and 2001, the WSDL 1.1 Note's own examples among them, use the namespaces of drafts of XML Schema.
// In a contract the parser binds their prefixes to today's namespace, so that all above it needs to know only that one.
import type { Scope, XmlAttribute } from "./tree";

export function isSchemaDraft(namespace: string): boolean {
  return /^http:\/\/www\.w3\.org\/(?:1999|2000\/\d\d)\/XMLSchema$/.test(namespace);
}

export function isInstanceDraft(namespace: string): boolean {
  return namespace.endsWith("-instance") && isSchemaDraft(namespace.slice(0, -"-instance".length));
}

/** The declaration of a prefix, if it names a draft. */
export function draftDeclarationOf(scope: Scope, prefix: string): XmlAttribute | undefined {
  for (let owner: Scope | undefined = scope; owner; owner = owner.parent) {
    if (owner.namespaces.has(prefix)) return owner.drafts?.get(prefix);
  }
  return undefined;
}

/** The built-in types that XML Schema renamed, or dropped, before it was finished. */
export const DRAFT_TYPES: ReadonlyMap<string, string> = new Map([
  ["ur-type", "anyType"],
  ["timeInstant", "dateTime"],
  ["timeDuration", "duration"],
  ["uriReference", "anyURI"],
  ["uri", "anyURI"],
  ["binary", "base64Binary"],
  ["month", "gYearMonth"],
  ["year", "gYear"],
  ["recurringDate", "gMonthDay"],
  ["recurringDay", "gDay"],
  ["CDATA", "normalizedString"],
  ["century", "string"],
  ["timePeriod", "string"],
  ["recurringDuration", "string"],
]);
