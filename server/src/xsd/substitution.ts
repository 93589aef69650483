import { memoised } from "../symbols/memo";
import { ANY_ATOMIC_TYPE, ANY_TYPE } from "./built-in-types";
import { builtinDatatype } from "./datatypes/builtins";
import { ancestryOf, baseOf, headOf, membersOf, typeOf, typeUsed } from "./derivation";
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
  if (baseOf(type) === base) return !blocked.includes(methodOf(type));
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
    if (next === ANY_ATOMIC_TYPE && isAtomic(ancestry)) return ancestry.slice(0, -2);
    const above = ancestryOf(next);
    // XSD 1.1 §3.16.6.3, clause 2.2.4.3: a member does not stand for a union that facets have narrowed.
    if (above.some((step) => step.kind === "simpleType" && step.schema.xsd === "1.1" && step.facets.length > 0))
      continue;
    const union = above.find((step) => step.kind === "simpleType" && step.method === "union");
    for (const use of union?.kind === "simpleType" && next.kind === "simpleType" ? union.from : []) {
      const member = typeUsed(use);
      if (!member) return [];
      bases.add(member);
    }
  }
  return undefined;
}

/** The last two of an ancestry are `xs:anySimpleType` and `xs:anyType`. Before them comes a primitive type, if any. */
function isAtomic(ancestry: readonly TypeDefinition[]): boolean {
  const top = ancestry.at(-3);
  return top?.kind === "builtInType" && builtinDatatype(top.name.localName)?.variety === "atomic";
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
  return [head, ...allowedFor(head, membersOf(head))];
});

/**
 * The head in a built-in vocabulary that a contract's element may stand for. All contracts share those vocabularies,
 * so `substitutesOf` cannot list such members.
 */
export const builtInHeadOf = memoised((member: ElementDeclaration): ElementDeclaration | undefined => {
  const heads = new Set([headOf(member)]);
  for (const head of heads) {
    if (head?.schema.symbols !== member.schema.symbols)
      return head && allowedFor(head, [member]).length > 0 ? head : undefined;
    heads.add(headOf(head));
  }
  return undefined;
});

function allowedFor(head: ElementDeclaration, members: ElementDeclaration[]): ElementDeclaration[] {
  if (head.block.includes("substitution")) return [];
  const base = typeOf(head);
  if (!base) return members;
  const ways = new Map<TypeDefinition, Way>([[base, NO_WAY]]);
  return members.filter((member) => {
    const type = typeOf(member);
    const { methods, blocked } = type ? wayUp(type, base, ways) : NO_WAY;
    return !methods.some((method) => head.block.includes(method) || blocked.includes(method));
  });
}

/** The methods by which a type is derived from another, and those that the types above it on that way block. */
interface Way {
  readonly methods: readonly DerivationMethod[];
  readonly blocked: readonly DerivationMethod[];
}

const NO_WAY: Way = { methods: [], blocked: [] };

/** `ways` keeps what is found, since the types of a group's members share most of their way. */
function wayUp(type: TypeDefinition, base: TypeDefinition, ways: Map<TypeDefinition, Way>): Way {
  const below = new Set<TypeDefinition>();
  let known: TypeDefinition | undefined = type;
  for (; known && !ways.has(known) && !below.has(known); known = baseOf(known)) below.add(known);
  const start = known && ways.get(known);
  let above = start && known ? known : base;
  let way = start ?? NO_WAY;
  for (const step of (start ? [...below] : (stepsBetween(type, base) ?? [])).reverse()) {
    const blocked = above.kind === "complexType" ? above.block : [];
    way = {
      methods: [...new Set([...way.methods, methodOf(step)])],
      blocked: [...new Set([...way.blocked, ...blocked])],
    };
    if (start) ways.set(step, way);
    above = step;
  }
  return way;
}
