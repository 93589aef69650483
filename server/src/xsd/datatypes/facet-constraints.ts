import type { XsdVersion } from "../../symbols/model";
import { compareAtoms } from "./compare";
import {
  type Atom,
  BOUND_FACETS,
  type BoundFacet,
  type CountFacet,
  type Datatype,
  type FacetName,
  type Facets,
} from "./datatype";
import { isMomentPrimitive } from "./moment";

/** The facets that a restriction has at most one of, and may fix. */
export type SingleFacet = Exclude<FacetName, "pattern" | "enumeration" | "assertion">;

export interface Objection {
  readonly kind:
    "not-applicable" | "duplicate" | "invalid-value" | "pattern" | "escape" | "fixed" | "widens" | "conflict";
  readonly message: string;
  readonly replacements?: readonly string[];
  /** For a pattern: the part of the facet's value that is wrong. */
  readonly start?: number;
  readonly end?: number;
}

const MEASURED: readonly FacetName[] = ["length", "minLength", "maxLength", "pattern", "enumeration", "whiteSpace"];
const ORDERED: readonly FacetName[] = [...BOUND_FACETS, "pattern", "enumeration", "whiteSpace"];
const DECIMAL: readonly FacetName[] = [...ORDERED, "totalDigits", "fractionDigits"];

export const FACET_NAMES: readonly FacetName[] = [
  ...new Set([...MEASURED, ...DECIMAL]),
  "explicitTimezone",
  "assertion",
];

/** Part 2 §4.1.5. */
export function applicableFacets(datatype: Datatype, xsd: XsdVersion = "1.0"): readonly FacetName[] {
  const facets = facetsOf10(datatype);
  if (xsd === "1.0" || facets.length === 0) return facets;
  return isMomentPrimitive(datatype.primitive)
    ? [...facets, "explicitTimezone", "assertion"]
    : [...facets, "assertion"];
}

function facetsOf10({ variety, primitive }: Datatype): readonly FacetName[] {
  if (variety !== "atomic") return variety === "list" ? MEASURED : ["pattern", "enumeration"];
  switch (primitive) {
    case "anySimpleType":
      return [];
    case "boolean":
      return ["pattern", "whiteSpace"];
    case "decimal":
      return DECIMAL;
    case "string":
    case "anyURI":
    case "hexBinary":
    case "base64Binary":
    case "QName":
    case "NOTATION":
      return MEASURED;
    default:
      return ORDERED;
  }
}

type Setting = NonNullable<Facets[SingleFacet]>;
type Relation = "equal to" | "at most" | "at least" | "less than" | "more than";
type Demands = Partial<Record<CountFacet | BoundFacet, Relation>>;

/** How each facet must stand to the facets of the base type: the "valid restriction" constraints of §4.3. */
const AGAINST_BASE: Readonly<Record<CountFacet | BoundFacet, Demands>> = {
  length: { length: "equal to", minLength: "at least", maxLength: "at most" },
  minLength: { minLength: "at least", maxLength: "at most", length: "at most" },
  maxLength: { maxLength: "at most", minLength: "at least", length: "at least" },
  totalDigits: { totalDigits: "at most", fractionDigits: "at least" },
  fractionDigits: { fractionDigits: "at most", totalDigits: "at most" },
  minInclusive: {
    minInclusive: "at least",
    minExclusive: "more than",
    maxInclusive: "at most",
    maxExclusive: "less than",
  },
  minExclusive: {
    minExclusive: "at least",
    minInclusive: "at least",
    maxInclusive: "less than",
    maxExclusive: "less than",
  },
  maxInclusive: {
    maxInclusive: "at most",
    maxExclusive: "less than",
    minInclusive: "at least",
    minExclusive: "more than",
  },
  maxExclusive: {
    maxExclusive: "at most",
    maxInclusive: "at most",
    minInclusive: "more than",
    minExclusive: "more than",
  },
};

/** Within one restriction, the two exclusive bounds may meet. */
const AGAINST_SIBLINGS: typeof AGAINST_BASE = {
  ...AGAINST_BASE,
  minExclusive: { maxInclusive: "less than", maxExclusive: "at most" },
  maxExclusive: { minInclusive: "more than", minExclusive: "at least" },
};

const RIVALS: Partial<Record<SingleFacet, SingleFacet>> = {
  minInclusive: "minExclusive",
  minExclusive: "minInclusive",
  maxInclusive: "maxExclusive",
  maxExclusive: "maxInclusive",
};

/** The values of whiteSpace, from the weakest, and those of explicitTimezone. */
const WORDS = ["preserve", "replace", "collapse", "optional", "required", "prohibited"];

/** What forbids a facet, given the base type's and those that the same restriction has set so far. */
export function objectionTo(
  name: SingleFacet,
  value: Setting,
  base: Facets,
  own: Partial<Facets>,
): Objection | undefined {
  const inherited = base[name];
  if (inherited !== undefined && base.fixed.includes(name) && compare(value, inherited) !== 0) {
    const message = `The base type fixes ${name} at ${shown(inherited)}. Use that value, or remove this facet.`;
    return { kind: "fixed", message, replacements: [shown(inherited)] };
  }
  if (name === "explicitTimezone") {
    if (inherited === undefined || inherited === "optional" || inherited === value) return undefined;
    return {
      kind: "widens",
      message: `In the base type a time zone is ${shown(inherited)}, which a restriction cannot change. Remove this facet.`,
    };
  }
  if (name === "whiteSpace") {
    if (compare(value, base.whiteSpace) >= 0) return undefined;
    const message = `whiteSpace cannot go back to "${shown(value)}" from the base type's "${base.whiteSpace}". Remove this facet.`;
    return { kind: "widens", message };
  }
  const rival = RIVALS[name];
  if (rival && own[rival]) {
    return { kind: "conflict", message: `A restriction cannot have both ${rival} and ${name}. Remove one of them.` };
  }
  for (const [other, relation] of demandsOf(AGAINST_BASE[name])) {
    const limit = base[other];
    // A restriction that lowers totalDigits below the inherited fractionDigits may lower that too.
    if (limit === undefined || (name === "totalDigits" && own[other] !== undefined)) continue;
    if (holds(compare(value, limit), relation)) continue;
    const message = `${name} ${shown(value)} must be ${relation} the base type's ${other}, ${shown(limit)}: a restriction can only narrow its base.`;
    return { kind: "widens", message };
  }
  for (const [other, relation] of demandsOf(AGAINST_SIBLINGS[name])) {
    const limit = own[other];
    if (limit === undefined) continue;
    const order = compare(value, limit);
    if (Number.isNaN(order) || holds(order, relation)) continue;
    const message = `${name} ${shown(value)} must be ${relation} ${other}, which is ${shown(limit)}. Change one of them.`;
    return { kind: "conflict", message };
  }
  // §4.3.1.4: beside length, these two may only repeat what was inherited.
  if (
    (name === "minLength" || name === "maxLength") &&
    (own.length ?? base.length) !== undefined &&
    value !== inherited
  ) {
    return { kind: "conflict", message: `A type that has a length cannot set ${name} too. Remove one of them.` };
  }
  return undefined;
}

function demandsOf(demands: Demands): [CountFacet | BoundFacet, Relation][] {
  return Object.entries(demands) as [CountFacet | BoundFacet, Relation][];
}

function compare(a: Setting, b: Setting): number {
  if (typeof a === "object") return compareAtoms(a, b as Atom);
  return typeof a === "number" ? a - (b as number) : WORDS.indexOf(a) - WORDS.indexOf(b as string);
}

function holds(order: number, relation: Relation): boolean {
  if (order === 0) return relation !== "less than" && relation !== "more than";
  if (order < 0) return relation === "at most" || relation === "less than";
  return order > 0 && (relation === "at least" || relation === "more than");
}

function shown(value: Setting): string {
  return typeof value === "object" ? value.text : String(value);
}
