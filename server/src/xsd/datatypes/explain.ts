import { type Speller, spellerOf } from "../../base/nearest";
import { counted, listOf, quoted } from "../../base/wording";
import { isQName, splitName } from "../../xml/names";
import { undeclaredPrefixMessage, writtenName } from "../../xml/scopes";
import type { Scope } from "../../xml/tree";
import { tokensOf, trimSpace } from "../../xml/white-space";
import { ANCHORS_ARE_PLAIN, withoutAnchors } from "../patterns/anchors";
import { matches, MOST_READINGS } from "../patterns/match";
import { builtinType } from "./builtins";
import { compareAtoms, isWithin } from "./compare";
import { type Atom, type BoundFacet, type Datatype, qnameOf, type Value } from "./datatype";
import { fractionDigitsOf, totalDigitsOf } from "./decimal";
import { isMomentPrimitive, momentFields } from "./moment";
import { lengthOf, readValue, type Violation } from "./read";
import { sampleValue } from "./sample";

export interface ValueDefect {
  readonly ok: false;
  readonly kind:
    "lexical" | "prefix" | "enumeration" | "pattern" | "length" | "range" | "digits" | "union" | "assertion";
  readonly message: string;
  /** Valid texts that could stand in place of the whole value, the best first. */
  readonly replacements?: readonly string[];
}

/** Puts into words why `written` was refused. */
export function explain(violation: Violation, written: string, scope: Scope): ValueDefect {
  const { text } = violation;
  const isItem = trimSpace(written) !== text && tokensOf(written).includes(text) && tokensOf(written).length > 1;
  const subject = text === "" ? "An empty value" : `${isItem ? "The list item " : ""}${quoted(text)}`;
  const [kind, message] = describe(violation, subject, scope);
  const meant = likelyMeant(violation, scope);
  if (meant === undefined) return { ok: false, kind, message };
  const mended = isItem ? tokensOf(written).map((token) => (token === text ? meant : token)) : [meant];
  return { ok: false, kind, message: `${message} Did you mean ${quoted(meant)}?`, replacements: [mended.join(" ")] };
}

function describe(violation: Violation, subject: string, scope: Scope): [ValueDefect["kind"], string] {
  const { cause, datatype, text } = violation;
  const { facets } = datatype;
  const value = violation.value as Value;
  switch (cause) {
    case "lexical":
      return describeLexical(datatype, text, subject);
    case "union": {
      if (datatype.builtin === "error")
        return ["union", "The schema gives this the type xs:error, which has no values. Remove it."];
      const expected = listOf([...new Set(datatype.members.flatMap((member) => expectations(member, scope)))]);
      return ["union", `${subject} fits no member of the union type.${expected && ` Expected ${expected}.`}`];
    }
    case "enumeration":
      return ["enumeration", `${subject} is not one of the allowed values: ${listOf(expectations(datatype, scope))}.`];
    case "pattern": {
      const group = facets.patterns.find((patterns) => !patterns.some((pattern) => matches(pattern, text))) ?? [];
      const sources = listOf(
        group.map(({ source }) => quoted(source, 120)),
        "or",
        4,
      );
      const isAnchored = group.some(({ source }) => withoutAnchors(source) !== source);
      const advice = isAnchored ? ` ${ANCHORS_ARE_PLAIN} Remove them from the schema's pattern.` : exampleOf(datatype);
      if (group.some((pattern) => matches(pattern, text) === undefined)) {
        const defect = `it can match in more than the limit of ${MOST_READINGS} ways at once`;
        return ["pattern", `${subject} cannot be checked against the pattern ${sources}: ${defect}. Lower its counts.`];
      }
      return ["pattern", `${subject} does not match the pattern ${sources}.${advice}`];
    }
    case "assertion":
      return ["assertion", `${subject} ${facets.assertions.map((one) => one.objectionTo(value)).find(Boolean)?.()}`];
    case "explicitTimezone":
      return facets.explicitTimezone === "required"
        ? ["lexical", `${subject} needs a time zone. Add Z, or an offset such as +01:00.`]
        : ["lexical", `${subject} cannot have a time zone. Remove it.`];
    case "length":
    case "minLength":
    case "maxLength": {
      const unit = value.kind === "list" ? "item" : datatype.primitive.endsWith("Binary") ? "byte" : "character";
      const limit = { length: "exactly", minLength: "at least", maxLength: "at most" }[cause];
      const found = text === "" ? "The value is empty" : `${subject} has ${counted(lengthOf(value) ?? 0, unit)}`;
      return ["length", `${found}. Expected ${limit} ${counted(facets[cause] ?? 0, unit)}.`];
    }
    case "totalDigits":
    case "fractionDigits": {
      const count = (cause === "totalDigits" ? totalDigitsOf : fractionDigitsOf)((value as Atom).data as string);
      const found = counted(count, cause === "totalDigits" ? "digit" : "decimal place");
      return ["digits", `${subject} has ${found}. Expected at most ${facets[cause]}.`];
    }
    default:
      return ["range", describeRange(datatype, cause, value as Atom, subject)];
  }
}

function describeLexical(
  { primitive, builtin }: Datatype,
  text: string,
  subject: string,
): [ValueDefect["kind"], string] {
  if ((primitive === "QName" || primitive === "NOTATION") && isQName(text)) {
    return ["prefix", undeclaredPrefixMessage(splitName(text).prefix)];
  }
  const start = `${subject} is not a valid xs:${builtin}`;
  if (builtin === primitive && isMomentPrimitive(primitive) && momentFields(primitive, text)) {
    return ["lexical", `${start}: the calendar has no such ${/24:\d\d:/.test(text) ? "time" : "date"}.`];
  }
  const { summary = "", example = "" } = builtinType(builtin) ?? {};
  return [
    "lexical",
    `${start}. Expected ${summary.charAt(0).toLowerCase()}${summary.slice(1, -1)}, such as "${example}".`,
  ];
}

const AMOUNTS = {
  minInclusive: "at least",
  minExclusive: "more than",
  maxInclusive: "at most",
  maxExclusive: "less than",
};
const TIMES = {
  minInclusive: "no earlier than",
  minExclusive: "after",
  maxInclusive: "no later than",
  maxExclusive: "before",
};

function describeRange(datatype: Datatype, facet: BoundFacet, value: Atom, subject: string): string {
  const isMoment = isMomentPrimitive(datatype.primitive);
  const bound = datatype.facets[facet] as Atom;
  const expected = `Expected a value that is ${rangeOf(datatype)}.`;
  if (!Number.isNaN(compareAtoms(value, bound))) return `${subject} is out of range. ${expected}`;
  const reason = isMoment ? ", because only one of them has a time zone" : "";
  return `${subject} cannot be compared with ${bound.text}${reason}. ${expected}`;
}

function rangeOf({ primitive, facets }: Datatype): string {
  const words = isMomentPrimitive(primitive) ? TIMES : AMOUNTS;
  const tighter = (inclusive: BoundFacet, exclusive: BoundFacet): string[] => {
    const bound = facets[inclusive];
    const facet = bound && isWithin(bound, exclusive, facets[exclusive]) ? inclusive : exclusive;
    return facets[facet] ? [`${words[facet]} ${facets[facet].text}`] : [];
  };
  return [...tighter("minInclusive", "minExclusive"), ...tighter("maxInclusive", "maxExclusive")].join(" and ");
}

/** What a type takes, as the items of a list in a sentence. */
function expectations(datatype: Datatype, scope: Scope): readonly string[] {
  const { facets, builtin, variety } = datatype;
  if (facets.enumeration) return enumerationIn(datatype, scope).shown;
  const pattern = facets.patterns.at(-1)?.[0];
  if (pattern) return [`a match for ${quoted(pattern.source)}`];
  if (variety !== "atomic") return [`a ${variety} value`];
  const range = rangeOf(datatype);
  return [`an xs:${builtin}${range && ` (${range})`}`];
}

/** The values that the type and its members enumerate, as they are written in this scope. */
export function enumeratedTexts(datatype: Datatype, scope: Scope): string[] {
  const { enumeration } = datatype.facets;
  if (!enumeration) return [...new Set(datatype.members.flatMap((member) => enumeratedTexts(member, scope)))];
  return [...enumeration.values()].map((value) => {
    const name = qnameOf(value);
    return (name && writtenName(scope, name)) || value.text;
  });
}

const enumerations = new WeakMap<Datatype, Enumeration>();

interface Enumeration {
  readonly scope: Scope;
  readonly shown: readonly string[];
  readonly nearestTo: Speller;
}

/** Remembered, since a code list may have thousands of values, and a message hundreds that are not in it. */
function enumerationIn(datatype: Datatype, scope: Scope): Enumeration {
  const known = enumerations.get(datatype);
  if (known?.scope === scope) return known;
  const texts = enumeratedTexts(datatype, scope);
  const found = { scope, shown: texts.map((text) => quoted(text, 40)), nearestTo: spellerOf(texts) };
  enumerations.set(datatype, found);
  return found;
}

function exampleOf(datatype: Datatype): string {
  const sample = sampleValue(datatype);
  return typeof sample === "string" && sample.length <= 80 ? ` A valid value is ${quoted(sample)}.` : "";
}

/** A valid value that the text is a common slip for. */
function likelyMeant({ datatype, text, cause }: Violation, scope: Scope): string | undefined {
  if (text.length > 200) return undefined;
  const trimmed = trimSpace(text);
  const guesses = [
    trimmed,
    trimmed.toLowerCase(),
    trimmed.toUpperCase(),
    enumerationIn(datatype, scope).nearestTo(trimmed),
  ];
  if (cause === "explicitTimezone") guesses.push(`${trimmed}Z`, trimmed.replace(/(?:Z|[+-]\d\d:\d\d)$/, ""));
  if (cause === "lexical") {
    const stamp = trimmed.replace(/(?<=\d) (?=\d)/, "T").replace(/((?:^|T)\d\d:\d\d)(?=$|[Z+-])/, "$1:00");
    guesses.push(
      stamp.replace(/(:\d\d(?:\.\d+)?[+-]\d\d)(\d\d)$/, "$1:$2"),
      `${trimmed}T00:00:00`,
      trimmed.replace(/T[\d:.]+.*$/, ""),
      trimmed.replace(/^(--\d\d)--/, "$1"),
      trimmed.replace(/\.0*$/, ""),
      // A comma before three digits may as well group thousands.
      trimmed.replace(/,(?=\d\d?$)/, "."),
      trimmed.replace(/^\+?(-?)inf(?:inity)?$/i, "$1INF"),
    );
  }
  return guesses.find((guess) => guess && guess !== text && readValue(datatype, guess, scope).kind !== "violation");
}
