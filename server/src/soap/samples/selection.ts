// An element of XSD 1.1 may have alternatives. A sample takes one, and has the attributes that select it.

import { sameName } from "../../xml/names";
import { attributesOf, isInheritable } from "../../xsd/attributes";
import { type AttributeSetting, xsd11 } from "../../xsd/lazy-11";
import { concreteTypesOf } from "./alternatives";
import type { Costs } from "./costs";
import { addComment, type SampleElement } from "./nodes";

/** Changes the element's type to the chosen one, and gives the attributes that it must have or lack. */
export function selectAlternative(node: SampleElement, costs: Costs): readonly AttributeSetting[] {
  const { declaration } = node;
  if (!declaration?.alternatives) return [];
  // Authors put the usual alternative first. Only inside a recursion does size decide.
  const isRecursive = ancestorsOf(node).some((ancestor) => ancestor.declaration === declaration);
  const found = xsd11().fittingAlternative(declaration, inheritedBy(node), (type) => {
    const cost = Math.min(...concreteTypesOf(type, declaration).map(costs.of));
    return isRecursive || cost === Infinity ? cost : 0;
  });
  if (found) node.type = found.type;
  else addComment(node, "No attributes were found that select one of its alternatives");
  return found?.settings ?? [];
}

/** No other value may take their place. Gives the names among `omitted` that the user is still free to add. */
export function applySettings(node: SampleElement, settings: readonly AttributeSetting[], omitted: string[]): string[] {
  for (const { name, text } of settings) {
    const index = node.attributes.findIndex((attribute) => sameName(attribute.name, name));
    node.attributes.splice(
      index < 0 ? node.attributes.length : index,
      1,
      ...(text === undefined ? [] : [{ name, value: text }]),
    );
  }
  return omitted.filter((label) => !settings.some(({ name }) => label === `@${name.localName}`));
}

/** The outermost first. */
function ancestorsOf(node: SampleElement): SampleElement[] {
  const ancestors: SampleElement[] = [];
  for (let above = node.parent; above; above = above.parent) ancestors.push(above);
  return ancestors.reverse();
}

function inheritedBy(node: SampleElement): AttributeSetting[] {
  return ancestorsOf(node).flatMap(({ type, attributes }) =>
    [...(type ? attributesOf(type).uses.values() : [])].filter(isInheritable).map(({ name, value }) => {
      const own = attributes.find((attribute) => sameName(attribute.name, name))?.value;
      return { name, text: typeof own === "string" ? own : value?.attribute.value };
    }),
  );
}
