import { memoisedBottomUp } from "../symbols/memo";
import { valueOf, type XmlElement } from "../xml/tree";
import { builtinDatatype } from "./datatypes/builtins";
import type { Datatype, FacetInput } from "./datatypes/datatype";
import { listDatatype, restrictDatatype, type Restriction, unionDatatype } from "./datatypes/derive";
import { baseOf, isSimple, typeUsed } from "./derivation";
import type { ComplexType, SimpleType, TypeDefinition } from "./model";
import { flagOf } from "./syntax";

/** The values of a simple type, or of a complex type with simple content. */
export function datatypeOf(type: TypeDefinition): Datatype | undefined {
  if (type.kind === "builtInType") return builtinDatatype(type.name.localName);
  return type.kind === "simpleType" || type.simpleContent || type.method === "extension"
    ? restrictionOf(type)?.datatype
    : undefined;
}

/** The type's datatype, with what is wrong in its own facets. */
export const restrictionOf = memoisedBottomUp<SimpleType | ComplexType, Restriction | undefined>({
  needs: (type) => sourcesOf(type).filter((source) => source !== undefined && source.kind !== "builtInType"),
  compute: (type) => {
    const sources = sourcesOf(type).map((source) =>
      source && (type.kind === "complexType" || isSimple(source)) ? datatypeOf(source) : undefined,
    );
    const [first] = sources;
    if (!first || !sources.every((source) => source !== undefined)) return undefined;
    if (type.method === "list") return { datatype: listDatatype(first), defects: [] };
    if (type.method === "union") return unionOf(sources);
    return restrictDatatype(first, type.method === "restriction" ? type.facets.map(facetInput) : []);
  },
  circular: undefined,
});

/** A value is tried against a union's members, and theirs, by recursion. Past this many the type is taken on trust. */
const MOST_MEMBERS = 2_000;

/** By `members`, which a union shares with its restrictions. */
const memberCounts = new WeakMap<readonly Datatype[], number>();

function unionOf(sources: readonly Datatype[]): Restriction | undefined {
  const datatype = unionDatatype(sources);
  let count = 0;
  for (const member of datatype.members) count += 1 + (memberCounts.get((member.item ?? member).members) ?? 0);
  memberCounts.set(datatype.members, count);
  return count > MOST_MEMBERS ? undefined : { datatype, defects: [] };
}

function sourcesOf(type: SimpleType | ComplexType): (TypeDefinition | undefined)[] {
  return type.kind === "simpleType" ? type.from.map(typeUsed) : [type.simpleType ?? baseOf(type)];
}

function facetInput(node: XmlElement): FacetInput {
  return { name: node.localName, value: valueOf(node, "value") ?? "", fixed: flagOf(node, "fixed"), scope: node.scope };
}
