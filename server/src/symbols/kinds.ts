import type { SymbolKind } from "./model";

/** What messages call each kind of symbol. */
export const KIND_NAMES: Readonly<Record<SymbolKind, string>> = {
  type: "type",
  element: "element",
  attribute: "attribute",
  group: "group",
  attributeGroup: "attribute group",
  notation: "notation",
  identityConstraint: "identity constraint",
  message: "message",
  portType: "port type",
  binding: "binding",
  service: "service",
};

export const SYMBOL_KINDS = Object.keys(KIND_NAMES) as readonly SymbolKind[];
