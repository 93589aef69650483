// How the functions are declared, and how a call's arguments are fitted to them (XPath 2.0 §3.1.5).

import { type Atomic, cast, describeAtomic, isNumeric, isOfType, type Numeric, numberOf, stringValue } from "./atomics";
import { fail } from "./errors";
import { asNode, atomized, EMPTY, type Focus, type Items, truth } from "./items";
import type { Item } from "./nodes";

export const CODEPOINT_COLLATION = "http://www.w3.org/2005/xpath-functions/collation/codepoint";

type Result = Items | Item | string | boolean | undefined;
type Body = (args: readonly Items[], focus: Focus) => Result;

export interface Signature {
  readonly least: number;
  readonly most: number;
  /** As declared, for completion. */
  readonly written: string;
  readonly parameters: readonly { readonly type: string; readonly min: number; readonly max: number }[];
  readonly body: Body;
}

/**
 * Each key is as in `substring(string?, double, [double])`. A type is a built-in one, or item, node, atomic, numeric or
 * collation. Brackets mark what may be left out, and three dots that the last one repeats.
 */
export function declare(bodies: Readonly<Record<string, Body>>): [string, Signature][] {
  return Object.entries(bodies).map(([written, body]) => {
    const [name = "", ...words] = written.match(/\[?[\w-]+[?*]?/g) ?? [];
    const parameters = words.map((word) => ({
      type: word.replace(/\W/g, ""),
      min: /[?*]$/.test(word) ? 0 : 1,
      max: word.endsWith("*") ? Infinity : 1,
    }));
    const least = words.filter((word) => !word.startsWith("[")).length;
    return [name, { least, most: written.includes("...") ? Infinity : words.length, written, parameters, body }];
  });
}

export function invoke(name: string, functions: ReadonlyMap<string, Signature>, args: Items[], focus: Focus): Items {
  const { parameters, body } = functions.get(name) as Signature;
  for (let index = 0; index < args.length; index++) {
    const { type, min, max } = parameters[Math.min(index, parameters.length - 1)] as Signature["parameters"][number];
    let items = args[index] as Items;
    if (type === "node") items.forEach(asNode);
    else if (type !== "item") items = atomized(items, focus).map((value) => fitted(value, type, name, focus));
    if (items.length < min || items.length > max)
      fail(`${name}() needs one value, and is given ${items.length || "none"}`);
    args[index] = items;
  }
  const result = body(args, focus);
  if (result === undefined) return EMPTY;
  if (typeof result === "boolean") return truth(result);
  if (typeof result !== "string") return "kind" in result ? [result] : result;
  focus.budget.spend(result.length >> 2);
  return [stringValue(result)];
}

function fitted(value: Atomic, type: string, name: string, { budget }: Focus): Atomic {
  if (typeof value.value === "string") budget.spend(value.value.length >> 2);
  if (type === "atomic") return value;
  if (type === "collation")
    return value.value === CODEPOINT_COLLATION ? value : fail("the only collation is that of Unicode code points");
  if (value.kind === "untyped") return cast(value, type === "numeric" ? "double" : type);
  const fits =
    type === "numeric" || type === "double"
      ? isNumeric(value)
      : type === "string"
        ? value.kind === type
        : isOfType(value.type, type);
  return fits
    ? value
    : fail(`${name}() needs ${type === "numeric" ? "a number" : `an xs:${type}`}, not ${describeAtomic(value)}`);
}

// These read arguments that have been fitted.

export function text(argument: Items | undefined): string {
  return ((argument?.[0] as Atomic | undefined)?.value as string | undefined) ?? "";
}

export function number(argument: Items | undefined, otherwise = NaN): number {
  return argument?.[0] ? numberOf(argument[0] as Numeric) : otherwise;
}

/** Applies `body` to an argument's value, unless it has none. */
export function given<Kind extends Item["kind"]>(
  argument: Items | undefined,
  body: (value: Item & { readonly kind: Kind }) => Result,
): Result {
  return argument?.[0] && body(argument[0] as Item & { readonly kind: Kind });
}

/** The part that `substring` and `subsequence` pick, where NaN picks nothing. */
export function sliced<One>(all: readonly One[], start: Items | undefined, length: Items | undefined): One[] {
  const first = Math.round(number(start));
  const end = length ? first + Math.round(number(length)) : Infinity;
  return all.filter((_, index) => index + 1 >= first && index + 1 < end);
}
