// The built-in variables that tell the time: `{{$datetime FORMAT OFFSET UNIT}}` and its shorter kin.
import type { ManipulateType } from "dayjs";
import { Failure } from "../../base/problem";
import { quoted } from "../../base/wording";

export type TimeVariable = "$timestamp" | "$isoTimestamp" | "$date" | "$datetime" | "$localDatetime";

const WORDS = /^(?:(iso8601|rfc1123)|"([^"]+)"|'([^']+)')?\s*(?:([+-]?\d{1,12})\s*(y|Q|M|w|d|h|ms|m|s))?$/;
/** What Day.js replaces. It would leave any other letter as it is. */
const TOKENS = /\[[^\]]*\]|YYYY|YY|M{1,4}|DD?|d{3,4}|HH?|hh?|mm?|ss?|SSS|ZZ?|[AaT]|GMT|UTC/g;

export function defectOfTime(name: TimeVariable, argument: string): string | undefined {
  const [whole, standard, double, single] = WORDS.exec(argument) ?? [];
  const takesFormat = name === "$datetime" || name === "$localDatetime";
  if (whole === undefined || (!takesFormat && (standard ?? double ?? single))) {
    const format = takesFormat ? 'iso8601, rfc1123 or a format such as "YYYY-MM-DD", and then ' : "";
    return `takes ${format}an offset such as -3 h. The units are y, Q, M, w, d, h, m, s and ms`;
  }
  const stray = /[a-z]+/i.exec((double ?? single ?? "").replace(TOKENS, " "))?.[0];
  return (
    stray &&
    `has ${quoted(stray)} in its format, which means nothing. Write YYYY-MM-DD HH:mm:ss, and [text] in brackets`
  );
}

export async function writeTime(name: TimeVariable, argument: string): Promise<string> {
  const [, standard, double, single, amount = "0", unit = "ms"] = WORDS.exec(argument) ?? [];
  const [{ default: dayjs }, { default: utc }] = await Promise.all([import("dayjs"), import("dayjs/plugin/utc.js")]);
  dayjs.extend(utc);
  const isLocal = name === "$date" || name === "$localDatetime";
  const now = isLocal ? dayjs() : dayjs.utc();
  const time = unit === "Q" ? now.add(Number(amount) * 3, "M") : now.add(Number(amount), unit as ManipulateType);
  if (!(time.year() >= 1 && time.year() <= 9999))
    throw new Failure(`The offset of ${name} is too large. Make it smaller.`);
  const format = double ?? single;
  if (format !== undefined)
    return time.format(format.replace(/\[[^\]]*\]|(GMT|UTC)/g, (all, zone?: string) => (zone ? `[${zone}]` : all)));
  if (name === "$timestamp") return String(time.unix());
  if (name === "$date") return time.format("YYYY-MM-DD");
  if (standard === "rfc1123")
    return isLocal ? time.format("ddd, DD MMM YYYY HH:mm:ss ZZ") : time.toDate().toUTCString();
  return isLocal ? time.format() : time.toISOString();
}
