import { floorDivide, fractionDigitsOf, readDecimal, scaled } from "./decimal";
import { daysBefore } from "./moment";

/** Both parts have the duration's sign. */
export interface Duration {
  readonly months: bigint;
  /** A canonical decimal. */
  readonly seconds: string;
}

const DURATION =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+|(?=\.))(\.\d+)?S)?)?$/;

export function readDuration(text: string): Duration | undefined {
  const match = DURATION.exec(text);
  if (!match) return undefined;
  const part = (index: number): bigint => BigInt(match[index] ?? 0);
  const months = part(2) * 12n + part(3);
  const whole = ((part(4) * 24n + part(5)) * 60n + part(6)) * 60n + part(7);
  return { months: match[1] ? -months : months, seconds: readDecimal(`${match[1]}${whole}${match[8] ?? ""}`) ?? "0" };
}

// XSD 1.0 part 2 §3.2.6.2: September 1696, February 1697, March 1903 and July 1903, in months since year 0.
const STARTS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

/** NaN where the order depends on the lengths of months, as for P1M and P30D. */
export function compareDurations(a: Duration, b: Duration): number {
  const scale = Math.max(fractionDigitsOf(a.seconds), fractionDigitsOf(b.seconds));
  const end = (start: bigint, { months, seconds }: Duration): bigint => {
    const year = floorDivide(start + months, 12n);
    const days = daysBefore(year, Number(start + months - year * 12n) + 1);
    return days * 86_400n * 10n ** BigInt(scale) + scaled(seconds, scale);
  };
  const orders = STARTS.map((start) => Math.sign(Number(end(start, a) - end(start, b))));
  return orders.reduce((order, other) => (order === other ? order : NaN));
}
