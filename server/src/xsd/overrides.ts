// What xs:override comes to in one contract (XSD 1.1 §4.2.5 and appendix F.2). The specification rewrites the overridden
// documents. Here they stay as written, and each component is told whether it is in force.

import type { Module } from "../symbols/model";
import { localNameOf } from "../symbols/reader";
import type { SymbolTable } from "../symbols/table";
import type { XmlElement } from "../xml/tree";
import type { Schema } from "./model";
import { isSchemaContent } from "./syntax";

export interface Overrides {
  /** The children of `xs:override` that are in force, each with the schema that it moves into, whose defaults it takes. */
  readonly homes: ReadonlyMap<XmlElement, Schema>;
  /** The components whose place others have taken. They keep their names and references, for navigation. */
  readonly superseded: ReadonlySet<XmlElement>;
}

const settled = new WeakMap<SymbolTable, Overrides>();

/** Undefined where the contract has no override, or is not of XSD 1.1. */
export function overridesIn(symbols: SymbolTable): Overrides | undefined {
  return symbols.xsd === "1.1" ? settled.get(symbols) : undefined;
}

/** Whether the element is, or is part of, a component that is overridden. */
export function isSuperseded(node: XmlElement, symbols: SymbolTable): boolean {
  const overrides = overridesIn(symbols);
  for (let part: XmlElement | undefined = node; overrides && part; part = part.parent) {
    if (overrides.superseded.has(part)) return true;
  }
  return false;
}

/** A schema is visited once for each set of overrides that reaches it, and those can multiply. */
const MOST_VISITS = 20_000;

/** Call it once the modules have their links, and before their declarations are read. */
export function settleOverrides(symbols: SymbolTable, roots: readonly Module[]): void {
  if (!symbols.modules.some(({ links }) => links.some(({ kind }) => kind === "override"))) return;
  const homes = new Map<XmlElement, Schema>();
  const [superseded, kept] = [new Set<XmlElement>(), new Set<XmlElement>()];
  const visits = new Map<string, { module: Module; replacing: ReadonlyMap<string, readonly XmlElement[]> }>();
  const visit = (module: Module, replacing: ReadonlyMap<string, readonly XmlElement[]> = new Map()): void => {
    const places = [...replacing.values()].flat().map(({ document, start }) => `${start}@${document.uri}`);
    const key = `${module.rank} ${places.sort().join(" ")}`;
    if (!visits.has(key) && visits.size < MOST_VISITS) visits.set(key, { module, replacing });
  };
  for (const root of roots) visit(root);
  for (const { module, replacing } of visits.values()) {
    const redefined = module.links.flatMap(({ kind, node }) => (kind === "redefine" ? node.children : []));
    for (const node of module.kind === "schema" ? componentsAmong([...module.node.children, ...redefined]) : []) {
      const replacements = replacing.get(keyOf(node));
      (replacements ? superseded : kept).add(node);
      for (const replacement of replacements ?? []) homes.set(replacement, module as Schema);
    }
    for (const { kind, node, target } of module.links) {
      const own = new Map<string, XmlElement[]>();
      for (const child of kind === "override" ? componentsAmong(node.children) : []) {
        own.set(keyOf(child), [...(own.get(keyOf(child)) ?? []), child]);
        if (replacing.get(keyOf(child))?.includes(child) === false) superseded.add(child);
        // That the document is missing is the one thing to report.
        if (!target) homes.set(child, module as Schema);
      }
      if (target)
        visit(target, kind === "override" || kind === "include" ? new Map([...own, ...replacing]) : undefined);
    }
  }
  for (const node of [...kept, ...homes.keys()]) superseded.delete(node);
  settled.set(symbols, { homes, superseded });
}

function componentsAmong(nodes: readonly XmlElement[]): XmlElement[] {
  return nodes.filter((node) => isSchemaContent(node, "1.1") && localNameOf(node) !== "");
}

/** A simple type does not override a complex one, though they share their names. */
function keyOf(node: XmlElement): string {
  return `${node.localName} ${localNameOf(node)}`;
}
