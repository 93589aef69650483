import type { Declaration, Import, Module, SymbolKind, XsdVersion } from "../symbols/model";
import { DeclarationReader, localNameOf } from "../symbols/reader";
import { NS } from "../xml/namespaces";
import { attributeOf, isNamed, type XmlElement } from "../xml/tree";
import type { Schema } from "./model";
import { overridesIn } from "./overrides";
import { ComponentReader } from "./read-components";
import { isForVersion, isSchemaContent, methodsOf, tokenOf } from "./syntax";

export function isSchema(node: XmlElement): boolean {
  return isNamed(node, NS.xs, "schema");
}

/** The schema's own settings. The workspace gives it its place in a contract. */
export function readSchema(module: Omit<Module, "kind">): Schema {
  const { node, targetNamespace } = module;
  return Object.assign(module, {
    kind: "schema" as const,
    xsd: module.symbols.xsd,
    chameleon: targetNamespace !== (tokenOf(node, "targetNamespace") ?? ""),
    qualifiedElements: tokenOf(node, "elementFormDefault") === "qualified",
    qualifiedAttributes: tokenOf(node, "attributeFormDefault") === "qualified",
    blockDefault: methodsOf(node, "blockDefault") ?? [],
    finalDefault: methodsOf(node, "finalDefault") ?? [],
  });
}

export function schemaImportsOf(schema: XmlElement, xsd: XsdVersion): Import[] {
  const imports: Import[] = [];
  if (isHidden(schema, xsd)) return imports;
  for (const node of schema.children) {
    const kind = node.localName;
    if (kind !== "import" && kind !== "include" && kind !== "redefine" && kind !== "override") continue;
    if (!isSchemaContent(node, xsd)) continue;
    imports.push({
      kind,
      node,
      namespace: attributeOf(node, "namespace"),
      location: attributeOf(node, "schemaLocation"),
    });
  }
  return imports;
}

/** XSD 1.1 §4.2.2: it counts as empty. Under 1.0 its names can still be used. */
function isHidden(schema: XmlElement, xsd: XsdVersion): boolean {
  return xsd === "1.1" && !isForVersion(schema, xsd);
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
  const { xsd, symbols } = schema;
  if (!isSchemaContent(node, xsd) || isHidden(schema.node, xsd)) return names.finish();
  const overrides = overridesIn(symbols);
  if (node.localName === "redefine" || node.localName === "override") {
    for (const child of node.children) {
      const home = overrides?.homes.get(child);
      const isSuperseded = overrides?.superseded.has(child) ?? false;
      const isIgnored = overrides && node.localName === "override" && !home && !isSuperseded;
      if (isIgnored || !isSchemaContent(child, xsd)) continue;
      const kind = node.localName === "redefine" ? REDEFINABLE.get(child.localName) : undefined;
      names.redefining = kind && { kind, localName: localNameOf(child) };
      new ComponentReader(names, home ?? schema, isSuperseded).defineGlobal(child, !isSuperseded);
    }
  } else {
    new ComponentReader(names, schema, overrides?.superseded.has(node) ?? false).defineGlobal(node, false);
  }
  return names.finish();
}
