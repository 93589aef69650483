// Reads `@wait` and `@retry`.

import { argumentNamed, directiveNamed } from "./directives";
import type { Complaint, Directive } from "./model";

const TIME = "(\\d{1,6}(?:\\.\\d{1,3})?) ?(ms|s|m)?";
const WAIT = new RegExp(`^${TIME}$`);
const RETRY = new RegExp(`^(\\d{1,4})(?: times)?(?:,? (?:every )?${TIME})?$`);
const MILLISECONDS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000 };

const textOf = (directive: Directive | undefined): string =>
  argumentNamed(directive, "TIME")?.text.toLowerCase().replace(/\s+/g, " ") ?? "";
const msOf = (amount: string, unit = "s"): number => Math.min(Number(amount) * (MILLISECONDS[unit] ?? 0), 2 ** 31 - 1);

export function waitOf(directives: readonly Directive[]): number {
  const [, amount = "0", unit] = WAIT.exec(textOf(directiveNamed(directives, "wait"))) ?? [];
  return msOf(amount, unit);
}

export function retriesOf(directives: readonly Directive[]): { times: number; pauseMs: number } {
  const [, times = "0", amount = "1", unit] = RETRY.exec(textOf(directiveNamed(directives, "retry"))) ?? [];
  return { times: Number(times), pauseMs: msOf(amount, unit) };
}

export function checkPacing(directive: Directive): Complaint | undefined {
  if ((directive.name === "wait" ? WAIT : RETRY).test(textOf(directive))) return undefined;
  const example = directive.name === "wait" ? "@wait 2 s, or @wait 500 ms" : "@retry 5, or @retry 5 every 200 ms";
  return { range: directive, message: `Write the numbers out, as in ${example}.` };
}
