import { nameKey } from "../../xml/names";
import type { Atom, BoundFacet, Datatype, Value } from "./datatype";
import { compareDecimals } from "./decimal";
import { compareDurations, type Duration } from "./duration";
import { compareMoments, type Moment } from "./moment";

/** Equal exactly when the values are equal in the value space. Values of different primitive types never are. */
export function valueKey(value: Value): string {
  if (value.kind === "list") return `[${value.items.map(valueKey).join("\0")}]`;
  const { primitive } = value.datatype;
  return `${primitive === "anySimpleType" ? "string" : primitive}:${dataKey(value.data)}`;
}

/** Like `valueKey` among the values of one type, and free of cost for a string. */
export function enumerationKey(datatype: Datatype, value: Value): string {
  return datatype.variety === "atomic" && value.kind === "atom" ? dataKey(value.data) : valueKey(value);
}

function dataKey(data: Atom["data"]): string {
  if (typeof data !== "object") return String(data);
  if ("localName" in data) return nameKey(data);
  return "months" in data
    ? `${data.months}M${data.seconds}`
    : `${data.seconds}.${data.fraction}${data.zoned ? "Z" : ""}`;
}

/** For two values of one ordered type: negative, zero or positive, or NaN where neither comes first. */
export function compareAtoms({ data: a, datatype }: Atom, { data: b }: Atom): number {
  if (typeof a === "string") return compareDecimals(a, b as string);
  if (typeof a === "number") return (datatype.xsd11 ? a === b : Object.is(a, b)) ? 0 : a - (b as number);
  return "months" in a ? compareDurations(a, b as Duration) : compareMoments(a as Moment, b as Moment);
}

export function isWithin(value: Atom, facet: BoundFacet, bound: Atom | undefined): boolean {
  if (!bound) return true;
  const order = compareAtoms(value, bound);
  if (facet === "minInclusive") return order >= 0;
  if (facet === "maxInclusive") return order <= 0;
  return facet === "minExclusive" ? order > 0 : order < 0;
}
