// Comparison and arithmetic on atomic values (XPath 2.0 §3.4, §3.5 and appendix B.2).

import { sameName } from "../../xml/names";
import {
  type Atomic,
  cast,
  dayTime,
  decimal,
  describeAtomic,
  floating,
  isInteger,
  isNumeric,
  type Numeric,
  numberOf,
  timeValue,
  yearMonth,
} from "./atomics";
import {
  add,
  compare,
  type Decimal,
  decimalOfNumber,
  divide,
  divideWhole,
  multiply,
  negate,
  remainder,
  round,
  subtract,
  whole,
} from "./decimals";
import { fail } from "./errors";
import { instantOf, later } from "./times";

export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";
export type Arithmetic = "+" | "-" | "*" | "div" | "idiv" | "mod";

/** Negative, zero or positive; NaN where they differ and have no order. Undefined where they cannot be compared so. */
export function orderOf(a: Atomic, b: Atomic, needsOrder: boolean): number | undefined {
  if (a.kind === "decimal" && b.kind === "decimal") return compare(a.value, b.value);
  if (isNumeric(a) && isNumeric(b)) {
    const kind = promoted(a, b);
    const [x, y] = [a, b].map((one) => floating(numberOf(one), kind).value) as [number, number];
    return x === y ? 0 : x - y;
  }
  if ((a.kind === "string" || a.kind === "untyped") && (b.kind === "string" || b.kind === "untyped"))
    return compareText(a.value, b.value);
  if (a.kind === "boolean" && b.kind === "boolean") return Number(a.value) - Number(b.value);
  if (a.kind === "time" && b.kind === "time" && a.value.primitive === b.value.primitive) {
    return needsOrder && a.value.primitive.startsWith("g")
      ? undefined
      : compare(instantOf(a.value), instantOf(b.value));
  }
  if (a.kind === "duration" && b.kind === "duration") {
    if (needsOrder && (a.type !== b.type || a.type === "duration")) return undefined;
    return Number(a.value.months - b.value.months) || compare(a.value.seconds, b.value.seconds);
  }
  if (needsOrder || a.type !== b.type) return undefined;
  return (a.kind === "name" && b.kind === "name" ? sameName(a.value, b.value) : a.value === b.value) ? 0 : NaN;
}

/** By code points, which differs from JavaScript's order above U+D7FF. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let index = 0;
  while (a.charCodeAt(index) === b.charCodeAt(index)) index++;
  return Math.sign((a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1));
}

function promoted(a: Numeric, b: Numeric): "float" | "double" {
  return a.kind === "double" || b.kind === "double" ? "double" : "float";
}

export function holds(a: Atomic, comparison: Comparison, b: Atomic): boolean {
  const order =
    orderOf(a, b, comparison !== "eq" && comparison !== "ne") ??
    fail(`${describeAtomic(a)} cannot be compared with ${describeAtomic(b)}`);
  if (order === 0) return comparison === "eq" || comparison === "le" || comparison === "ge";
  if (comparison === "ne") return true;
  return order < 0
    ? comparison === "lt" || comparison === "le"
    : order > 0 && (comparison === "gt" || comparison === "ge");
}

/** For `=` and its kin, an untyped value takes the type of the other side. */
export function adapted(value: Atomic, other: Atomic): Atomic {
  if (value.kind !== "untyped" || other.kind === "untyped" || other.kind === "string") return value;
  return cast(value, isNumeric(other) ? "double" : other.kind === "time" ? other.value.primitive : other.type);
}

export function asOperand(value: Atomic): Atomic {
  return value.kind === "untyped" ? cast(value, "double") : value;
}

export function calculate(left: Atomic, operator: Arithmetic, right: Atomic): Atomic {
  const a = asOperand(left);
  const b = asOperand(right);
  if (a.kind === "decimal" && b.kind === "decimal") {
    const isWhole = operator === "idiv" || (operator !== "div" && isInteger(a) && isInteger(b));
    return decimal(EXACT[operator](a.value, b.value), isWhole ? "integer" : "decimal");
  }
  if (isNumeric(a) && isNumeric(b)) return calculateFloating(a, operator, b);
  const isSwapped = (operator === "+" && b.kind === "time") || (operator === "*" && isNumeric(a));
  return (
    (isSwapped ? calculateTime(b, operator, a) : calculateTime(a, operator, b)) ??
    fail(`"${operator}" does not apply to ${describeAtomic(a)} and ${describeAtomic(b)}`)
  );
}

const EXACT: Readonly<Record<Arithmetic, (a: Decimal, b: Decimal) => Decimal>> = {
  "+": add,
  "-": subtract,
  "*": multiply,
  div: divide,
  idiv: divideWhole,
  mod: remainder,
};

function calculateFloating(a: Numeric, operator: Arithmetic, b: Numeric): Atomic {
  const kind = promoted(a, b);
  const [x, y] = [a, b].map((one) => floating(numberOf(one), kind).value) as [number, number];
  const result = floating({ "+": x + y, "-": x - y, "*": x * y, div: x / y, idiv: x / y, mod: x % y }[operator], kind);
  return operator === "idiv" ? cast(result, "integer") : result;
}

function calculateTime(a: Atomic, operator: Arithmetic, b: Atomic): Atomic | undefined {
  if (a.kind === "time" && !a.value.primitive.startsWith("g")) {
    if (b.kind === "time" && operator === "-" && a.value.primitive === b.value.primitive)
      return dayTime(subtract(instantOf(a.value), instantOf(b.value)));
    if (b.kind !== "duration" || b.type === "duration" || (operator !== "+" && operator !== "-")) return undefined;
    if (a.type === "time" && b.type === "yearMonthDuration") return undefined;
    const { months, seconds } = b.value;
    return timeValue(later(a.value, operator === "+" ? b.value : { months: -months, seconds: negate(seconds) }));
  }
  if (a.kind !== "duration" || a.type === "duration") return undefined;
  const isMonths = a.type === "yearMonthDuration";
  const amount = isMonths ? whole(a.value.months) : a.value.seconds;
  const like = (result: Decimal): Atomic => (isMonths ? yearMonth(round(result, "up").units) : dayTime(result));
  if (b.kind === "duration" && b.type === a.type) {
    const other = isMonths ? whole(b.value.months) : b.value.seconds;
    if (operator === "div") return decimal(divide(amount, other));
    return operator === "+" || operator === "-" ? like(EXACT[operator](amount, other)) : undefined;
  }
  if (!isNumeric(b) || (operator !== "*" && operator !== "div")) return undefined;
  if (b.kind === "decimal") return like(EXACT[operator](amount, b.value));
  if (Number.isFinite(b.value)) return like(EXACT[operator](amount, decimalOfNumber(b.value)));
  return operator === "div" && !Number.isNaN(b.value) ? like(whole(0)) : undefined;
}

export function signed(operand: Atomic, isNegated: boolean): Numeric {
  const value = asOperand(operand);
  if (!isNumeric(value)) return fail(`a sign does not apply to ${describeAtomic(value)}`);
  if (!isNegated) return value;
  return value.kind === "decimal"
    ? decimal(negate(value.value), isInteger(value) ? "integer" : "decimal")
    : floating(-value.value, value.kind);
}
