// A decimal is held as its canonical text: no "+", no needless zeros, no point in a whole number, and never "-0".

const CANONICAL_INTEGER = /^(?:0|-?[1-9]\d*)$/;
const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;

export function readDecimal(text: string, wholeOnly = false): string | undefined {
  if (CANONICAL_INTEGER.test(text)) return text;
  const [, sign, whole = "", fraction] = DECIMAL.exec(text) ?? [];
  if ((!whole && !fraction) || (wholeOnly && fraction !== undefined)) return undefined;
  const decimals = withoutTrailingZeros(fraction ?? "");
  const magnitude = (whole.replace(/^0+/, "") || "0") + (decimals && `.${decimals}`);
  return sign === "-" && magnitude !== "0" ? `-${magnitude}` : magnitude;
}

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

export function compareDecimals(a: string, b: string): number {
  const negative = a[0] === "-";
  if (negative !== (b[0] === "-")) return negative ? -1 : 1;
  const order = pointOf(a) - pointOf(b) || (a < b ? -1 : a > b ? 1 : 0);
  return negative ? -order : order;
}

function pointOf(decimal: string): number {
  const point = decimal.indexOf(".");
  return point < 0 ? decimal.length : point;
}

export function fractionDigitsOf(decimal: string): number {
  return Math.max(0, decimal.length - pointOf(decimal) - 1);
}

/** XSD 1.0 part 2 §4.3.11: the zeros of 0.001 after the point count, and the one before it does not. */
export function totalDigitsOf(decimal: string): number {
  return decimal.replace(/^-?0?/, "").replace(".", "").length;
}

/** The decimal times 10^scale, rounded down. */
export function scaled(decimal: string, scale: number): bigint {
  const [whole = "", fraction = ""] = decimal.split(".");
  const cut = BigInt(whole + fraction.padEnd(scale, "0").slice(0, scale));
  return decimal[0] === "-" && fraction.length > scale ? cut - 1n : cut;
}

/** Writes units / 10^scale with exactly `scale` decimals. */
export function unscaled(units: bigint, scale: number): string {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  return (units < 0n ? "-" : "") + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}

export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}
