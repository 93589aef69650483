import { memoised } from "../../symbols/memo";
import type { Declaration, Module, Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { resolve } from "../../symbols/table";
import type { Contract } from "../../workspace/contract";
import { memberDefinitionsOf, type MemberName, memberUsesOf } from "../../wsdl/members";
import { splitName } from "../../xml/names";
import { textIn } from "../../xml/revisions";
import { attributeOf, countBefore, type Range, type XmlDocument } from "../../xml/tree";
import { localsOf } from "./locals";
import { type Component, definingMention, type Exchange, type Mention } from "./mention";
import { constraintMentionsOf } from "./paths";

/** All the names that a declaration defines and uses. */
export const mentionsOf = memoised((declaration: Declaration): readonly Mention[] => {
  const globals = declaration.definitions.map(({ component }) => component);
  const ports = globals.flatMap((component) => (component.kind === "service" ? component.ports : []));
  const defined = [...globals, ...ports, ...localsOf(declaration).keys()];
  return [
    ...defined.flatMap(definingMention),
    ...declaration.references.map(referenceMention),
    ...defined.flatMap((component) => (component.kind === "element" ? constraintMentionsOf(component) : [])),
    ...(declaration.module.kind === "wsdl" ? memberMentionsOf(declaration) : []),
  ];
});

function referenceMention(reference: Reference): Mention {
  const name = splitName(reference.written).localName;
  return { ...occurrenceOf(reference), name, defines: false, resolve: () => resolve(reference) };
}

function memberMentionsOf(declaration: Declaration): Mention[] {
  let operation: MemberName["target"];
  const uses = memberUsesOf(declaration).map((use) => {
    const { kind, name, span, target } = use;
    if (kind === "operation") operation = target;
    const isDefault = (kind === "input" || kind === "output") && target && !attributeOf(target.node, "name");
    if (!isDefault || !operation || !name.startsWith(operation.name)) return memberMention(use, false);
    // WSDL 1.1 §2.4.5: the default name is made of the operation's, and follows a rename of that.
    const stem = { ...span, to: span.from + operation.name.length };
    return memberMention({ kind: "operation", name: operation.name, span: stem, target: operation }, false);
  });
  return [...memberDefinitionsOf(declaration).map((name) => memberMention(name, true)), ...uses];
}

function memberMention({ kind, name, span, target }: MemberName, defines: boolean): Mention {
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
export function mentionsNamed({ node, declarations }: Module, name: string): Mention[] {
  const { document, children, start, end } = node;
  const text = textIn(document, start, end);
  const found = new Set(document.entities.size > 0 ? declarations : []);
  // A character reference can spell any name.
  for (const needle of [name, "&#"]) {
    for (let at = text.indexOf(needle); at >= 0 && at < text.length;) {
      const declaration = declarations[countBefore(children, start + at + 1) - 1];
      if (declaration) found.add(declaration);
      at = text.indexOf(needle, Math.max(at + 1, (declaration?.node.end ?? 0) - start));
    }
  }
  return [...found].flatMap((declaration) => mentionsOf(declaration).filter((mention) => mention.name === name));
}
