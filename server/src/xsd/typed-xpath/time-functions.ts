// Functions and Operators §10.5, §10.7 and §16.

import type { MomentPrimitive } from "../datatypes/moment";
import { type Atomic, dayTime, decimal, integer, timeValue } from "./atomics";
import { toNumber, whole } from "./decimals";
import { fail } from "./errors";
import type { Focus, Items } from "./items";
import { declare, given } from "./signatures";
import { type Fields, fieldsOf, later, type Period, periodFields, type Time, timeFrom } from "./times";

const DATE = ["year", "month", "day"] as const;
const CLOCK = ["hours", "minutes", "seconds"] as const;

function functionsOn(type: MomentPrimitive, fields: readonly (keyof Fields)[]): ReturnType<typeof declare> {
  return [
    ...fields.flatMap((field) =>
      declare({
        [`${field}-from-${type}(${type}?)`]: ([time]) =>
          given<"time">(time, ({ value }) => {
            const part = fieldsOf(value)[field];
            return typeof part === "object" ? decimal(part) : integer(part);
          }),
      }),
    ),
    ...declare({
      [`timezone-from-${type}(${type}?)`]: ([time]) =>
        given<"time">(time, ({ value: { zone } }) => (zone === undefined ? undefined : dayTime(whole(zone)))),
      [`adjust-${type}-to-timezone(${type}?, [dayTimeDuration?])`]: ([time, zone]) =>
        given<"time">(time, ({ value }) => timeValue(adjusted(value, zoneIn(zone)))),
      [`current-${type}()`]: (_, focus) => timeValue(timeFrom(type, fieldsOf(nowIn(focus)), 0)),
    }),
  ];
}

function nowIn({ now }: Focus): Time {
  return { primitive: "dateTime", local: { units: BigInt(now), scale: 3 }, zone: 0 };
}

function zoneIn(argument: Items | undefined): number | undefined {
  if (!argument?.[0]) return argument ? undefined : 0;
  const zone = toNumber(((argument[0] as Atomic).value as Period).seconds);
  return zone % 60 === 0 && Math.abs(zone) <= 14 * 3600
    ? zone
    : fail("a time zone is whole minutes, and at most 14 hours");
}

function adjusted(time: Time, zone: number | undefined): Time {
  if (zone === undefined || time.zone === undefined) return { ...time, zone };
  return later({ ...time, zone }, { months: 0n, seconds: whole(zone - time.zone) });
}

function joined(date: Time, time: Time): Atomic {
  const zone = date.zone ?? time.zone;
  if (zone !== (time.zone ?? zone)) fail("dateTime() is given two different time zones");
  const { hours, minutes, seconds } = fieldsOf(time);
  return timeValue(timeFrom("dateTime", { ...fieldsOf(date), hours, minutes, seconds }, zone));
}

export const TIME_FUNCTIONS = [
  ...functionsOn("dateTime", [...DATE, ...CLOCK]),
  ...functionsOn("date", DATE),
  ...functionsOn("time", CLOCK),
  ...(["years", "months", "days", ...CLOCK] as const).flatMap((field) =>
    declare({
      [`${field}-from-duration(duration?)`]: ([period]) =>
        given<"duration">(period, ({ value }) =>
          decimal(periodFields(value)[field], field === "seconds" ? "decimal" : "integer"),
        ),
    }),
  ),
  ...declare({
    "dateTime(date?, time?)": ([date, time]) =>
      given<"time">(date, (a) => given<"time">(time, (b) => joined(a.value, b.value))),
    "implicit-timezone()": () => dayTime(whole(0)),
  }),
];
