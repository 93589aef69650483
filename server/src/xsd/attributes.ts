import { memoisedBottomUp } from "../symbols/memo";
import { resolve } from "../symbols/table";
import { nameKey, type QName } from "../xml/names";
import { ANY_TYPE } from "./built-in-types";
import { baseOf } from "./derivation";
import type {
  AttributeDeclaration,
  AttributeGroup,
  ComplexType,
  TypeDefinition,
  ValueConstraint,
  Wildcard,
  WrittenAttribute,
} from "./model";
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
}

const NONE: Attributes = { uses: new Map(), wildcard: undefined, complete: true };
const UNKNOWN: Attributes = { ...NONE, complete: false };
const ANY: Attributes = { ...NONE, wildcard: ANY_LAX };

/** All the attributes of a type or a group, with those of its base and its groups (XSD 1.0 §3.4.2). */
export function attributesOf(owner: TypeDefinition | AttributeGroup): Attributes {
  if (owner.kind === "complexType" || owner.kind === "attributeGroup") return gathered(owner);
  return owner === ANY_TYPE ? ANY : NONE;
}

const gathered = memoisedBottomUp<ComplexType | AttributeGroup, Attributes>({
  needs: (owner) => {
    const base = owner.kind === "complexType" ? baseOf(owner) : undefined;
    const groups = owner.attributeGroups.flatMap((group) => resolve(group) ?? []);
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
  for (const reference of owner.attributeGroups) {
    const group = resolve(reference);
    const more = group ? attributesOf(group) : UNKNOWN;
    for (const [key, use] of more.uses) if (!uses.has(key)) uses.set(key, use);
    if (more.wildcard) wildcard = wildcard ? wildcardIntersection(wildcard, more.wildcard) : more.wildcard;
    complete &&= more.complete;
  }
  return { uses, wildcard, complete };
}

export function declarationOf({ declaration }: WrittenAttribute): AttributeDeclaration | undefined {
  return declaration.kind === "reference" ? resolve(declaration) : declaration;
}

function inherit(type: ComplexType, own: Attributes, base: Attributes): Attributes {
  if (own === NONE && type.method === "extension") return base;
  const uses = new Map(base.uses);
  let { wildcard } = own;
  if (type.method === "restriction") {
    for (const written of type.attributes) {
      const prohibited = written.use === "prohibited" && declarationOf(written);
      if (prohibited) uses.delete(nameKey(prohibited.name));
    }
  } else if (base.wildcard) {
    wildcard = wildcard ? wildcardUnion(wildcard, base.wildcard) : base.wildcard;
  }
  for (const [key, use] of own.uses) uses.set(key, use);
  return { uses, wildcard, complete: own.complete && base.complete };
}
