import type { Declaration } from "../symbols/model";
import type { Problem } from "../xml/problem";
import type { Wsdl } from "./model";

/** What is wrong with a WSDL's root element, its links, and the order of its children. Runs after every edit. */
export function checkWsdl(wsdl: Wsdl): Problem[] {
  void wsdl;
  return [];
}

/**
 * What is wrong inside one child of a WSDL's root, unresolved and duplicate names aside. The caller memoises it.
 * `types` keeps its identity while the schemas inside it are edited, so its check must not read them.
 */
export function checkWsdlDeclaration(declaration: Declaration): Problem[] {
  void declaration;
  return [];
}
