import type { Definition, Reference } from "../symbols/model";
import type { SymbolTable } from "../symbols/table";

export type UsageTest = (definition: Definition) => boolean;

/**
 * Tells whether anything else in the contract uses a definition. A subtype or a substitution member of
 * what is used counts as used, since a message may hold it. `onUnresolved` hears of each dangling reference.
 */
export function usageIn(symbols: SymbolTable, onUnresolved?: (reference: Reference) => void): UsageTest {
  const named = new Set<Definition>();
  for (const { declarations } of symbols.modules) {
    for (const declaration of declarations) {
      const parent = declaration.definitions.at(-1)?.parent;
      for (const reference of declaration.references) {
        const target = reference.slot?.definitions[0];
        if (!target) onUnresolved?.(reference);
        else if (reference !== parent && target.declaration !== declaration) named.add(target);
      }
    }
  }
  const inherited = new Map<Definition, boolean>();
  const isHeld = (definition: Definition): boolean => {
    const path: Definition[] = [];
    let next: Definition | undefined = definition;
    for (; next && !named.has(next) && !inherited.has(next); next = next.parent?.slot?.definitions[0]) {
      inherited.set(next, false);
      path.push(next);
    }
    const held = next !== undefined && (inherited.get(next) ?? true);
    for (const step of path) inherited.set(step, held);
    return held;
  };
  return (definition) => {
    const { kind, name } = definition;
    if (named.has(definition) || kind === "service" || kind === "identityConstraint" || kind === "notation")
      return true;
    return isHeld(definition) || ((kind === "type" || kind === "element") && symbols.heirsOf(kind, name).length > 0);
  };
}
