import { type Atom, BOUND_FACETS, type Datatype, type Facets } from "./datatype";
import { floorDivide, fractionDigitsOf, scaled, unscaled } from "./decimal";
import type { Duration } from "./duration";
import type { Moment, MomentPrimitive } from "./moment";

/** A run of texts to try, by their number from 0. Undefined ends it. */
export type Run = (index: number) => string | undefined;

export function boundsOf(facets: Facets): Atom[] {
  return BOUND_FACETS.flatMap((name) => facets[name] ?? []);
}

/** Counts from the allowed number nearest to 1: in whole numbers first, then in ever finer steps. */
export function* decimalRuns({ facets }: Datatype): Generator<Run> {
  const needed = Math.max(0, ...boundsOf(facets).map(({ data }) => fractionDigitsOf(data as string)));
  const finest = Math.min(facets.fractionDigits ?? Infinity, facets.totalDigits ?? Infinity, needed + 6);
  for (let scale = 0; scale <= finest; scale++) {
    const floor = (bound: Atom): bigint => scaled(bound.data as string, scale);
    const ceiling = (bound: Atom): bigint => floor(bound) + (fractionDigitsOf(bound.data as string) > scale ? 1n : 0n);
    const { minInclusive, minExclusive, maxInclusive, maxExclusive, totalDigits } = facets;
    const widest = totalDigits === undefined ? undefined : 10n ** BigInt(Math.min(totalDigits, 1000)) - 1n;
    let start = 10n ** BigInt(scale);
    for (const least of [minInclusive && ceiling(minInclusive), minExclusive && floor(minExclusive) + 1n]) {
      if (least !== undefined && start < least) start = least;
    }
    for (const most of [maxInclusive && floor(maxInclusive), maxExclusive && ceiling(maxExclusive) - 1n, widest]) {
      if (most !== undefined && start > most) start = most;
    }
    yield (index) => unscaled(start + BigInt(index), scale);
    yield (index) => unscaled(start - BigInt(index), scale);
  }
}

export function* floatRuns({ facets }: Datatype): Generator<Run> {
  yield (index) => `${index + 1}.5`;
  yield (index) => `${index + 1}`;
  const bounds = boundsOf(facets).map(({ data }) => data as number);
  const [low = 0, high = low] = [bounds[0], bounds.at(-1)];
  yield (index) => String(low + (high - low) / (index + 2));
  for (const bound of bounds) {
    const step = Math.max(1, Math.abs(bound) / 1024);
    yield (index) => String(bound + step * index);
    yield (index) => String(bound - step * index);
  }
}

const DAY = 86_400n;
/** 2025-01-15T09:30:00Z. */
const USUAL_MOMENT = 1_736_933_400n;
const STEPS: Readonly<Record<MomentPrimitive, readonly bigint[]>> = {
  dateTime: [DAY, 1n],
  time: [60n, 1n],
  date: [DAY],
  gYearMonth: [28n * DAY],
  gYear: [365n * DAY],
  gMonthDay: [DAY],
  gDay: [DAY],
  gMonth: [28n * DAY],
};

export function* momentRuns(primitive: MomentPrimitive, { facets }: Datatype): Generator<Run> {
  const bounds = boundsOf(facets).map(({ data }) => data as Moment);
  const endings = primitive === "dateTime" ? ["Z", ""] : ["", "Z"];
  endings.push("+01:00");
  if (primitive === "dateTime" || primitive === "time") {
    endings.push(
      ".000Z",
      ".000",
      ".000+01:00",
      ...bounds.map(({ fraction, zoned }) => `.${fraction}1${zoned ? "Z" : ""}`),
    );
  }
  for (const ending of endings) {
    for (const step of STEPS[primitive]) {
      for (const start of [USUAL_MOMENT, ...bounds.map(({ seconds }) => seconds)]) {
        yield (index) => writeMoment(primitive, start + step * BigInt(index)) + ending;
        yield (index) => writeMoment(primitive, start - step * BigInt(index)) + ending;
      }
    }
  }
}

function writeMoment(primitive: MomentPrimitive, seconds: bigint): string {
  const cycles = floorDivide(seconds, 146_097n * DAY);
  const stamp = new Date(Number(seconds - cycles * 146_097n * DAY) * 1000).toISOString();
  const number = BigInt(stamp.slice(0, 4)) + cycles * 400n;
  const year = (number < 0n ? "-" : "") + String(number < 0n ? -number : number).padStart(4, "0");
  const [month, day, time] = [stamp.slice(5, 7), stamp.slice(8, 10), stamp.slice(11, 19)];
  return {
    dateTime: `${year}-${month}-${day}T${time}`,
    time,
    date: `${year}-${month}-${day}`,
    gYearMonth: `${year}-${month}`,
    gYear: year,
    gMonthDay: `--${month}-${day}`,
    gDay: `---${day}`,
    gMonth: `--${month}`,
  }[primitive];
}

export function* durationRuns({ facets }: Datatype): Generator<Run> {
  for (const form of ["P#D", "PT#H", "PT#M", "PT#S", "P#M", "P#Y", "-P#D"]) {
    yield (index) => form.replace("#", String(index + 1));
  }
  for (const { months, seconds } of boundsOf(facets).map(({ data }) => data as Duration)) {
    const sign = months < 0n || seconds.startsWith("-") ? "-" : "";
    const size = (amount: bigint): bigint => (sign ? -amount : amount);
    const scale = fractionDigitsOf(seconds);
    const units = size(scaled(seconds, scale));
    for (const step of [1n, -1n]) {
      yield (index) => `${sign}P${size(months)}MT${unscaled(units + step * BigInt(index), scale)}S`;
      yield (index) => `${sign}P${size(months) + step * BigInt(index)}M`;
    }
  }
}
