// Which declarations a contract's services lead to.

import type { Definition } from "../symbols/model";

/** A definition, with what it takes to tell at a glance whether anything else names it. */
export interface Usage {
  readonly definition: Definition;
  /** How often its own declaration names it. */
  readonly selfReferences: number;
}

/** It holds for as long as the definition's declaration does. */
export function usageOf(definition: Definition): Usage {
  const { slot } = definition;
  const { references } = definition.declaration;
  let selfReferences = 0;
  // One element may hold thousands of keys, whose count nobody needs.
  if (!NEVER_UNUSED.includes(slot.kind)) {
    for (const reference of references) if (reference.slot === slot) selfReferences++;
  }
  return { definition, selfReferences };
}

/**
 * Makes a test of whether anything else in the contract uses a definition, good until the next edit. A subtype or a
 * substitution member of what is used counts as used, since a message may hold it.
 */
export function usageTest(): (usage: Usage) => boolean {
  const held = new Map<Definition, boolean>();
  const isHeld = (first: Definition | undefined): boolean => {
    const path: Definition[] = [];
    let next = first;
    for (; next && !held.has(next) && !isNamedOtherThanAsParent(usageOf(next)); next = parentOf(next)) {
      held.set(next, false);
      path.push(next);
    }
    const verdict = next !== undefined && (held.get(next) ?? true);
    for (const step of next ? [...path, next] : path) held.set(step, verdict);
    return verdict;
  };
  return ({ definition, selfReferences }) =>
    definition.slot.referenceCount > selfReferences ||
    NEVER_UNUSED.includes(definition.kind) ||
    isHeld(parentOf(definition));
}

const NEVER_UNUSED = ["service", "identityConstraint", "notation"];

function parentOf({ parent }: Definition): Definition | undefined {
  return parent?.slot?.definitions[0];
}

function isNamedOtherThanAsParent({ definition: { slot }, selfReferences }: Usage): boolean {
  return slot.referenceCount > selfReferences + (slot.heirs?.length ?? 0);
}
