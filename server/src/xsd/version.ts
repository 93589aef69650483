// Which version of XML Schema a contract is read by. This runs for every contract, so it only glances at each element.

import { sharedEnds } from "../base/lists";
import { NS } from "../xml/namespaces";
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
