// Tells which components are one thing to a user, as a type and its redefinitions are.

import { sameName } from "../../xml/names";
import type { XmlElement } from "../../xml/tree";
import { ancestryOf } from "../../xsd/derivation";
import { type Local, localsHeldBy, ownerOf } from "./locals";
import { type Component, nameOf, symbolKindOf } from "./occurrence";

/**
 * The definitions that have to keep one name with a component, itself too: its redefinitions and copies, or the
 * member of a base type that it repeats.
 */
export function kinOf(component: Component): XmlElement[] {
  if (component.kind === "builtInType") return [];
  const kind = symbolKindOf(component);
  const module = "schema" in component ? component.schema : "wsdl" in component ? component.wsdl : undefined;
  if (kind && module && typeof component.name === "object") {
    const definitions = module.symbols.definitionsOf(kind, component.name);
    return [component.node, ...definitions.map(({ nameAttribute }) => nameAttribute.owner)];
  }
  return [
    component.node,
    ...(component.kind === "element" || component.kind === "attribute" ? originOf(component) : []),
  ];
}

function originOf(local: Local): XmlElement[] {
  const owner = ownerOf(local);
  if (!owner) return [];
  for (const holder of owner.kind === "complexType" ? ancestryOf(owner).reverse() : [owner]) {
    const first = localsHeldBy(holder).find(({ kind, name }) => kind === local.kind && sameName(name, local.name));
    if (first) return [first.node];
  }
  return [];
}

/**
 * Recognises a component in any contract. Each contract has components of its own, and may have its own
 * tree of a file, so this goes by places in the text.
 */
export function recogniserOf(wanted: Component): (component: Component | undefined) => boolean {
  const places = new Set(kinOf(wanted).map(placeOf));
  const name = nameOf(wanted);
  return (component) =>
    component === wanted ||
    (component !== undefined &&
      nameOf(component) === name &&
      kinOf(component).some((node) => places.has(placeOf(node))));
}

function placeOf({ document, start }: XmlElement): string {
  return `${start} ${document.uri}`;
}

export function distinctNodes(nodes: readonly XmlElement[]): XmlElement[] {
  return [...new Map(nodes.map((node) => [placeOf(node), node])).values()];
}
