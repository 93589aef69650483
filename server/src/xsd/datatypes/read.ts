import type { Scope } from "../../xml/tree";
import { matches } from "../patterns/match";
import { enumerationKey, isWithin } from "./compare";
import type { Atom, Datatype, FacetName, Facets, Value } from "./datatype";
import { fractionDigitsOf, totalDigitsOf } from "./decimal";
import { normalizeSpace, readLexical } from "./lexical";
import type { Moment } from "./moment";

/** Why a text is not a value. It has no message yet, since a union tries members that fail as a matter of course. */
export interface Violation {
  readonly kind: "violation";
  readonly cause: Exclude<FacetName, "whiteSpace"> | "lexical" | "union";
  /** The type that refused, and the text that it saw: in a list, those of the item. */
  readonly datatype: Datatype;
  readonly text: string;
  /** Where only a facet is broken. */
  readonly value?: Value;
}

export function readValue(datatype: Datatype, written: string, scope: Scope): Value | Violation {
  const value = readUnrestricted(datatype, written, scope);
  if (value.kind === "violation") return value;
  const cause = brokenFacet(datatype, value);
  return cause ? { kind: "violation", cause, datatype, text: value.text, value } : value;
}

/** Leaves out the type's own facets, but not those of its items or members. */
export function readUnrestricted(datatype: Datatype, written: string, scope: Scope): Value | Violation {
  if (datatype.variety === "union") {
    for (const member of datatype.members) {
      const value = readValue(member, written, scope);
      if (value.kind !== "violation") return value;
    }
    return { kind: "violation", cause: "union", datatype, text: written };
  }
  const text = normalizeSpace(written, datatype.facets.whiteSpace);
  if (datatype.item) return readList(datatype.item, text, scope);
  const data = readLexical(datatype, text, scope);
  if (data === undefined) return { kind: "violation", cause: "lexical", datatype, text };
  return { kind: "atom", datatype, text, data };
}

function readList(itemType: Datatype, text: string, scope: Scope): Value | Violation {
  const items: Atom[] = [];
  for (const token of text === "" ? [] : text.split(" ")) {
    const item = readValue(itemType, token, scope);
    if (item.kind === "violation") return item;
    if (item.kind === "atom") items.push(item);
    else items.push(...item.items);
  }
  return { kind: "list", text, items };
}

function brokenFacet(datatype: Datatype, value: Value): Violation["cause"] | undefined {
  const { facets } = datatype;
  if (facets.enumeration && !facets.enumeration.has(enumerationKey(datatype, value))) return "enumeration";
  if (facets.length !== undefined || facets.minLength !== undefined || facets.maxLength !== undefined) {
    const length = lengthOf(value);
    if (length !== undefined) {
      if (length !== (facets.length ?? length)) return "length";
      if (length < (facets.minLength ?? 0)) return "minLength";
      if (length > (facets.maxLength ?? length)) return "maxLength";
    }
  }
  if (value.kind === "atom" && datatype.primitive !== "string") {
    const broken = brokenMagnitude(facets, value);
    if (broken) return broken;
  }
  for (const group of facets.patterns) {
    if (!group.some((pattern) => matches(pattern, value.text))) return "pattern";
  }
  return facets.assertions.length > 0 && facets.assertions.some((one) => one.objectionTo(value))
    ? "assertion"
    : undefined;
}

function brokenMagnitude(facets: Facets, atom: Atom): Violation["cause"] | undefined {
  if (!isWithin(atom, "minInclusive", facets.minInclusive)) return "minInclusive";
  if (!isWithin(atom, "maxInclusive", facets.maxInclusive)) return "maxInclusive";
  if (!isWithin(atom, "minExclusive", facets.minExclusive)) return "minExclusive";
  if (!isWithin(atom, "maxExclusive", facets.maxExclusive)) return "maxExclusive";
  const { data } = atom;
  if (facets.explicitTimezone === ((data as Moment).zoned ? "prohibited" : "required")) return "explicitTimezone";
  if (typeof data !== "string") return undefined;
  if (facets.fractionDigits !== undefined && fractionDigitsOf(data) > facets.fractionDigits) return "fractionDigits";
  return facets.totalDigits !== undefined && totalDigitsOf(data) > facets.totalDigits ? "totalDigits" : undefined;
}

const SURROGATE = /[\uD800-\uDBFF]/;

/** In items, bytes or characters. A QName has none, and meets any length facet (XSD 1.0 part 2 §4.3.1.3). */
export function lengthOf(value: Value): number | undefined {
  if (value.kind === "list") return value.items.length;
  const { data, datatype } = value;
  if (typeof data !== "string") return undefined;
  if (datatype.primitive === "hexBinary") return data.length / 2;
  if (datatype.primitive === "base64Binary") return Buffer.byteLength(data, "base64");
  return SURROGATE.test(data) ? data.replace(/[\uDC00-\uDFFF]/g, "").length : data.length;
}
