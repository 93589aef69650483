import type { Declaration, Import, Module, SymbolKind } from "../symbols/model";
import { DeclarationReader, localNameOf } from "../symbols/reader";
import { NS } from "../xml/namespaces";
import { attributeOf, isNamed, type XmlElement } from "../xml/tree";
import type { Schema } from "./model";
import { ComponentReader } from "./read-components";
import { isSchemaContent, methodsOf, tokenOf } from "./syntax";

export function isSchema(node: XmlElement): boolean {
  return isNamed(node, NS.xs, "schema");
}

/** The schema's own settings. The workspace gives it its place in a contract. */
export function readSchema(module: Omit<Module, "kind">): Schema {
  const { node, targetNamespace } = module;
  return Object.assign(module, {
    kind: "schema" as const,
    chameleon: targetNamespace !== (tokenOf(node, "targetNamespace") ?? ""),
    qualifiedElements: tokenOf(node, "elementFormDefault") === "qualified",
    qualifiedAttributes: tokenOf(node, "attributeFormDefault") === "qualified",
    blockDefault: methodsOf(node, "blockDefault") ?? [],
    finalDefault: methodsOf(node, "finalDefault") ?? [],
  });
}

export function schemaImportsOf(schema: XmlElement): Import[] {
  const imports: Import[] = [];
  for (const node of schema.children) {
    const kind = node.localName;
    if (kind !== "import" && kind !== "include" && kind !== "redefine" && kind !== "override") continue;
    if (!isSchemaContent(node)) continue;
    imports.push({
      kind,
      node,
      namespace: attributeOf(node, "namespace"),
      location: attributeOf(node, "schemaLocation"),
    });
  }
  return imports;
}

const REDEFINABLE = new Map<string, SymbolKind>([
  ["simpleType", "type"],
  ["complexType", "type"],
  ["group", "group"],
  ["attributeGroup", "attributeGroup"],
]);

/** Reads one child of `xs:schema`. What is misplaced or malformed is passed over: the structure check reports it. */
export function readSchemaDeclaration(node: XmlElement, schema: Schema): Declaration {
  const names = new DeclarationReader(node, schema, schema.chameleon ? schema.targetNamespace : "");
  if (!isSchemaContent(node)) return names.finish();
  const components = new ComponentReader(names);
  if (node.localName === "redefine" || node.localName === "override") {
    for (const child of node.children.filter(isSchemaContent)) {
      const kind = node.localName === "redefine" ? REDEFINABLE.get(child.localName) : undefined;
      names.redefining = kind && { kind, localName: localNameOf(child) };
      components.defineGlobal(child, true);
    }
  } else {
    components.defineGlobal(node, false);
  }
  return names.finish();
}
