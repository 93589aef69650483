import { memoisedBottomUp } from "../symbols/memo";
import { valueOf, type XmlElement } from "../xml/tree";
import { builtinDatatype } from "./datatypes/builtins";
import { type Datatype, type FacetInput, inVersion } from "./datatypes/datatype";
import { listDatatype, restrictDatatype, type Restriction, unionDatatype } from "./datatypes/derive";
import { baseOf, isSimple, typeUsed } from "./derivation";
import { xsd11 } from "./lazy-11";
import type { ComplexType, Schema, SimpleType, TypeDefinition } from "./model";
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
    const { schema } = type;
    const sources = sourcesOf(type).map((source) => {
      const datatype = source && (type.kind === "complexType" || isSimple(source)) ? datatypeOf(source) : undefined;
      return datatype && inVersion(datatype, schema.xsd);
    });
    const [first] = sources;
    if (!first || !sources.every((source) => source !== undefined)) return undefined;
    if (type.method === "list") return { datatype: listDatatype(first), defects: [] };
    if (type.method === "union") return unionOf(sources);
    const facets = type.method === "restriction" ? type.facets.map((node) => facetInput(node, schema)) : [];
    return restrictDatatype(first, facets, schema.xsd);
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

function facetInput(node: XmlElement, schema: Schema): FacetInput {
  const { localName: name, scope } = node;
  if (name === "assertion")
    return { name, value: "", fixed: false, scope, assertion: xsd11().valueAssertion(node, schema) };
  return { name, value: valueOf(node, "value") ?? "", fixed: flagOf(node, "fixed"), scope };
}
