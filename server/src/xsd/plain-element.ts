// A small form of the commonest local element declaration.

import { NONE } from "../base/lists";
import type { Reference } from "../symbols/model";
import { localNameOf } from "../symbols/reader";
import type { QName } from "../xml/names";
import type { XmlAttribute, XmlElement } from "../xml/tree";
import type { DerivationMethod, ElementDeclaration, Schema } from "./model";
import { isNillable } from "./syntax";

/** Whether a local `xs:element` says no more than its name, its type's name, how often it occurs, and `nillable`. */
export function isPlainElement({ attributes, children }: XmlElement): boolean {
  for (let index = 0; index < attributes.length; index++) {
    const { name } = attributes[index] as XmlAttribute;
    if (name === "form" || name === "block" || name === "default" || name === "fixed" || name === "targetNamespace")
      return false;
  }
  return children.length === 0 || (children.length === 1 && children[0]?.localName === "annotation");
}

/** Most local elements are plain. This is half the size of a full declaration, and reads its settings only when asked. */
export class PlainElement implements ElementDeclaration {
  // Only declared, as in xml/nodes.ts.
  declare readonly node: XmlElement;
  declare readonly schema: Schema;
  declare readonly localName: string;
  declare readonly type: Reference<"type"> | undefined;
  declare readonly kind: "element";
  declare readonly global: false;
  declare readonly abstract: false;
  declare readonly final: readonly never[];
  declare readonly constraints: readonly never[];
  declare readonly substitutionGroup: undefined;
  declare readonly value: undefined;

  static {
    Object.assign(this.prototype, { kind: "element", global: false, abstract: false, final: NONE, constraints: NONE });
  }

  constructor(node: XmlElement, schema: Schema, type: Reference<"type"> | undefined) {
    this.node = node;
    this.schema = schema;
    this.localName = localNameOf(node);
    this.type = type;
  }

  get name(): QName {
    return { namespace: this.schema.qualifiedElements ? this.schema.targetNamespace : "", localName: this.localName };
  }

  get nillable(): boolean {
    return isNillable(this.node);
  }

  get block(): readonly DerivationMethod[] {
    return this.schema.blockDefault;
  }
}
