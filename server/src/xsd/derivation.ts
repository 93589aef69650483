import { memoisedBottomUp } from "../symbols/memo";
import { resolve } from "../symbols/table";
import type { XmlElement } from "../xml/tree";
import { ANY_SIMPLE_TYPE, ANY_TYPE, BUILT_IN_TYPES } from "./built-in-types";
import { builtinType } from "./datatypes/builtins";
import type {
  AttributeDeclaration,
  ComplexType,
  ElementDeclaration,
  IdentityConstraint,
  TypeDefinition,
  TypeUse,
} from "./model";

// Here and in the files beside this one, undefined means "cannot be known": a name is unresolved, or a
// definition is circular. That is reported where it is written, so callers stay quiet about it.

export function typeUsed(use: TypeUse | undefined): TypeDefinition | undefined {
  return use?.kind === "reference" ? resolve(use) : use;
}

export function isSimple(type: TypeDefinition): boolean {
  return type.kind === "simpleType" || (type.kind === "builtInType" && type !== ANY_TYPE);
}

/** Undefined for `xs:anyType` too. */
export function baseOf(type: TypeDefinition): TypeDefinition | undefined {
  switch (type.kind) {
    case "builtInType":
      return BUILT_IN_TYPES.get(builtinType(type.name.localName)?.base ?? "");
    case "simpleType":
      return type.method === "restriction" ? typeUsed(type.from[0]) : ANY_SIMPLE_TYPE;
    case "complexType":
      return type.derivationNode ? typeUsed(type.base) : ANY_TYPE;
  }
}

/** The type, its base, and so on. It ends with `xs:anyType` unless a base is unresolved or circular. */
export function ancestryOf(type: TypeDefinition): TypeDefinition[] {
  const chain = new Set<TypeDefinition>();
  for (let next: TypeDefinition | undefined = type; next && !chain.has(next); next = baseOf(next)) chain.add(next);
  return [...chain];
}

/**
 * A check of a whole content model or of all attributes repeats the work of each base and group below. So it gives up
 * on a component that stands on more levels of them than this. Validation and samples have no such limit.
 */
export const MOST_CHECKED_LEVELS = 200;

export function hasTooManyBases(type: TypeDefinition): boolean {
  // Most types have few, and are spared a memo.
  let base = baseOf(type);
  for (let levels = 0; base && levels < 8; levels++) base = baseOf(base);
  return base !== undefined && countOfBases(type) > MOST_CHECKED_LEVELS;
}

const countOfBases: (type: TypeDefinition) => number = memoisedBottomUp({
  needs: (type) => [baseOf(type) ?? []].flat(),
  compute: (type) => {
    const base = baseOf(type);
    return base ? countOfBases(base) + 1 : 0;
  },
  circular: Infinity,
});

/** The named types derived from a type, at any remove, the nearest first. */
export function subtypesOf(type: TypeDefinition): TypeDefinition[] {
  if (type.kind === "builtInType") return [];
  const found = new Set<TypeDefinition>([type]);
  for (const { name } of found) {
    for (const heir of name ? type.schema.symbols.heirsOf("type", name) : []) found.add(heir);
  }
  return [...found].slice(1);
}

export function headOf(element: ElementDeclaration): ElementDeclaration | undefined {
  return element.substitutionGroup && resolve(element.substitutionGroup);
}

/** XSD 1.1 allows several. The first gives its type to an element that has none. */
export function headsOf(element: ElementDeclaration): ElementDeclaration[] {
  return [headOf(element), ...(element.otherHeads ?? []).map(resolve)].filter((head) => head !== undefined);
}

export function constraintsOf({
  constraints,
  constraintReferences,
}: ElementDeclaration): readonly IdentityConstraint[] {
  if (!constraintReferences) return constraints;
  return [...new Set([...constraints, ...constraintReferences.flatMap((reference) => resolve(reference) ?? [])])];
}

/** The `xs:assert` elements of a type and of its bases, the bases' first (XSD 1.1 §3.4.2.1). */
export function assertionsOf(type: TypeDefinition): { node: XmlElement; owner: ComplexType }[] {
  if (type.kind !== "complexType" || !type.assertions) return [];
  return ancestryOf(type)
    .reverse()
    .flatMap((owner) =>
      owner.kind === "complexType" ? (owner.assertions ?? []).map((node) => ({ node, owner })) : [],
    );
}

/** The members of an element's substitution group, at any remove, the nearest first; blocked and abstract ones too. */
export function membersOf(head: ElementDeclaration): ElementDeclaration[] {
  if (!head.global) return [];
  const found = new Set([head]);
  for (const { name } of found) for (const member of head.schema.symbols.heirsOf("element", name)) found.add(member);
  return [...found].slice(1);
}

export function typeOf(declaration: ElementDeclaration | AttributeDeclaration): TypeDefinition | undefined {
  if (declaration.type) return typeUsed(declaration.type);
  if (declaration.kind === "attribute") return ANY_SIMPLE_TYPE;
  return declaration.substitutionGroup ? typeOfHead(declaration) : ANY_TYPE;
}

/** XSD 1.0 §3.3.2: an element without a type has that of its substitution group's head. */
const typeOfHead = memoisedBottomUp<ElementDeclaration, TypeDefinition | undefined>({
  needs: (element) => {
    const head = headOf(element);
    return head && !head.type && head.substitutionGroup ? [head] : [];
  },
  compute: (element) => {
    const head = headOf(element);
    return head && typeOf(head);
  },
  circular: undefined,
});
