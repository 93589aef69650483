// The subtypes and substitutes that may stand in a place.

import { memoised } from "../../symbols/memo";
import type { SymbolTable } from "../../symbols/table";
import { subtypesOf, typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, TypeDefinition, Wildcard } from "../../xsd/model";
import { blockedFor, derivesFrom, substitutesOf } from "../../xsd/substitution";
import { allowsName } from "../../xsd/wildcards";

/** The type itself or, where it is abstract, the subtypes that `xsi:type` may name. */
export function concreteTypesOf(type: TypeDefinition, declaration: ElementDeclaration | undefined): TypeDefinition[] {
  return isAbstract(type) ? usableSubtypesOf(type, declaration) : [type];
}

export function usableSubtypesOf(type: TypeDefinition, declaration: ElementDeclaration | undefined): TypeDefinition[] {
  const blocked = blockedFor(declaration, type);
  return subtypesOf(type).filter(
    (subtype) => !isAbstract(subtype) && (blocked.length === 0 || derivesFrom(subtype, type, blocked)),
  );
}

function isAbstract(type: TypeDefinition): boolean {
  return type.kind === "complexType" && type.abstract;
}

/** The element and the members of its group, without the abstract ones. */
export function substitutesFor(head: ElementDeclaration): ElementDeclaration[] {
  return substitutesOf(head).filter(({ abstract }) => !abstract);
}

/** Enough to find a small one among them. */
const CANDIDATES = 12;

/** Some global elements that a wildcard allows, those with simple content first. */
export function declarationsFor(wildcard: Wildcard, symbols: SymbolTable): ElementDeclaration[] {
  // That is how .NET describes an XmlNode. One of the contract's own elements there would mislead.
  if (wildcard.except && wildcard.namespaces.length === 0) return [];
  const allowed = globalElementsOf(symbols).filter(({ name }) => allowsName(wildcard, name));
  const builtIn = wildcard.except
    ? []
    : wildcard.namespaces.flatMap((namespace) => symbols.builtIns.all("element", namespace));
  return (allowed.length > 0 ? allowed : builtIn.filter(({ abstract }) => !abstract)).slice(0, CANDIDATES);
}

const globalElementsOf = memoised((symbols: SymbolTable): ElementDeclaration[] => {
  const usable = symbols.all("element").flatMap(({ component }) => (component.abstract ? [] : component));
  const isComplex = (declaration: ElementDeclaration): number => Number(typeOf(declaration)?.kind === "complexType");
  return usable.sort((a, b) => isComplex(a) - isComplex(b));
});
