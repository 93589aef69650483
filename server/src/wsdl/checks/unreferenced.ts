import type { Problem } from "../../base/problem";
import { KIND_NAMES } from "../../symbols/kinds";
import type { Definition, Module, SymbolKind } from "../../symbols/model";
import type { SymbolTable } from "../../symbols/table";
import { valueSpan } from "../../xml/spans";
import type { XmlDocument } from "../../xml/tree";
import { gathering } from "../gathering";
import { wsdlProblem } from "../rules";
import { usageOf, usageTest } from "../usage";

const usagesIn = gathering(({ definitions }) => {
  const definition = definitions.at(-1);
  return definition && [usageOf(definition)];
});

/**
 * The declarations that nothing uses, in each WSDL that has a port type or a binding, with its inline schemas.
 * Any other file is a library, which other contracts may use. `meant` has the local names that unresolved
 * references were probably meant to be: what they would use is not unused.
 */
export function checkUnreferenced(symbols: SymbolTable, meant: ReadonlySet<string>): Problem[] {
  const kindsIn = new Map<XmlDocument, Set<SymbolKind>>();
  for (const kind of ["portType", "binding", "service"] as const) {
    for (const { declaration } of symbols.all(kind)) {
      const { document } = declaration.node;
      kindsIn.set(document, (kindsIn.get(document) ?? new Set<SymbolKind>()).add(kind));
    }
  }
  // A document that is lacking may hold the uses.
  if (kindsIn.size === 0 || symbols.modules.some(lacksWsdl)) return [];

  const isUsed = usageTest();
  const problems: Problem[] = [];
  for (const module of symbols.modules) {
    const kinds = kindsIn.get(module.node.document);
    if (!kinds?.has("portType") && !kinds?.has("binding")) continue;
    for (const usage of usagesIn(module)) {
      const { definition } = usage;
      const { slot } = definition;
      if (isUsed(usage) || meant.has(slot.localName)) continue;
      // Services that live elsewhere bind a file's port types, and offer its bindings.
      if (definition.kind === "portType" && !kinds.has("binding")) continue;
      if (definition.kind === "binding" && !kinds.has("service")) continue;
      if (slot.definitions.length === 1) problems.push(hintFor(definition));
    }
  }
  return problems;
}

function lacksWsdl({ links }: Module): boolean {
  return links.some(({ kind, location, target }) => kind.startsWith("wsdl-") && location && !target);
}

const hints = new WeakMap<Definition, Problem>();

function hintFor(definition: Definition): Problem {
  const { kind, name, nameAttribute } = definition;
  const message = (): string =>
    `Nothing in this contract uses the ${KIND_NAMES[kind]} "${name.localName}". Use it, or remove it.`;
  const hint = hints.get(definition) ?? wsdlProblem("unreferenced", valueSpan(nameAttribute), message());
  hints.set(definition, hint);
  return hint;
}
