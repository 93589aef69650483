// Dates, times and durations as XPath sees them: unlike a facet, it keeps their time zones and does sums with them.

import { floorDivide } from "../datatypes/decimal";
import { daysBefore, type Moment, type MomentPrimitive, zoneSeconds } from "../datatypes/moment";
import { add, type Decimal, decimalOf, decimalText, negate, round, subtract, whole } from "./decimals";

export interface Time {
  readonly primitive: MomentPrimitive;
  /** Seconds since 1970 on its own clock. Fields that its type lacks are those of 1972-01-01T00:00:00. */
  readonly local: Decimal;
  /** In seconds east of UTC. */
  readonly zone: number | undefined;
}

export interface Period {
  readonly months: bigint;
  readonly seconds: Decimal;
}

export interface Fields {
  readonly year: bigint;
  readonly month: number;
  readonly day: number;
  readonly hours: number;
  readonly minutes: number;
  readonly seconds: Decimal;
}

const DAY = 86_400n;

export function timeOf(primitive: MomentPrimitive, { seconds, fraction, zoned }: Moment, text: string): Time {
  const zone = zoned ? zoneSeconds(text.endsWith("Z") ? "Z" : text.slice(-6)) : undefined;
  const local = whole(zone ? seconds + BigInt(zone) : seconds);
  return { primitive, zone, local: fraction ? add(local, decimalOf(`0.${fraction}`)) : local };
}

/** The implicit time zone is UTC, so that a verdict does not depend on where it is reached. */
export function instantOf({ local, zone }: Time): Decimal {
  return zone ? subtract(local, whole(zone)) : local;
}

export function fieldsOf({ local }: Time): Fields {
  const total = round(local, "floor").units;
  const days = floorDivide(total, DAY);
  const time = Number(total - days * DAY);
  // The calendar repeats every 400 years.
  const cycles = floorDivide(days, 146_097n);
  const date = new Date(Number(days - cycles * 146_097n) * 86_400_000);
  return {
    year: BigInt(date.getUTCFullYear()) + cycles * 400n,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hours: Math.floor(time / 3600),
    minutes: Math.floor(time / 60) % 60,
    seconds: subtract(local, whole(total - BigInt(time % 60))),
  };
}

/** Leaves out the fields that the type does not have. */
export function timeFrom(primitive: MomentPrimitive, fields: Fields, zone: number | undefined): Time {
  const isDate = primitive === "date" || primitive === "dateTime";
  const year = isDate || primitive.includes("Year") ? fields.year : 1972n;
  const month = isDate || primitive.includes("Month") ? fields.month : 1;
  const day = isDate || primitive.includes("Day") ? fields.day : 1;
  const midnight = whole((daysBefore(year, month) + BigInt(day - 1)) * DAY);
  if (primitive !== "dateTime" && primitive !== "time") return { primitive, local: midnight, zone };
  return {
    primitive,
    zone,
    local: add(add(midnight, whole(fields.hours * 3600 + fields.minutes * 60)), fields.seconds),
  };
}

/** A day that the new month lacks becomes its last. */
export function later(time: Time, { months, seconds }: Period): Time {
  const fields = fieldsOf({ ...time, local: add(time.local, seconds) });
  const count = fields.year * 12n + BigInt(fields.month - 1) + months;
  const year = floorDivide(count, 12n);
  const month = Number(count - year * 12n) + 1;
  const day = Math.min(fields.day, Number(daysBefore(year, month + 1) - daysBefore(year, month)));
  return timeFrom(time.primitive, { ...fields, year, month, day }, time.zone);
}

export function timeText(time: Time): string {
  const { year, month, day, hours, minutes, seconds } = fieldsOf(time);
  const two = (value: number): string => String(value).padStart(2, "0");
  const yyyy = (year < 0n ? "-" : "") + String(year < 0n ? -year : year).padStart(4, "0");
  const clock = `${two(hours)}:${two(minutes)}:${decimalText(seconds).replace(/^\d(?!\d)/, "0$&")}`;
  const text = {
    dateTime: `${yyyy}-${two(month)}-${two(day)}T${clock}`,
    date: `${yyyy}-${two(month)}-${two(day)}`,
    time: clock,
    gYearMonth: `${yyyy}-${two(month)}`,
    gYear: yyyy,
    gMonthDay: `--${two(month)}-${two(day)}`,
    gDay: `---${two(day)}`,
    gMonth: `--${two(month)}`,
  }[time.primitive];
  if (!time.zone) return time.zone === 0 ? `${text}Z` : text;
  const offset = Math.abs(time.zone) / 60;
  return `${text}${time.zone < 0 ? "-" : "+"}${two(Math.floor(offset / 60))}:${two(offset % 60)}`;
}

export type PeriodField = "years" | "months" | "days" | "hours" | "minutes" | "seconds";

/** Each has the sign of the whole. */
export function periodFields({ months, seconds }: Period): Record<PeriodField, Decimal> {
  const total = round(seconds, seconds.units < 0n ? "ceiling" : "floor").units;
  return {
    years: whole(months / 12n),
    months: whole(months % 12n),
    days: whole(total / DAY),
    hours: whole((total % DAY) / 3600n),
    minutes: whole((total % 3600n) / 60n),
    seconds: subtract(seconds, whole(total - (total % 60n))),
  };
}

export function periodText(period: Period, type: string): string {
  const fields = periodFields(period);
  const part = (name: PeriodField, letter: string): string => {
    const value = fields[name];
    return value.units === 0n ? "" : decimalText(value.units < 0n ? negate(value) : value) + letter;
  };
  const clock = part("hours", "H") + part("minutes", "M") + part("seconds", "S");
  const text = part("years", "Y") + part("months", "M") + part("days", "D") + (clock && `T${clock}`);
  if (text === "") return type === "yearMonthDuration" ? "P0M" : "PT0S";
  return `${period.months < 0n || period.seconds.units < 0n ? "-" : ""}P${text}`;
}
