// XSD 1.1's xs:openContent and xs:defaultOpenContent (§3.4.2.3.3): elements that a type takes besides its particles.

import { Signal } from "../symbols/memo";
import { attributeOf, type XmlElement } from "../xml/tree";
import type { ComplexType, Schema, Wildcard } from "./model";
import { readWildcard } from "./read-wildcard";
import { flagOf, isSchemaContent, tokenOf } from "./syntax";

export interface OpenContent {
  /** Anywhere among the particles, or only after them. */
  readonly mode: "interleave" | "suffix";
  readonly wildcard: Wildcard;
}

/** What the type itself or its schema says, without what it inherits. */
export function ownOpenContentOf({ openContent, schema }: ComplexType, isEmpty: boolean): OpenContent | undefined {
  const node = openContent ?? defaultOpenContentOf(schema);
  if (!node || (!openContent && isEmpty && !flagOf(node, "appliesToEmpty"))) return undefined;
  const mode = tokenOf(node, "mode");
  const any = node.children.find((child) => child.localName === "any" && isSchemaContent(child, schema.xsd));
  if (!any || mode === "none") return undefined;
  return { mode: mode === "suffix" ? mode : "interleave", wildcard: readWildcard(any, schema) };
}

/** It defines no name, yet changes every type of its schema. So it has a signal of its own. */
const defaults = new WeakMap<Schema, { readonly signal: Signal; node: XmlElement | undefined }>();

export function defaultOpenContentOf(schema: Schema): XmlElement | undefined {
  let setting = defaults.get(schema);
  if (!setting) defaults.set(schema, (setting = { signal: new Signal(), node: writtenIn(schema) }));
  setting.signal.read();
  return setting.node;
}

/** After an edit of the schema's children. */
export function syncDefaultOpenContent(schema: Schema): void {
  const setting = defaults.get(schema);
  if (!setting || setting.node === writtenIn(schema)) return;
  setting.node = writtenIn(schema);
  setting.signal.change();
}

/** It stands before the first definition. */
function writtenIn({ node, xsd }: Schema): XmlElement | undefined {
  const first = node.children.find(
    (child) => isSchemaContent(child, xsd) && !attributeOf(child, "schemaLocation") && child.localName !== "import",
  );
  return first?.localName === "defaultOpenContent" ? first : undefined;
}
