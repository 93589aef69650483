import type { Declaration, Import, Module } from "../symbols/model";
import { DeclarationReader } from "../symbols/reader";
import { NS } from "../xml/namespaces";
import { attributeOf, childrenNamed, isNamed, UNBOUND, valueOf, type XmlElement } from "../xml/tree";
import { isSchema } from "../xsd/read-schema";
import type { Wsdl } from "./model";
import { defineWsdl11 } from "./read-wsdl11";
import { defineWsdl20 } from "./read-wsdl20";

export function isWsdl(node: XmlElement): boolean {
  return isNamed(node, NS.wsdl, "definitions") || isWsdl20(node);
}

/** Tools of its day wrote the namespace of the Candidate Recommendation, whose elements are the same. */
function isWsdl20(node: XmlElement): boolean {
  return isNamed(node, NS.wsdl2, "description") || isNamed(node, NS.wsdl2006, "description");
}

export function readWsdl(module: Omit<Module, "kind">): Wsdl {
  return Object.assign(module, {
    kind: "wsdl" as const,
    version: isWsdl20(module.node) ? ("2.0" as const) : ("1.1" as const),
  });
}

export function wsdlImportsOf(root: XmlElement): Import[] {
  const imports: Import[] = [];
  const add = (kind: Import["kind"], node: XmlElement, location: string): void => {
    imports.push({ kind, node, namespace: attributeOf(node, "namespace"), location: attributeOf(node, location) });
  };
  const isNew = isWsdl20(root);
  for (const node of root.children) {
    if (node.localName === "import" && node.namespace === root.namespace) add("wsdl-import", node, "location");
    else if (isNew && isNamed(node, root.namespace, "include")) add("wsdl-include", node, "location");
    else if (isNamed(node, root.namespace, "types")) {
      // WSDL 2.0 §3.1.1 allows these. In WSDL 1.1 they are out of place, but their meaning is plain.
      for (const inner of childrenNamed(node, NS.xs, "import")) add("import", inner, "schemaLocation");
    }
  }
  return imports;
}

export function inlineSchemasOf(root: XmlElement): XmlElement[] {
  return childrenNamed(root, root.namespace, "types").flatMap((types) => types.children.filter(isSchema));
}

/**
 * The target namespaces of what is meant as an inline schema, and is in the wrong namespace to be one. Where that is
 * a misspelling of XML Schema's, it is among them: its built-in types are unresolved for the same reason.
 */
export function unreadNamespacesOf(root: XmlElement): string[] {
  return childrenNamed(root, root.namespace, "types")
    .flatMap((types) => types.children.filter(isMisplacedSchema))
    .flatMap((schema) => {
      const target = valueOf(schema, "targetNamespace") ?? "";
      return /XMLSchema/i.test(schema.namespace) ? [target, schema.namespace] : [target];
    });
}

export function isMisplacedSchema({ localName, namespace, parent }: XmlElement): boolean {
  if (localName !== "schema" || namespace === NS.xs) return false;
  return namespace === parent?.namespace || namespace === "" || namespace === UNBOUND || /XMLSchema/i.test(namespace);
}

/** Reads one child of a WSDL's root. What is misplaced or malformed is passed over: the structure check reports it. */
export function readWsdlDeclaration(node: XmlElement, wsdl: Wsdl): Declaration {
  const names = new DeclarationReader(node, wsdl);
  if (node.namespace === wsdl.node.namespace) (wsdl.version === "2.0" ? defineWsdl20 : defineWsdl11)(node, names);
  return names.finish();
}
