import type { Facets } from "../../xsd/datatypes/datatype";
import { builtinDatatype } from "../../xsd/datatypes/builtins";
import { ancestryOf, typeUsed } from "../../xsd/derivation";
import type { TypeDefinition, TypeUse } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import { shortened } from "./markdown";

const MOST_NESTING = 3;

export interface Values {
  /** The enumerated values, the members of a union, or the one built-in type or list. */
  readonly alternatives: readonly string[];
  /** What the schema adds to the built-in type's facets, from the whole derivation. */
  readonly facets: readonly string[];
}

/** What a simple type, or a complex one with simple content, accepts. */
export function valuesOf(type: TypeDefinition, nesting = 0): Values {
  const datatype = datatypeOf(type);
  if (!datatype) return { alternatives: ["unknown"], facets: [] };
  const { facets, builtin } = datatype;
  if (facets.enumeration) {
    return { alternatives: [...facets.enumeration.values()].map(({ text }) => literal(text)), facets: [] };
  }
  const own = describeFacets(facets, builtinDatatype(builtin)?.facets);
  const built = ancestryOf(type).find((step) => step.kind === "simpleType" && step.method !== "restriction");
  if (built?.kind !== "simpleType") return { alternatives: [builtin], facets: own };
  const sources = built.from.map((use) => sourceName(use, nesting));
  return { alternatives: built.method === "list" ? [`list<${sources.join("")}>`] : sources, facets: own };
}

function sourceName(use: TypeUse, nesting: number): string {
  const type = typeUsed(use);
  if (use.kind === "reference") return type?.name?.localName ?? use.written;
  return nesting < MOST_NESTING ? inline(valuesOf(use, nesting + 1).alternatives) : "…";
}

/** As many as fit on part of a line. */
export function inline(alternatives: readonly string[], width = 60): string {
  let length = 0;
  const over = alternatives.findIndex((text, index) => (length += text.length + 3) > width && index > 0);
  if (over < 0) return alternatives.join(" | ");
  return `${alternatives.slice(0, over).join(" | ")} | … ${alternatives.length - over} more`;
}

export function literal(text: string): string {
  return JSON.stringify(shortened(text, 60));
}

/** An XPath on one line. */
export function expression(test: string): string {
  return shortened(test.trim().replace(/\s+/g, " "), 100);
}

const COMPARISONS = { minInclusive: "≥", minExclusive: ">", maxInclusive: "≤", maxExclusive: "<" } as const;

function describeFacets(facets: Facets, given: Facets | undefined): string[] {
  const own = <Name extends keyof Facets>(name: Name): Facets[Name] | undefined =>
    facets[name] === given?.[name] ? undefined : facets[name];
  const [least, most] = [own("length") ?? own("minLength"), own("length") ?? own("maxLength")];
  const bounds = (Object.keys(COMPARISONS) as (keyof typeof COMPARISONS)[]).map((name) => {
    const bound = own(name);
    return bound && `${COMPARISONS[name]} ${bound.text}`;
  });
  return [
    (least ?? most) !== undefined && `length ${least === most ? least : `${least ?? 0}..${most ?? "*"}`}`,
    ...bounds,
    own("totalDigits") !== undefined && `digits ≤ ${facets.totalDigits}`,
    own("fractionDigits") !== undefined && `decimals ≤ ${facets.fractionDigits}`,
    ...facets.patterns.slice(0, 4).map((group) => `pattern ${group.map(({ source }) => source).join(" or ")}`),
    own("explicitTimezone") && `time zone ${facets.explicitTimezone}`,
    ...facets.assertions.slice(0, 4).map(({ test }) => `assert ${expression(test)}`),
  ].filter((text) => typeof text === "string");
}
