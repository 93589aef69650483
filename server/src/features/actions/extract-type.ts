import { lineEndOf } from "../../base/lines";
import { indentationAt } from "../../base/source";
import { rangeOf } from "../../base/spans";
import { insertion } from "../../base/text-edits";
import type { Declaration } from "../../symbols/model";
import { isNCName, qname } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { attributeSpan, nameSpan } from "../../xml/spans";
import { attributeOf, valueOf, type XmlElement } from "../../xml/tree";
import { isBlank } from "../../xml/white-space";
import { referenceTo } from "../edits/prefixes";
import type { Action } from "./action";
import { Change } from "./change";
import { lifted } from "./lift";
import { freeName } from "./places";

/** The attribute by which each parent of an anonymous type would name it instead. */
const NAMED_BY = new Map(Object.entries({ element: "type", attribute: "type", list: "itemType", restriction: "base" }));

/** Gives the anonymous type at `element`, or in it, a name and a place after its declaration. */
export function extractType(element: XmlElement, { module, node: declaration }: Declaration): Action[] {
  const type = [element, ...element.children].find(isAnonymousType);
  const user = type?.parent;
  const attribute = user && NAMED_BY.get(user.localName);
  if (!type || !user || !attribute || attributeOf(user, attribute)) return [];
  const name = freeName(module, "type", nameFor(user));
  const naming = referenceTo(qname(module.targetNamespace, name), user, module, module);
  if (!naming) return [];

  const { document } = type;
  const { text } = document;
  const last = attributeOf(user, "name") ?? user.attributes.at(-1);
  const afterName = rangeOf(last ? attributeSpan(last) : nameSpan(user)).end;
  const change = new Change().edit(document, ...naming.edits, insertion(afterName, ` ${attribute}="${naming.text}"`));
  const isAlone = isBlank(text.slice(user.contentStart, type.start) + text.slice(type.end, user.contentEnd));
  if (isAlone) change.edit(document, { start: user.contentStart - 1, end: user.end, text: "/>" });
  else change.remove(type);
  const margin = indentationAt(text, declaration.start) ?? "";
  const definition = lifted(type, module.node.scope, margin, ` name="${name}"`);
  change.edit(document, insertion(declaration.end, lineEndOf(text) + margin + definition));
  return [{ title: `Extract the type as "${name}"`, change }];
}

function isAnonymousType(element: XmlElement): boolean {
  return (
    element.namespace === NS.xs && /^(?:complex|simple)Type$/.test(element.localName) && !attributeOf(element, "name")
  );
}

function nameFor(user: XmlElement): string {
  let named: XmlElement | undefined = user;
  while (named && !attributeOf(named, "name")) named = named.parent;
  const stem = (named && valueOf(named, "name")?.trim()) ?? "";
  const suffix = user.localName === "list" ? "Item" : user.localName === "restriction" ? "Base" : "Type";
  return isNCName(stem) ? stem.charAt(0).toUpperCase() + stem.slice(1) + suffix : `New${suffix}`;
}
