import { listOf, quoted } from "../../base/wording";
import type { XsdVersion } from "../../symbols/model";
import { trimSpace } from "../../xml/white-space";
import { parsePattern } from "../patterns/parse";
import type { Pattern } from "../patterns/tree";
import { enumerationKey } from "./compare";
import {
  type Atom,
  BOUND_FACETS,
  type Datatype,
  type ExplicitTimezone,
  type FacetInput,
  type FacetName,
  type Facets,
  type Value,
  type WhiteSpace,
} from "./datatype";
import { readDecimal } from "./decimal";
import { explain } from "./explain";
import { applicableFacets, FACET_NAMES, type Objection, objectionTo, type SingleFacet } from "./facet-constraints";
import { readValue, type Violation } from "./read";

export { listDatatype, unionDatatype } from "./datatype";

export interface FacetDefect extends Objection {
  /** Of the facet, among those given. */
  readonly index: number;
}

export interface Restriction {
  readonly datatype: Datatype;
  readonly defects: FacetDefect[];
}

/** A faulty facet is left out, so that nothing follows from it. Names that are not facets are ignored. */
export function restrictDatatype(base: Datatype, inputs: readonly FacetInput[], xsd: XsdVersion = "1.0"): Restriction {
  if (inputs.length === 0) return { datatype: base, defects: [] };
  const step: Step = { base, xsd, own: {}, fixed: base.facets.fixed, patterns: [], enumeration: undefined };
  const applicable = applicableFacets(base, xsd);
  const defects: FacetDefect[] = [];
  const apply = (input: FacetInput, index: number): void => {
    const name = input.name as FacetName;
    const objection = applicable.includes(name) ? addFacet(step, name, input) : notApplicable(base, name);
    if (objection) defects.push({ ...objection, index });
  };
  // The checks of minLength, maxLength and totalDigits need to know of these two, wherever they stand.
  const goesFirst = ({ name }: FacetInput): boolean => name === "length" || name === "fractionDigits";
  inputs.forEach((input, index) => goesFirst(input) && apply(input, index));
  inputs.forEach((input, index) => goesFirst(input) || apply(input, index));

  // Patterns of one step are alternatives: without the faulty one, the rest would refuse values that it meant to allow.
  const usable = step.patterns.length > 0 && !defects.some(({ kind }) => kind === "pattern");
  const facets: Facets = {
    ...base.facets,
    ...step.own,
    fixed: step.fixed,
    patterns: usable ? [...base.facets.patterns, step.patterns] : base.facets.patterns,
    enumeration: step.enumeration ?? base.facets.enumeration,
    assertions: applicable.includes("assertion")
      ? [...base.facets.assertions, ...inputs.flatMap(({ assertion }) => assertion ?? [])]
      : base.facets.assertions,
  };
  return { datatype: { ...base, facets }, defects: defects.sort((a, b) => a.index - b.index) };
}

interface Step {
  readonly base: Datatype;
  readonly xsd: XsdVersion;
  readonly own: Partial<Pick<Facets, SingleFacet>>;
  readonly patterns: Pattern[];
  fixed: readonly FacetName[];
  enumeration: Map<string, Value> | undefined;
}

function addFacet(step: Step, name: FacetName, input: FacetInput): Objection | undefined {
  const { base, own } = step;
  if (name === "enumeration") {
    const value = readValue(base, input.value, input.scope);
    if (value.kind === "violation") return outsideBase(input, value);
    (step.enumeration ??= new Map()).set(enumerationKey(base, value), value);
    return undefined;
  }
  if (name === "assertion") return undefined;
  if (name === "pattern") {
    return addPattern(step, input.value);
  }
  if (own[name] !== undefined) {
    return { kind: "duplicate", message: `This restriction already has a ${name} facet. Remove one of them.` };
  }
  const setting = readSetting(base, name, input);
  if (typeof setting === "object" && setting.kind !== "atom") return setting;
  const objection = objectionTo(name, setting, base.facets, own);
  if (objection) return objection;
  Object.assign(own, { [name]: setting });
  if (input.fixed) step.fixed = [...step.fixed, name];
  return undefined;
}

/** Punctuation that needs no backslash in XSD, and so may have none. Every mainstream stack reads it as itself. */
const NEEDLESS_ESCAPE = /[ !"#$%&',/:;<=>@_`~]/;

function addPattern({ patterns, xsd }: Step, source: string): Objection | undefined {
  const parsed = parsePattern(source, xsd);
  if (parsed.ok) return void patterns.push(parsed.pattern);
  const plain = source.replace(/\\([^])/g, (escape, mark: string) => (NEEDLESS_ESCAPE.test(mark) ? mark : escape));
  const mended = parsePattern(plain, xsd);
  if (mended.ok) patterns.push(mended.pattern);
  return { kind: mended.ok ? "escape" : "pattern", message: parsed.message, start: parsed.start, end: parsed.end };
}

function readSetting(
  base: Datatype,
  name: SingleFacet,
  input: FacetInput,
): number | WhiteSpace | ExplicitTimezone | Atom | Objection {
  const text = trimSpace(input.value);
  const invalid = (expected: string): Objection => ({
    kind: "invalid-value",
    message: `${quoted(text)} is not a valid ${name}. Expected ${expected}.`,
  });
  if (name === "whiteSpace") {
    if (text === "preserve" || text === "replace" || text === "collapse") return text;
    return invalid('"preserve", "replace" or "collapse"');
  }
  if (name === "explicitTimezone") {
    if (text === "required" || text === "prohibited" || text === "optional") return text;
    return invalid('"required", "prohibited" or "optional"');
  }
  if (BOUND_FACETS.some((bound) => bound === name)) {
    // The base's bounds are compared separately, and its patterns restrict spellings, which a bound does not have.
    const open = { minInclusive: undefined, minExclusive: undefined, maxInclusive: undefined, maxExclusive: undefined };
    const value = readValue(
      { ...base, facets: { ...base.facets, ...open, patterns: [], assertions: [] } },
      text,
      input.scope,
    );
    return value.kind === "violation" ? outsideBase(input, value) : (value as Atom);
  }
  const least = name === "totalDigits" ? 1 : 0;
  const count = Number(readDecimal(text, true));
  return count >= least ? count : invalid(`a whole number, ${least} or more`);
}

function outsideBase({ name, value, scope }: FacetInput, violation: Violation): Objection {
  const { message, replacements } = explain(violation, value, scope);
  return {
    kind: "invalid-value",
    message: `The base type does not allow this ${name} value. ${message}`,
    replacements,
  };
}

function notApplicable(base: Datatype, name: FacetName): Objection | undefined {
  if (!FACET_NAMES.includes(name)) return undefined;
  const applicable = applicableFacets(base);
  const what = base.variety === "atomic" ? `xs:${base.builtin}` : `a ${base.variety} type`;
  const advice =
    applicable.length > 0 ? `It takes ${listOf(applicable, "and", 12)}.` : "Restrict a type such as xs:string instead.";
  return { kind: "not-applicable", message: `The facet ${name} does not apply to ${what}. ${advice}` };
}
