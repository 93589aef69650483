import { memoised, memoisedBottomUp } from "../symbols/memo";
import { resolve } from "../symbols/table";
import { nameKey, type QName } from "../xml/names";
import { attributeOf } from "../xml/tree";
import { ANY_TYPE } from "./built-in-types";
import { baseOf, MOST_CHECKED_LEVELS } from "./derivation";
import type {
  AttributeDeclaration,
  AttributeGroup,
  ComplexType,
  TypeDefinition,
  ValueConstraint,
  Wildcard,
  WrittenAttribute,
} from "./model";
import { flagOf } from "./syntax";
import { ANY_LAX, wildcardIntersection, wildcardUnion } from "./wildcards";

export interface AttributeUse {
  readonly name: QName;
  readonly declaration: AttributeDeclaration;
  readonly required: boolean;
  /** The use's own default or fixed value, or else the declaration's. */
  readonly value: ValueConstraint | undefined;
  readonly written: WrittenAttribute;
}

export interface Attributes {
  /** By `nameKey`, the inherited ones first. */
  readonly uses: ReadonlyMap<string, AttributeUse>;
  readonly wildcard: Wildcard | undefined;
  /** False where a reference is unresolved, so that there may be more. */
  readonly complete: boolean;
  /** How many levels of bases and groups they come from. */
  readonly levels: number;
}

/** Where the uses come from. Of the written ones and the groups', the first of a name counts; it replaces the base's. */
interface Sources {
  readonly base?: Attributes;
  readonly prohibited?: readonly string[];
  readonly written?: Map<string, AttributeUse>;
  readonly groups: readonly Attributes[];
}

const NONE: Attributes = { uses: new Map(), wildcard: undefined, complete: true, levels: 0 };
const UNKNOWN: Attributes = { ...NONE, complete: false };
const ANY: Attributes = { ...NONE, wildcard: ANY_LAX };

/** All the attributes of a type or a group, with those of its base and its groups (XSD 1.0 §3.4.2). */
export function attributesOf(owner: TypeDefinition | AttributeGroup): Attributes {
  if (owner.kind === "attributeGroup" && isEntangled(owner)) return flattened(owner);
  if (owner.kind === "complexType" || owner.kind === "attributeGroup") return gathered(owner);
  return owner === ANY_TYPE ? ANY : NONE;
}

const gathered = memoisedBottomUp<ComplexType | AttributeGroup, Attributes>({
  needs: (owner) => {
    const base = owner.kind === "complexType" ? baseOf(owner) : undefined;
    const groups = groupsIn(owner).filter((group) => !isEntangled(group));
    return base?.kind === "complexType" ? [base, ...groups] : groups;
  },
  compute: (owner) => {
    const own = ownAttributesOf(owner);
    if (owner.kind === "attributeGroup" || !owner.derivationNode) return own;
    const base = baseOf(owner);
    return inherit(owner, own, base ? attributesOf(base) : UNKNOWN);
  },
  circular: UNKNOWN,
});

function groupsIn({ attributeGroups }: ComplexType | AttributeGroup): AttributeGroup[] {
  return attributeGroups.flatMap((group) => resolve(group) ?? []);
}

/** XSD 1.1 §3.6.2.1 lets groups refer to each other in a circle. */
function isEntangled(group: AttributeGroup): boolean {
  return group.schema.xsd === "1.1" && leadsToCircle(group);
}

const leadsToCircle = memoisedBottomUp<AttributeGroup, boolean>({
  needs: groupsIn,
  compute: () => false,
  circular: true,
});

const flattened = memoised((top: AttributeGroup): Attributes => {
  const groups = new Set([top]);
  for (const group of groups) for (const inner of groupsIn(group)) groups.add(inner);
  const all = [...groups];
  const wildcards = all.flatMap(({ attributeWildcard }) => attributeWildcard ?? []);
  const own = ownAttributesOf({
    ...top,
    attributes: all.flatMap(({ attributes }) => attributes),
    attributeGroups: [],
    attributeWildcard: wildcards.length > 0 ? wildcards.reduce(wildcardIntersection) : undefined,
  });
  return all.every(({ attributeGroups }) => attributeGroups.every(resolve)) ? own : { ...own, complete: false };
});

/** XSD 1.1 §3.2.2: the tests of alternatives see it on the elements inside too. */
export function isInheritable({ written, declaration }: AttributeUse): boolean {
  return flagOf(attributeOf(written.node, "inheritable") ? written.node : declaration.node, "inheritable");
}

/** Without those of the base. */
export function ownAttributesOf(owner: ComplexType | AttributeGroup): Attributes {
  let wildcard = owner.attributeWildcard;
  if (owner.attributes.length === 0 && owner.attributeGroups.length === 0 && !wildcard) return NONE;
  const uses = new Map<string, AttributeUse>();
  let complete = true;
  for (const written of owner.attributes) {
    const declaration = declarationOf(written);
    complete &&= declaration !== undefined;
    if (!declaration || written.use === "prohibited") continue;
    const { name } = declaration;
    const value = written.value ?? declaration.value;
    uses.set(nameKey(name), { name, declaration, required: written.use === "required", value, written });
  }
  if (owner.attributeGroups.length === 0) return { uses, wildcard, complete, levels: 0 };
  let levels = 0;
  const groups = owner.attributeGroups.map((reference) => {
    const group = resolve(reference);
    const more = group ? attributesOf(group) : UNKNOWN;
    if (more.wildcard) wildcard = wildcard ? wildcardIntersection(wildcard, more.wildcard) : more.wildcard;
    complete &&= more.complete;
    levels = Math.max(levels, more.levels + 1);
    return more;
  });
  return joined({ written: uses, groups }, { wildcard, complete, levels });
}

export function declarationOf({ declaration }: WrittenAttribute): AttributeDeclaration | undefined {
  return declaration.kind === "reference" ? resolve(declaration) : declaration;
}

function inherit(type: ComplexType, own: Attributes, base: Attributes): Attributes {
  if (own === NONE && type.method === "extension") return base;
  const prohibited: string[] = [];
  let { wildcard } = own;
  if (type.method === "restriction") {
    for (const written of type.attributes) {
      const declaration = written.use === "prohibited" && declarationOf(written);
      if (declaration) prohibited.push(nameKey(declaration.name));
    }
  } else if (base.wildcard) {
    wildcard = wildcard ? wildcardUnion(wildcard, base.wildcard) : base.wildcard;
  }
  const levels = Math.max(own.levels, base.levels + 1);
  return joined({ base, prohibited, groups: [own] }, { wildcard, complete: own.complete && base.complete, levels });
}

/** Copying the uses at each link of a long chain would be quadratic. There they are gathered only when asked for. */
const deferred = new WeakMap<Attributes, Sources>();

export function isDeep({ levels }: Attributes): boolean {
  return levels > MOST_CHECKED_LEVELS;
}

function joined(sources: Sources, { wildcard, complete, levels }: Omit<Attributes, "uses">): Attributes {
  if (levels <= MOST_CHECKED_LEVELS) return { uses: usesFrom(sources), wildcard, complete, levels };
  let uses: Attributes["uses"] | undefined;
  const attributes = {
    get uses() {
      return (uses ??= usesFrom(sources));
    },
    wildcard,
    complete,
    levels,
  };
  deferred.set(attributes, sources);
  return attributes;
}

function usesFrom(top: Sources): Map<string, AttributeUse> {
  const chain = [top];
  for (const { base } of chain) {
    const below = base && isDeep(base) && deferred.get(base);
    if (below) chain.push(below);
  }
  const uses = new Map(chain.at(-1)?.base?.uses);
  for (const sources of chain.reverse()) {
    for (const key of sources.prohibited ?? []) uses.delete(key);
    for (const [key, use] of ownUsesFrom(sources)) uses.set(key, use);
  }
  return uses;
}

function ownUsesFrom({ written, groups }: Sources): ReadonlyMap<string, AttributeUse> {
  const [only] = groups;
  if (only && groups.length === 1 && !written?.size && !isDeep(only)) return only.uses;
  const uses = new Map(written);
  const seen = new Set<Attributes>();
  const pending = groups.toReversed();
  for (let group = pending.pop(); group; group = pending.pop()) {
    if (seen.has(group)) continue;
    seen.add(group);
    const sources = deferred.get(group);
    for (const [key, use] of (sources ? sources.written : group.uses) ?? []) if (!uses.has(key)) uses.set(key, use);
    for (const inner of sources?.groups.toReversed() ?? []) pending.push(inner);
  }
  return uses;
}
