import { memoised } from "../../symbols/memo";
import type { Declaration, Module, Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { resolve } from "../../symbols/table";
import type { Contract } from "../../workspace/contract";
import { splitName } from "../../xml/names";
import { countBefore, type Range, type XmlDocument } from "../../xml/tree";
import { localsOf } from "./locals";
import { type Component, definingMention, exchangesOf, type Mention } from "./mention";

/** All the names that a declaration defines and uses. It reads nothing else, so only its own edit repeats this. */
export const mentionsOf = memoised((declaration: Declaration): readonly Mention[] => {
  const globals = declaration.definitions.map(({ component }) => component);
  const defined = [...globals, ...globals.flatMap(namedWithin), ...localsOf(declaration).keys()];
  return [...defined.flatMap(definingMention), ...declaration.references.map(referenceMention)];
});

function referenceMention(reference: Reference): Mention {
  const name = splitName(reference.written).localName;
  return { ...occurrenceOf(reference), name, defines: false, resolve: () => resolve(reference) };
}

function namedWithin(component: Component): readonly Component[] {
  if (component.kind === "message") return component.parts;
  if (component.kind === "service") return component.ports;
  return component.kind === "portType" ? [...component.operations, ...component.operations.flatMap(exchangesOf)] : [];
}

/** A chameleon schema counts once, as its first includer reads it. */
export function modulesIn({ symbols }: Contract, document: XmlDocument): Module[] {
  const modules = symbols.modules.filter(({ node }) => node.document === document);
  return modules.filter((module, index) => modules.findIndex(({ node }) => node === module.node) === index);
}

/** Those that overlap the range, module by module. */
export function declarationsIn(contract: Contract, document: XmlDocument, { start, end }: Range): Declaration[] {
  return modulesIn(contract, document).flatMap(({ node, declarations }) =>
    declarations
      .slice(Math.max(0, countBefore(node.children, start + 1) - 1), countBefore(node.children, end + 1))
      .filter((declaration) => declaration.node.end >= start),
  );
}
