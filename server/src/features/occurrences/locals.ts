// Elements and attributes that are declared inside a type.

import { memoised } from "../../symbols/memo";
import type { Declaration, Module } from "../../symbols/model";
import { countBefore, type XmlElement } from "../../xml/tree";
import { attributesOf } from "../../xsd/attributes";
import { contentOf, isModelGroup, termOf } from "../../xsd/content";
import type {
  AttributeDeclaration,
  AttributeGroup,
  ComplexType,
  ElementDeclaration,
  GroupDefinition,
  Particle,
  Term,
  SimpleType,
  TypeDefinition,
  TypeUse,
} from "../../xsd/model";
import type { Component } from "./occurrence";

export type Local = ElementDeclaration | AttributeDeclaration;
export type Owner = ComplexType | GroupDefinition | AttributeGroup;

/** The elements and attributes that are declared inside a declaration, each with the type or group that has it. */
export const localsOf = memoised(({ definitions }: Declaration): ReadonlyMap<Local, Owner> => {
  const locals = new Map<Local, Owner>();
  const pending: Component[] = definitions.map(({ component }) => component);
  for (const next of pending) {
    if (next.kind === "element" && next.type?.kind === "complexType") pending.push(next.type);
    if (next.kind === "element") for (const type of anonymousAlternativesOf(next)) pending.push(type);
    if (next.kind !== "complexType" && next.kind !== "group" && next.kind !== "attributeGroup") continue;
    const terms: (Particle["term"] | undefined)[] = [];
    if (next.kind !== "attributeGroup") terms.push(next.kind === "group" ? next.group : next.particle?.term);
    for (const term of terms) {
      if (term && isModelGroup(term)) for (const particle of term.particles) terms.push(particle.term);
      if (term?.kind !== "element") continue;
      locals.set(term, next);
      pending.push(term);
    }
    for (const { declaration } of next.kind === "group" ? [] : next.attributes) {
      if (declaration.kind === "attribute") locals.set(declaration, next);
    }
  }
  return locals;
});

/** The complex types and groups of a declaration, anonymous ones too. */
export function ownersIn(declaration: Declaration): Owner[] {
  const components = [...declaration.definitions.map(({ component }) => component), ...localsOf(declaration).keys()];
  return components
    .flatMap((component): (Component | TypeUse | undefined)[] =>
      component.kind === "element" ? [component.type, ...anonymousAlternativesOf(component)] : [component],
    )
    .filter((type) => type?.kind === "complexType" || type?.kind === "group" || type?.kind === "attributeGroup");
}

function anonymousAlternativesOf({ alternatives = [] }: ElementDeclaration): (ComplexType | SimpleType)[] {
  return alternatives.flatMap(({ type }) => (type && type.kind !== "reference" ? type : []));
}

/** The components of a declaration that can have assertions or alternatives, anonymous ones too. */
export function testOwnersIn(declaration: Declaration): (ComplexType | SimpleType | ElementDeclaration)[] {
  const all: (Component | TypeUse | undefined)[] = [
    ...declaration.definitions.map(({ component }) => component),
    ...localsOf(declaration).keys(),
  ];
  for (const next of all) {
    if (next?.kind === "element") all.push(next.type, ...anonymousAlternativesOf(next));
    else if (next?.kind === "attribute") all.push(next.type);
    else if (next?.kind === "complexType") all.push(next.simpleType);
    else if (next?.kind === "simpleType") for (const source of next.from) all.push(source);
  }
  return all.filter((one) => one?.kind === "element" || one?.kind === "complexType" || one?.kind === "simpleType");
}

export function localsHeldBy(owner: Owner | TypeDefinition): Local[] {
  const uses = owner.kind === "group" ? [] : [...attributesOf(owner).uses.values()];
  return [...(owner.kind === "attributeGroup" ? [] : elementsIn(owner)), ...uses.map((use) => use.declaration)];
}

export function ownerOf(local: Local): Owner | undefined {
  if (local.global) return undefined;
  // What stands in an override has the schema that it moves into, and is written in another.
  const { schema, node } = local;
  const holds = ({ node: top }: Module): boolean =>
    top.document === node.document && top.start <= node.start && node.start < top.end;
  const declaration = declarationHolding(
    node,
    holds(schema) ? schema : (schema.symbols.modules.findLast(holds) ?? schema),
  );
  return declaration && localsOf(declaration).get(local);
}

export function declarationHolding(node: XmlElement, module: Module): Declaration | undefined {
  return module.declarations[countBefore(module.node.children, node.start + 1) - 1];
}

/** The elements that a type or a group may hold directly, inherited ones first. */
export const elementsIn = memoised((owner: TypeDefinition | GroupDefinition): readonly ElementDeclaration[] => {
  const content = owner.kind === "group" ? undefined : contentOf(owner);
  const top =
    owner.kind === "group" ? owner.group : content?.kind === "elements" ? termOf(content.particle) : undefined;
  const seen = new Set<Term>();
  const pending = top ? [top] : [];
  for (let term = pending.pop(); term; term = pending.pop()) {
    if (seen.has(term)) continue;
    seen.add(term);
    for (const particle of isModelGroup(term) ? term.particles.toReversed() : []) {
      const inner = termOf(particle);
      if (inner) pending.push(inner);
    }
  }
  return [...seen].filter((term) => term.kind === "element");
});
