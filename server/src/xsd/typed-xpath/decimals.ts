// Exact arithmetic on xs:decimal and xs:integer.

import { floorDivide, readDecimal, unscaled } from "../datatypes/decimal";
import { fail } from "./errors";

/** units / 10^scale. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

/** Arithmetic refuses numbers with more digits than this on either side of the point, so that its cost is bounded. */
export const MOST_DIGITS = 1_000;
/** The decimal places that a quotient has beyond those of its operands. */
const QUOTIENT_PLACES = 24;

const POWERS = Array.from({ length: 40 }, (_, exponent) => 10n ** BigInt(exponent));
const TOO_LARGE = 10n ** BigInt(2 * MOST_DIGITS);

function power(exponent: number): bigint {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

function checked(units: bigint, scale: number): Decimal {
  if (scale > MOST_DIGITS || units >= TOO_LARGE || -units >= TOO_LARGE) tooLong();
  return { units, scale };
}

function tooLong(): never {
  return fail(`a number passes the limit of ${MOST_DIGITS} digits`);
}

export function whole(value: bigint | number): Decimal {
  return { units: BigInt(value), scale: 0 };
}

/** From digits with an optional minus and point. */
export function decimalOf(text: string): Decimal {
  if (text.length > MOST_DIGITS) tooLong();
  const point = text.indexOf(".");
  if (point < 0) return { units: BigInt(text), scale: 0 };
  return { units: BigInt(text.slice(0, point) + text.slice(point + 1)), scale: text.length - point - 1 };
}

/** The shortest decimal that reads back as this finite number. */
export function decimalOfNumber(value: number): Decimal {
  const [digits = "", exponent = "0"] = String(value).split("e");
  const { units, scale } = decimalOf(digits);
  const shift = scale - Number(exponent);
  return shift >= 0 ? { units, scale: shift } : whole(units * power(-shift));
}

export function decimalText({ units, scale }: Decimal): string {
  return scale === 0 ? String(units) : (readDecimal(unscaled(units, scale)) ?? "0");
}

export function toNumber(value: Decimal): number {
  return value.scale === 0 ? Number(value.units) : Number(unscaled(value.units, value.scale));
}

function unitsAt({ units, scale }: Decimal, wanted: number): bigint {
  return scale === wanted ? units : units * power(wanted - scale);
}

export function compare(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  const x = unitsAt(a, scale);
  const y = unitsAt(b, scale);
  return x < y ? -1 : x > y ? 1 : 0;
}

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) + unitsAt(b, scale), scale };
}

export function negate({ units, scale }: Decimal): Decimal {
  return { units: -units, scale };
}

export function subtract(a: Decimal, b: Decimal): Decimal {
  return add(a, negate(b));
}

export function multiply(a: Decimal, b: Decimal): Decimal {
  return checked(a.units * b.units, a.scale + b.scale);
}

function divisor(value: Decimal): Decimal {
  return value.units === 0n ? fail("it divides by zero") : value;
}

export function divide(a: Decimal, b: Decimal): Decimal {
  const places = a.scale + String(divisor(b).units).length + QUOTIENT_PLACES;
  const units = (a.units * power(places + 1 + b.scale - a.scale)) / b.units;
  return decimalOf(decimalText(round({ units, scale: places + 1 }, "even", places)));
}

/** The quotient, cut towards zero. */
export function divideWhole(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return checked(unitsAt(a, scale) / unitsAt(divisor(b), scale), 0);
}

/** It has the sign of the dividend. */
export function remainder(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: unitsAt(a, scale) % unitsAt(divisor(b), scale), scale };
}

/** "up" and "even" go to the nearest, and differ only on a half. */
export type Rounding = "floor" | "ceiling" | "up" | "even";

export function round(value: Decimal, mode: Rounding, places = 0): Decimal {
  if (value.scale <= places) return value;
  if (places < -MOST_DIGITS) return whole(0);
  const step = power(value.scale - places);
  const below = floorDivide(value.units, step);
  const twice = (value.units - below * step) * 2n;
  const isHalfUp = twice === step && (mode === "up" || below % 2n !== 0n);
  const rises = mode === "floor" ? false : mode === "ceiling" ? twice > 0n : twice > step || isHalfUp;
  const units = rises ? below + 1n : below;
  return places < 0 ? whole(units * power(-places)) : { units, scale: places };
}
