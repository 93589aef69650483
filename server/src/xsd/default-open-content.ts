import { Signal } from "../symbols/memo";
import { attributeOf } from "../xml/tree";
import type { Schema } from "./model";
import { isSchemaContent } from "./syntax";

// XSD 1.1's xs:defaultOpenContent defines no name, yet changes every type of its schema. So it has a signal of its own.

const settings = new WeakMap<Schema, { readonly signal: Signal; present: boolean }>();

export function hasDefaultOpenContent(schema: Schema): boolean {
  let setting = settings.get(schema);
  if (!setting) settings.set(schema, (setting = { signal: new Signal(), present: isWritten(schema) }));
  setting.signal.read();
  return setting.present;
}

/** After an edit of the schema's children. */
export function syncDefaultOpenContent(schema: Schema): void {
  const setting = settings.get(schema);
  if (!setting || setting.present === isWritten(schema)) return;
  setting.present = !setting.present;
  setting.signal.change();
}

/** It stands before the first definition. */
function isWritten({ node }: Schema): boolean {
  const first = node.children.find(
    (child) => isSchemaContent(child) && !attributeOf(child, "schemaLocation") && child.localName !== "import",
  );
  return first?.localName === "defaultOpenContent";
}
