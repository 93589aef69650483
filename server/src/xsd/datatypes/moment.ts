// Dates and times.

import { floorDivide, withoutTrailingZeros } from "./decimal";

/** Where a date or time starts on the time line. Fields that its type lacks are taken from 1972-01-01T00:00:00. */
export interface Moment {
  /** Since 1970: in UTC if zoned, and in the unknown local time if not. */
  readonly seconds: bigint;
  /** The digits after the point, without trailing zeros. */
  readonly fraction: string;
  readonly zoned: boolean;
}

const YEAR = "(?<year>-?(?:[1-9]\\d{4,}|\\d{4}))";
const MONTH = "(?<month>0[1-9]|1[0-2])";
const DAY = "(?<day>0[1-9]|[12]\\d|3[01])";
const TIME = "(?<hour>[01]\\d|2[0-4]):(?<minute>[0-5]\\d):(?<second>[0-5]\\d)(?:\\.(?<decimals>\\d+))?";
const ZONE = "(?<zone>Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?";
const FORMS: Readonly<Record<MomentPrimitive, string>> = {
  dateTime: `${YEAR}-${MONTH}-${DAY}T${TIME}`,
  time: TIME,
  date: `${YEAR}-${MONTH}-${DAY}`,
  gYearMonth: `${YEAR}-${MONTH}`,
  gYear: YEAR,
  gMonthDay: `--${MONTH}-${DAY}`,
  gDay: `---${DAY}`,
  gMonth: `--${MONTH}`,
};
const expressions: Partial<Record<MomentPrimitive, RegExp>> = {};

export function isMomentPrimitive(primitive: string): primitive is MomentPrimitive {
  return primitive in FORMS;
}

/** The fields of a text that has the right form, whether or not there is such a day. */
export function momentFields(primitive: MomentPrimitive, text: string): Partial<Record<string, string>> | undefined {
  return (expressions[primitive] ??= new RegExp(`^${FORMS[primitive]}${ZONE}$`)).exec(text)?.groups;
}

export function readMoment(primitive: MomentPrimitive, text: string, hasYearZero = false): Moment | undefined {
  const fields = momentFields(primitive, text);
  if (!fields) return undefined;
  const year = BigInt(fields.year ?? 1972);
  const month = Number(fields.month ?? 1);
  const day = Number(fields.day ?? 1);
  if ((year === 0n && !hasYearZero) || (day > 28 && day > daysBefore(year, month + 1) - daysBefore(year, month)))
    return undefined;

  const fraction = withoutTrailingZeros(fields.decimals ?? "");
  let time = Number(fields.hour ?? 0) * 3600 + Number(fields.minute ?? 0) * 60 + Number(fields.second ?? 0);
  if (time > 86_400 || (time === 86_400 && fraction)) return undefined;
  if (primitive === "time") time %= 86_400;
  const seconds = daysBefore(year, month) * 86_400n + BigInt((day - 1) * 86_400 + time - zoneSeconds(fields.zone));
  return { seconds, fraction, zoned: fields.zone !== undefined };
}

export function zoneSeconds(zone: string | undefined): number {
  if (zone === undefined || zone === "Z") return 0;
  return (zone[0] === "-" ? -60 : 60) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4)));
}

/** Days from 1970 to the first of a month, which may be past 12. The calendar repeats every 400 years. */
export function daysBefore(year: bigint, month: number): bigint {
  const cycles = floorDivide(year - 2000n, 400n);
  return cycles * 146_097n + BigInt(Date.UTC(Number(year - cycles * 400n), month - 1) / 86_400_000);
}

const WIDEST_ZONE = 14n * 3600n;

/** XSD 1.0 part 2 §3.2.7.4. NaN where the order depends on a time zone that one of them lacks. */
export function compareMoments(a: Moment, b: Moment): number {
  const shifted = (shift: bigint): number =>
    Math.sign(Number(a.seconds + shift - b.seconds)) ||
    (a.fraction < b.fraction ? -1 : a.fraction > b.fraction ? 1 : 0);
  if (a.zoned === b.zoned) return shifted(0n);
  const order = shifted(WIDEST_ZONE);
  return order === shifted(-WIDEST_ZONE) ? order : NaN;
}

export type MomentPrimitive = "dateTime" | "time" | "date" | "gYearMonth" | "gYear" | "gMonthDay" | "gDay" | "gMonth";
