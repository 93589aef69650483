import { textIn } from "../../base/revisions";
import type { Range } from "../../base/source";
import { memoised } from "../../symbols/memo";
import type { Declaration, Module, Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { resolve } from "../../symbols/table";
import type { Contract } from "../../workspace/contract";
import { memberDefinitionsOf, type MemberName, memberUsesOf } from "../../wsdl/members";
import { splitName } from "../../xml/names";
import { attributeOf, countBefore, type XmlDocument } from "../../xml/tree";
import { localsOf, testOwnersIn } from "./locals";
import { type Component, definingOccurrence, type Exchange, type Occurrence } from "./occurrence";
import { constraintOccurrencesOf, testOccurrencesOf } from "./paths";

/** All the names that a declaration defines and uses. */
export const occurrencesOf = memoised((declaration: Declaration): readonly Occurrence[] => {
  const globals = declaration.definitions.map(({ component }) => component);
  const ports = globals.flatMap((component) => (component.kind === "service" ? component.ports : []));
  const defined = [...globals, ...ports, ...localsOf(declaration).keys()];
  return [
    ...defined.flatMap(definingOccurrence),
    ...declaration.references.map(referenceOccurrence),
    ...defined.flatMap((component) => (component.kind === "element" ? constraintOccurrencesOf(component) : [])),
    ...(declaration.module.symbols.xsd === "1.1" ? testOwnersIn(declaration).flatMap(testOccurrencesOf) : []),
    ...(declaration.module.kind === "wsdl" ? memberOccurrencesOf(declaration) : []),
  ];
});

function referenceOccurrence(reference: Reference): Occurrence {
  const name = splitName(reference.written).localName;
  return { ...occurrenceOf(reference), name, defines: false, resolve: () => resolve(reference) };
}

function memberOccurrencesOf(declaration: Declaration): Occurrence[] {
  let operation: MemberName["target"];
  const uses = memberUsesOf(declaration).map((use) => {
    const { kind, name, span, target } = use;
    if (kind === "operation") operation = target;
    const isDefault = (kind === "input" || kind === "output") && target && !attributeOf(target.node, "name");
    if (!isDefault || !operation || !name.startsWith(operation.name)) return memberOccurrence(use, false);
    // WSDL 1.1 §2.4.5: the default name is made of the operation's, and follows a rename of that.
    const stem = { ...span, to: span.from + operation.name.length };
    return memberOccurrence({ kind: "operation", name: operation.name, span: stem, target: operation }, false);
  });
  return [...memberDefinitionsOf(declaration).map((name) => memberOccurrence(name, true)), ...uses];
}

function memberOccurrence({ kind, name, span, target }: MemberName, defines: boolean): Occurrence {
  const component = (): Component | undefined =>
    !target || "kind" in target ? target : { ...target, kind: kind as Exchange["kind"] };
  return { span, localSpan: span, name, defines, resolve: component };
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

/** A search of the text passes over the declarations without the name much faster than reading them would. */
export function occurrencesNamed({ node, declarations }: Module, name: string): Occurrence[] {
  const { document, children, start, end } = node;
  const text = textIn(document, start, end);
  // Each type has a reference to the default attributes, though they are named on the schema.
  const isEverywhere = document.entities.size > 0 || attributeOf(node, "defaultAttributes")?.value.includes(name);
  const found = new Set(isEverywhere ? declarations : []);
  // A character reference can spell any name.
  for (const needle of [name, "&#"]) {
    for (let at = text.indexOf(needle); at >= 0 && at < text.length;) {
      const declaration = declarations[countBefore(children, start + at + 1) - 1];
      if (declaration) found.add(declaration);
      at = text.indexOf(needle, Math.max(at + 1, (declaration?.node.end ?? 0) - start));
    }
  }
  return [...found].flatMap((declaration) =>
    occurrencesOf(declaration).filter((occurrence) => occurrence.name === name),
  );
}
