// Which version of XML Schema a contract is read by. A look at each element would add a fiftieth to a cold check, so two
// tests that cost nothing come first: one on the names that the parser has met, and one on what the reader has met.

import { sharedEnds } from "../base/lists";
import type { SymbolTable } from "../symbols/table";
import { NS } from "../xml/namespaces";
import { mayHaveParsed } from "../xml/parser/name-table";
import { resolveName } from "../xml/scopes";
import type { XmlAttribute, XmlElement } from "../xml/tree";
import { tokensOf } from "../xml/white-space";
import { ATTRIBUTES_1_1, ELEMENTS_1_1 } from "./checks/grammar";
import { isForVersion, TYPES_1_1 } from "./syntax";

/** What shows a schema to be of XSD 1.1. */
export interface Sign {
  readonly node: XmlElement;
  /** As in "it uses …". */
  readonly name: string;
}

/** Without the two that XSD 1.0 has in other places. */
const NEW_NAMES = new Set(
  [...ELEMENTS_1_1, ...Object.values(ATTRIBUTES_1_1).flatMap((names) => names ?? []), "minVersion"].filter(
    (name) => name !== "ref" && name !== "targetNamespace",
  ),
);

export function mayHaveNamesOf11(): boolean {
  return mayHaveParsed(NEW_NAMES);
}

const suspects = new WeakSet<SymbolTable>();

/** For the signs that have no name of their own: several heads, `ref` on a constraint, `targetNamespace` on a local. */
export function suspect11(symbols: SymbolTable): void {
  suspects.add(symbols);
}

/** Of a contract that has been read as 1.0. */
export function isSuspectedOf11(symbols: SymbolTable): boolean {
  return (
    suspects.has(symbols) ||
    [...TYPES_1_1].some((localName) => symbols.mentions("type", { namespace: NS.xs, localName }))
  );
}

const scanned = new WeakMap<XmlElement, { children: readonly XmlElement[]; sign: Sign | undefined }>();

/** After an edit of a schema that had none, only the new declarations are looked at. */
export function signOf11(schema: XmlElement): Sign | undefined {
  const { children } = schema;
  const known = scanned.get(schema);
  if (known?.children === children) return known.sign;
  const { head, tail } = known && !known.sign ? sharedEnds(known.children, children) : { head: 0, tail: 0 };
  const name = nameOfSign(schema);
  const sign = name ? { node: schema, name } : signAmong(children.slice(head, children.length - tail));
  scanned.set(schema, { children, sign });
  return sign;
}

function signAmong(declarations: XmlElement[]): Sign | undefined {
  const pending = declarations.reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.localName === "annotation" || node.namespace !== NS.xs) continue;
    const name = nameOfSign(node);
    if (name) return { node, name };
    for (let index = node.children.length - 1; index >= 0; index--) pending.push(node.children[index] as XmlElement);
  }
  return undefined;
}

const MAY_NAME_NEW_TYPE = /Stamp|Duration|Atomic|error/;

function nameOfSign(node: XmlElement): string | undefined {
  const { localName, attributes } = node;
  if (ELEMENTS_1_1.has(localName)) return node.name;
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as XmlAttribute;
    const { name, value } = attribute;
    if (name === "name" || name === "minOccurs" || name === "maxOccurs" || name === "value") continue;
    if (name === "type" || name === "base" || name === "itemType" || name === "memberTypes") {
      const type = MAY_NAME_NEW_TYPE.test(value) && tokensOf(value).find((token) => isNewType(node, token));
      if (type) return type;
    } else if (name === "substitutionGroup") {
      if (tokensOf(value).length > 1) return "several substitution heads";
    } else if (attribute.namespace === NS.vc) {
      if (attribute.localName === "minVersion" && Number(value) > 1 && isForVersion(node, "1.1")) return name;
    } else if (ATTRIBUTES_1_1[localName]?.includes(name)) {
      return name;
    }
  }
  return undefined;
}

function isNewType({ scope }: XmlElement, written: string): boolean {
  const name = resolveName(scope, written);
  return name?.namespace === NS.xs && TYPES_1_1.has(name.localName);
}
