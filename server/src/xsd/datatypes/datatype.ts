import type { XsdVersion } from "../../symbols/model";
import type { QName } from "../../xml/names";
import type { Scope } from "../../xml/tree";
import type { Pattern } from "../patterns/tree";
import type { Duration } from "./duration";
import type { Moment, MomentPrimitive } from "./moment";

/** A set of values and the ways to write them (XSD 1.0 part 2). It has no name and knows nothing of documents. */
export interface Datatype {
  readonly variety: "atomic" | "list" | "union";
  /** "anySimpleType" for that type itself, and for lists and unions. */
  readonly primitive: Primitive;
  /** The local name of the nearest built-in type that this one is, or is derived from. */
  readonly builtin: string;
  /** Those in force, from the whole derivation. */
  readonly facets: Facets;
  /** Of a list. */
  readonly item: Datatype | undefined;
  /** Of a union, in order. A member that is itself an unrestricted union is replaced by its members. */
  readonly members: readonly Datatype[];
  /** It has the spellings of XSD 1.1: the year 0000, +INF, any text as a URI, and no `.5S` in a duration. */
  readonly xsd11?: true;
}

export type Primitive =
  | "anySimpleType"
  | "string"
  | "boolean"
  | "decimal"
  | "float"
  | "double"
  | "duration"
  | MomentPrimitive
  | "hexBinary"
  | "base64Binary"
  | "anyURI"
  | "QName"
  | "NOTATION";

export type WhiteSpace = "preserve" | "replace" | "collapse";
export type CountFacet = "length" | "minLength" | "maxLength" | "totalDigits" | "fractionDigits";
export type BoundFacet = "minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive";
export type FacetName =
  CountFacet | BoundFacet | "whiteSpace" | "pattern" | "enumeration" | "explicitTimezone" | "assertion";
export type ExplicitTimezone = "required" | "prohibited" | "optional";

export interface Facets
  extends Readonly<Record<CountFacet, number | undefined>>, Readonly<Record<BoundFacet, Atom | undefined>> {
  readonly whiteSpace: WhiteSpace;
  /** One group for each derivation step that has patterns. A value matches at least one pattern of every group. */
  readonly patterns: readonly (readonly Pattern[])[];
  /** In the schema's order, by `enumerationKey`. */
  readonly enumeration: ReadonlyMap<string, Value> | undefined;
  readonly fixed: readonly FacetName[];
  readonly explicitTimezone: ExplicitTimezone | undefined;
  readonly assertions: readonly ValueAssertion[];
}

/** An `xs:assertion` facet. */
export interface ValueAssertion {
  /** The expression as written. */
  readonly test: string;
  /** For samples: texts that may well pass. */
  likelyTexts(): readonly string[];
  /** Undefined where the value passes. Otherwise it gives, on request, the end of a sentence that starts with the value. */
  objectionTo(value: Value): (() => string) | undefined;
}

/** A facet as a schema writes it. */
export interface FacetInput {
  readonly name: string;
  readonly value: string;
  readonly fixed: boolean;
  readonly scope: Scope;
  readonly assertion?: ValueAssertion;
}

export type Value = Atom | ListValue;

export interface Atom {
  readonly kind: "atom";
  /** The atomic type that accepted it: for a union, the member. */
  readonly datatype: Datatype;
  /** As written, after white space is normalised. */
  readonly text: string;
  /** A number for float and double, and a canonical string for all that has no form of its own here. */
  readonly data: string | number | Moment | Duration | QName;
}

export interface ListValue {
  readonly kind: "list";
  readonly text: string;
  readonly items: readonly Atom[];
}

export const NO_FACETS: Facets = {
  whiteSpace: "preserve",
  patterns: [],
  enumeration: undefined,
  length: undefined,
  minLength: undefined,
  maxLength: undefined,
  totalDigits: undefined,
  fractionDigits: undefined,
  minInclusive: undefined,
  minExclusive: undefined,
  maxInclusive: undefined,
  maxExclusive: undefined,
  fixed: [],
  explicitTimezone: undefined,
  assertions: [],
};

export const BOUND_FACETS: readonly BoundFacet[] = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"];

const COLLAPSED: Facets = { ...NO_FACETS, whiteSpace: "collapse", fixed: ["whiteSpace"] };
const NO_MEMBERS: readonly Datatype[] = [];

export function primitiveDatatype(primitive: Primitive): Datatype {
  const facets = primitive === "string" || primitive === "anySimpleType" ? NO_FACETS : COLLAPSED;
  return { variety: "atomic", primitive, builtin: primitive, facets, item: undefined, members: NO_MEMBERS };
}

export function listDatatype(item: Datatype): Datatype {
  return { ...primitiveDatatype("anySimpleType"), variety: "list", facets: COLLAPSED, item };
}

export function unionDatatype(members: readonly Datatype[]): Datatype {
  const flat = members.flatMap((member) =>
    member.variety === "union" && member.facets === NO_FACETS ? member.members : [member],
  );
  return { ...primitiveDatatype("anySimpleType"), variety: "union", members: [...new Set(flat)] };
}

const RESPELT: readonly Primitive[] = [
  "float",
  "double",
  "anyURI",
  "duration",
  "dateTime",
  "date",
  "gYearMonth",
  "gYear",
];
const twins = new WeakMap<Datatype, Datatype>();

/** The built-in types are shared by all contracts, and have the spellings of XSD 1.0 until they pass through here. */
export function inVersion(datatype: Datatype, xsd: XsdVersion): Datatype {
  if (xsd === "1.0" || datatype.xsd11 || !RESPELT.includes(datatype.primitive)) return datatype;
  let twin = twins.get(datatype);
  if (!twin) twins.set(datatype, (twin = { ...datatype, xsd11: true }));
  return twin;
}

/** Whether the type, its item type or any of its members, at any depth, passes the test. */
export function involves(datatype: Datatype, test: (part: Datatype) => boolean): boolean {
  const parts = new Set([datatype]);
  for (const part of parts) {
    if (test(part)) return true;
    if (part.item) parts.add(part.item);
    for (const member of part.members) parts.add(member);
  }
  return false;
}

/** The name that a QName or NOTATION value stands for. */
export function qnameOf(value: Value): QName | undefined {
  return value.kind === "atom" && typeof value.data === "object" && "localName" in value.data ? value.data : undefined;
}
