// Where a new declaration goes, and under what name.

import type { Declaration, Module, SymbolKind } from "../../symbols/model";
import type { SymbolTable } from "../../symbols/table";
import { element, type ElementDraft } from "../../xml/draft";
import { qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import type { XmlElement } from "../../xml/tree";

/** The order in which a WSDL's children are usually written. */
const WSDL_ORDER = [
  "documentation",
  "import",
  "include",
  "types",
  "message",
  "portType",
  "interface",
  "binding",
  "service",
];

/** Where a new child of a WSDL's root goes: after the last one of its own kind or of an earlier kind. */
export function indexInWsdl(root: XmlElement, localName: string): number {
  const earlier = WSDL_ORDER.slice(0, WSDL_ORDER.indexOf(localName) + 1);
  return root.children.findLastIndex((child) => earlier.includes(child.localName)) + 1;
}

/** The top-level declaration that holds an element, or is it. */
export function declarationOf(symbols: SymbolTable, inner: XmlElement): Declaration | undefined {
  for (let node = inner; node.parent; node = node.parent) {
    const { parent } = node;
    const module = symbols.modules.find((candidate) => candidate.node === parent);
    if (module) return module.declarations.find((declaration) => declaration.node === node);
  }
  return undefined;
}

/** The name itself if it is free in the module's namespace, else with a number. */
export function freeName({ symbols, targetNamespace }: Module, kind: SymbolKind, wanted: string): string {
  return firstFree(wanted, (name) => symbols.lookup(kind, qname(targetNamespace, name)) !== undefined);
}

export function firstFree(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = `${wanted}${number}`;
  return name;
}

type Rest = Parameters<typeof element> extends [unknown, ...infer Others] ? Others : never;

/** Drafts elements of one namespace by their local names. */
export function drafterFor(namespace: string): (localName: string, ...rest: Rest) => ElementDraft {
  return (localName, ...rest) => element(qname(namespace, localName), ...rest);
}

export const xs = drafterFor(NS.xs);
export const wsdl11 = drafterFor(NS.wsdl);
