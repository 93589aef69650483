import type { Declaration, Import, Module } from "../symbols/model";
import { DeclarationReader } from "../symbols/reader";
import { NS } from "../xml/namespaces";
import { attributeOf, childrenNamed, isNamed, type XmlElement } from "../xml/tree";
import { isSchema } from "../xsd/read-schema";
import type { Wsdl } from "./model";
import { defineWsdl11 } from "./read-wsdl11";

export function isWsdl(node: XmlElement): boolean {
  return isNamed(node, NS.wsdl, "definitions");
}

export function readWsdl(module: Omit<Module, "kind">): Wsdl {
  return Object.assign(module, { kind: "wsdl" as const, version: "1.1" as const });
}

export function wsdlImportsOf(root: XmlElement): Import[] {
  return childrenNamed(root, root.namespace, "import").map((node) => ({
    kind: "wsdl-import",
    node,
    namespace: attributeOf(node, "namespace"),
    location: attributeOf(node, "location"),
  }));
}

export function inlineSchemasOf(root: XmlElement): XmlElement[] {
  return childrenNamed(root, root.namespace, "types").flatMap((types) => types.children.filter(isSchema));
}

/** Reads one child of a WSDL's root. What is misplaced or malformed is passed over: the structure check reports it. */
export function readWsdlDeclaration(node: XmlElement, wsdl: Wsdl): Declaration {
  const names = new DeclarationReader(node, wsdl);
  if (node.namespace === wsdl.node.namespace) defineWsdl11(node, names);
  return names.declaration;
}
