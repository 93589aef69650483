// Whether a response's Timestamp still holds.

import { NS } from "../../xml/namespaces";
import { childNamed, type XmlElement } from "../../xml/tree";
import type { TimestampReport } from "./report";

/** Without `skew=`, the service's clock may be this far ahead, and an expiry is taken at its word. */
const SECONDS_AHEAD = 60;
/** How long a Timestamp without Expires stays fresh. */
const SECONDS_TO_LIVE = 300;

export function freshnessOf(
  timestamp: XmlElement,
  now: Date,
  skew: number | undefined,
): Omit<TimestampReport, "signed"> {
  const [created, expires] = [timeIn(timestamp, "Created"), timeIn(timestamp, "Expires")];
  const end = expires ?? (created ?? NaN) + SECONDS_TO_LIVE * 1000;
  if (Number.isNaN(created) || Number.isNaN(end)) return { state: "unreadable" };
  const [from, to] = [created, expires].map((time) => (time === undefined ? undefined : new Date(time).toISOString()));
  const times = { created: from, expires: to };
  if (now.getTime() > end + (skew ?? 0) * 1000) return { ...times, state: "expired" };
  const early = created !== undefined && created > now.getTime() + (skew ?? SECONDS_AHEAD) * 1000;
  return { ...times, state: early ? "future" : "fresh" };
}

export function whyNotFresh({ state, created, expires }: TimestampReport, now: Date): string | undefined {
  const advice = `it is now ${now.toISOString()}. Check both clocks, or allow for them with skew= on @wss verify.`;
  if (state === "fresh") return undefined;
  if (state === "unreadable") return "The response's Timestamp has no Created or Expires that can be read as a time.";
  if (state === "future") return `The response's Timestamp was created at ${created}, but ${advice}`;
  const fact = expires ? `expired at ${expires}` : `of ${created} is over ${SECONDS_TO_LIVE} seconds old`;
  return `The response's Timestamp ${fact}, and ${advice}`;
}

// SOAP Message Security 1.1 §10: times are in UTC, so one without a zone is not local.
function timeIn(timestamp: XmlElement, name: string): number | undefined {
  const written = childNamed(timestamp, NS.wsu, name)?.text.trim();
  if (written === undefined) return undefined;
  const [, time, zone = "Z"] = /^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?)(Z|[+-]\d\d:\d\d)?$/.exec(written) ?? [];
  return time === undefined ? NaN : Date.parse(time + zone);
}
