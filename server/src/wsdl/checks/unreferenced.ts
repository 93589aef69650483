import { KIND_NAMES } from "../../symbols/kinds";
import type { Definition, Module, Reference, SymbolKind } from "../../symbols/model";
import { resolve, type SymbolTable } from "../../symbols/table";
import { splitName } from "../../xml/names";
import type { Problem } from "../../xml/problem";
import { valueSpan } from "../../xml/spans";
import type { XmlDocument } from "../../xml/tree";
import { wsdlProblem } from "../rules";
import { usageIn } from "../usage";

/**
 * The declarations that nothing uses, in each WSDL that has a port type or a binding, with its inline schemas.
 * Any other file is a library, which other contracts may use. `meantBy` gives the local name that a misspelt
 * reference was probably meant to be: what it would use is not unused.
 */
export function checkUnreferenced(
  symbols: SymbolTable,
  meantBy: (reference: Reference) => string | undefined,
): Problem[] {
  const kindsIn = new Map<XmlDocument, Set<SymbolKind>>();
  for (const kind of ["portType", "binding", "service"] as const) {
    for (const { declaration } of symbols.all(kind)) {
      const { document } = declaration.node;
      kindsIn.set(document, (kindsIn.get(document) ?? new Set<SymbolKind>()).add(kind));
    }
  }
  // A document that is lacking may hold the uses.
  if (kindsIn.size === 0 || symbols.modules.some(lacksWsdl)) return [];

  const meant = new Set<string | undefined>();
  const isUsed = usageIn(symbols, (reference) => {
    if (!resolve(reference)) meant.add(splitName(reference.written).localName).add(meantBy(reference));
  });
  const problems: Problem[] = [];
  for (const { node, declarations } of symbols.modules) {
    const kinds = kindsIn.get(node.document);
    if (!kinds?.has("portType") && !kinds?.has("binding")) continue;
    for (const { definitions } of declarations) {
      const definition = definitions.at(-1);
      if (!definition || isUsed(definition) || meant.has(definition.name.localName)) continue;
      // Services that live elsewhere bind a file's port types, and offer its bindings.
      if (definition.kind === "portType" && !kinds.has("binding")) continue;
      if (definition.kind === "binding" && !kinds.has("service")) continue;
      if (symbols.definitionsOf(definition.kind, definition.name).length === 1) problems.push(hintFor(definition));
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
