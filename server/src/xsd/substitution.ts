import { memoised } from "../symbols/memo";
import { ANY_TYPE } from "./built-in-types";
import { ancestryOf, membersOf, typeOf, typeUsed } from "./derivation";
import type { DerivationMethod, ElementDeclaration, TypeDefinition } from "./model";

/**
 * Whether `type` is `base`, or is derived from it or from a member of it by steps that are not blocked
 * (XSD 1.0 §3.4.6 and §3.14.6). True where that cannot be known.
 */
export function derivesFrom(
  type: TypeDefinition,
  base: TypeDefinition,
  blocked: readonly DerivationMethod[] = [],
): boolean {
  if (type === base) return true;
  const steps = stepsBetween(type, base);
  return steps !== undefined && !steps.some((step) => blocked.includes(methodOf(step)));
}

/** The types from `type` up to `base`, without `base`. None where the way cannot be known. */
function stepsBetween(type: TypeDefinition, base: TypeDefinition): TypeDefinition[] | undefined {
  const ancestry = ancestryOf(type);
  const direct = ancestry.indexOf(base);
  if (direct >= 0) return ancestry.slice(0, direct);
  if (ancestry.at(-1) !== ANY_TYPE) return [];
  const bases = new Set([base]);
  for (const next of bases) {
    const index = ancestry.indexOf(next);
    if (index >= 0) return [...ancestry.slice(0, index), base];
    const union = ancestryOf(next).find((step) => step.kind === "simpleType" && step.method === "union");
    for (const use of union?.kind === "simpleType" && next.kind === "simpleType" ? union.from : []) {
      const member = typeUsed(use);
      if (!member) return [];
      bases.add(member);
    }
  }
  return undefined;
}

function methodOf(type: TypeDefinition): DerivationMethod {
  return type.kind === "complexType" ? type.method : "restriction";
}

/** The kinds of derived type that `xsi:type` may not name on an element (XSD 1.0 §3.3.4, clause 4.3). */
export function blockedFor(declaration: ElementDeclaration | undefined, type: TypeDefinition): DerivationMethod[] {
  return [...(declaration?.block ?? []), ...(type.kind === "complexType" ? type.block : [])];
}

/** An element and all that may stand in its place (XSD 1.0 §3.3.6), abstract ones too. */
export function substitutesOf(head: ElementDeclaration): readonly ElementDeclaration[] {
  return head.global ? substitutesOfGlobal(head) : [head];
}

const substitutesOfGlobal = memoised((head: ElementDeclaration): ElementDeclaration[] => {
  if (head.block.includes("substitution")) return [head];
  const base = typeOf(head);
  const allowed = membersOf(head).filter((member) => {
    const type = typeOf(member);
    const steps = (base && type && stepsBetween(type, base)) ?? [];
    const between = [...steps.slice(1), base].flatMap((step) => (step?.kind === "complexType" ? step.block : []));
    return !steps.map(methodOf).some((method) => head.block.includes(method) || between.includes(method));
  });
  return [head, ...allowed];
});
