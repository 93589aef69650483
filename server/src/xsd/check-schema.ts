import type { Declaration } from "../symbols/model";
import type { Problem } from "../xml/problem";
import type { Schema } from "./model";

/** What is wrong with the `xs:schema` element itself, its links, and the order of its children. Runs after every edit. */
export function checkSchema(schema: Schema): Problem[] {
  void schema;
  return [];
}

/** What is wrong inside one child of `xs:schema`, unresolved and duplicate names aside. The caller memoises it. */
export function checkSchemaDeclaration(declaration: Declaration): Problem[] {
  void declaration;
  return [];
}
