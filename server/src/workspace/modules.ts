// Keeps each schema's and WSDL's declarations in the symbol table, also after an edit.

import { NONE, sharedEnds } from "../base/lists";
import type { Steps } from "../base/steps";
import type { Declaration, Import, Link, Module, XsdVersion } from "../symbols/model";
import type { SymbolTable } from "../symbols/table";
import type { Wsdl } from "../wsdl/model";
import { inlineSchemasOf, isWsdl, readWsdl, readWsdlDeclaration, wsdlImportsOf } from "../wsdl/read-wsdl";
import { intern } from "../xml/names";
import type { XmlDocument, XmlElement } from "../xml/tree";
import type { Schema } from "../xsd/model";
import { syncDefaultOpenContent } from "../xsd/open-content";
import { isSchema, readSchema, readSchemaDeclaration, schemaImportsOf } from "../xsd/read-schema";
import { tokenOf } from "../xsd/syntax";

/** A module as the workspace sees it: the one place where it may change. */
export type LiveModule = (Schema | Wsdl) & { links: Link[]; declarations: Declaration[] };

/** A schema's root; or a WSDL's root and its inline schemas. */
export function moduleNodesOf({ root }: XmlDocument): XmlElement[] {
  if (root && isWsdl(root)) return [root, ...inlineSchemasOf(root)];
  return root && isSchema(root) ? [root] : [];
}

export function importsOf(moduleNode: XmlElement, xsd: XsdVersion): Import[] {
  return isSchema(moduleNode) ? schemaImportsOf(moduleNode, xsd) : wsdlImportsOf(moduleNode);
}

/** In document order. */
export function importsOfAnyVersion(moduleNode: XmlElement): Import[] {
  const all = [...importsOf(moduleNode, "1.0"), ...importsOf(moduleNode, "1.1")];
  return [...new Map(all.map((one) => [one.node, one])).values()].sort((a, b) => a.node.start - b.node.start);
}

export function ownNamespaceOf(moduleNode: XmlElement): string {
  return tokenOf(moduleNode, "targetNamespace") ?? "";
}

/** Adds a module that has no links and no declarations yet. */
export function addModule(symbols: SymbolTable, node: XmlElement, targetNamespace: string): LiveModule {
  const rank = symbols.modules.length;
  const empty = { node, targetNamespace: intern(targetNamespace), symbols, rank, links: [], declarations: [] };
  const module = isSchema(node) ? readSchema(empty) : readWsdl(empty);
  symbols.modules.push(module);
  return module as LiveModule;
}

function addDeclaration(node: XmlElement, module: LiveModule): Declaration {
  const declaration =
    module.kind === "schema" ? readSchemaDeclaration(node, module) : readWsdlDeclaration(node, module);
  module.symbols.add(declaration);
  return declaration;
}

/** The children that each module's declarations were read from. An edit of them makes a new list. */
const childrenRead = new WeakMap<Module, readonly XmlElement[]>();

/** Reads a new module's children into the table. */
export function* fillModule(module: LiveModule): Steps<void> {
  const { children } = module.node;
  childrenRead.set(module, children);
  for (const node of children) {
    if (module.declarations.push(addDeclaration(node, module)) % 32 === 0) yield;
  }
  yield;
}

/** Reads the module's new children into the table, and takes out those that are gone. */
export function syncModule(synced: Module): void {
  const module = synced as LiveModule;
  const { declarations: before, symbols } = module;
  const { children } = module.node;
  const read = childrenRead.get(module) ?? NONE;
  if (read === children) return;
  childrenRead.set(module, children);
  const { head, tail } = sharedEnds(read, children);

  const gone = new Map(before.slice(head, before.length - tail).map((declaration) => [declaration.node, declaration]));
  const between = children.slice(head, children.length - tail).map((node) => {
    const kept = gone.get(node);
    if (kept && gone.delete(node)) return kept;
    return addDeclaration(node, module);
  });
  // Only now, so that a name which merely moved to a new element never seems to come or go.
  for (const declaration of gone.values()) symbols.remove(declaration);
  module.declarations = before.slice(0, head).concat(between, before.slice(before.length - tail));
  if (module.kind === "schema") syncDefaultOpenContent(module);
}
