// Which declaration and type govern an element of an instance.

import type { SymbolTable } from "../symbols/table";
import { nameKey, type QName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { resolveName } from "../xml/scopes";
import { valueOf, type XmlElement } from "../xml/tree";
import { attributesOf } from "./attributes";
import { ANY_TYPE, ERROR_TYPE } from "./built-in-types";
import { contentModelOf, type Leaf } from "./content-model/model";
import { Siblings } from "./content-model/siblings";
import { typeOf } from "./derivation";
import { type Typed, xsd11 } from "./lazy-11";
import type { AttributeDeclaration, ElementDeclaration, TypeDefinition } from "./model";
import { allowsName } from "./wildcards";

export interface Governing {
  readonly declaration: ElementDeclaration | undefined;
  /** What `xsi:type` names, or else the type that the declaration gives the element. Undefined where it cannot be known. */
  readonly type: TypeDefinition | undefined;
}

/**
 * The declaration and type of `element`, which is `root` or lies below it. Mistakes on the way are read
 * as what they most likely mean. `expected` is the root's; without it the root is looked up by its name.
 */
export function governingOf(
  element: XmlElement,
  root: XmlElement,
  expected: ElementDeclaration | TypeDefinition | undefined,
  symbols: SymbolTable,
): Governing {
  const path: XmlElement[] = [];
  for (let step: XmlElement | undefined = element; step && step !== root; step = step.parent) path.push(step);
  const ancestors: Typed[] = [];
  let governing = governedBy(root, expected ?? symbols.lookup("element", root), symbols, ancestors);
  for (const child of path.reverse()) {
    if (child.parent && governing.type) ancestors.push({ element: child.parent, type: governing.type });
    const leaf = leafOf(child, governing.type ?? ANY_TYPE, symbols);
    governing = governedBy(
      child,
      leaf?.kind === "element" ? leaf : symbols.lookup("element", child),
      symbols,
      ancestors,
    );
  }
  return governing;
}

function governedBy(
  element: XmlElement,
  expected: ElementDeclaration | TypeDefinition | undefined,
  symbols: SymbolTable,
  ancestors: readonly Typed[],
): Governing {
  const written = valueOf(element, "type", NS.xsi);
  const name = written === undefined ? undefined : resolveName(element.scope, written);
  const named = name && symbols.lookup("type", name);
  if (expected?.kind !== "element") return { declaration: undefined, type: named ?? expected };
  const selected = expected.alternatives && xsd11().selectType(element, expected, ancestors);
  // While the attributes that choose are still to be typed, the declared type says more than xs:error.
  return { declaration: expected, type: named ?? (selected && selected !== ERROR_TYPE ? selected : typeOf(expected)) };
}

function leafOf(child: XmlElement, parentType: TypeDefinition, symbols: SymbolTable): Leaf | undefined {
  const model = contentModelOf(parentType);
  if (!model || !child.parent) return undefined;
  const siblings = new Siblings(model, child.parent, undefined, symbols);
  for (const sibling of child.parent.children) {
    const leaf = siblings.next();
    if (sibling === child) return leaf;
  }
  return undefined;
}

/** The declaration of an attribute on an element of a type: the type's own, or a global one that its wildcard admits. */
export function attributeDeclarationOf(
  name: QName,
  type: TypeDefinition,
  symbols: SymbolTable,
): AttributeDeclaration | undefined {
  const { uses, wildcard } = attributesOf(type);
  const admitted = name.namespace === NS.xsi || (wildcard && allowsName(wildcard, name));
  return uses.get(nameKey(name))?.declaration ?? (admitted ? symbols.lookup("attribute", name) : undefined);
}
