// The variables that start with `$`, under the names that REST Client and JetBrains' client give them.
import { randomInt, randomUUID } from "node:crypto";
import { nearestName } from "../../base/nearest";
import { Failure } from "../../base/problem";
import { listOf } from "../../base/wording";
import type { VariableUse } from "../syntax/model";
import { defectOfTime, type TimeVariable, writeTime } from "./times";

export interface BuiltInVariable {
  readonly summary: string;
  /** What must follow its name. */
  readonly argument?: string;
  /** What is wrong with the words after its name. By default any are. */
  readonly defect?: (argument: string) => string | undefined;
  /** Absent where the value is looked up. */
  readonly draw?: (argument: string) => string | Promise<string>;
}

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const OFFSET = "An offset such as -3 h may follow";

function time(name: TimeVariable, summary: string): BuiltInVariable {
  return {
    summary: `${summary}. ${OFFSET}`,
    defect: (argument) => defectOfTime(name, argument),
    draw: (argument) => writeTime(name, argument),
  };
}

function named(summary: string): BuiltInVariable {
  return { summary, argument: "NAME", defect: (argument) => (argument === "" ? "needs a name" : undefined) };
}

function number(summary: string, draw: (least: number, most: number) => number): BuiltInVariable {
  const boundsIn = (argument: string): [number, number] => {
    const [, least, most] = /^(-?\d{1,14})[\s,]+(-?\d{1,14})$/.exec(argument || "0 1000") ?? [];
    return [Number(least), Number(most)];
  };
  return {
    summary,
    defect(argument) {
      const [least, most] = boundsIn(argument);
      return least < most ? undefined : "takes two whole numbers, the smaller first: {{$randomInt 1 100}}";
    },
    draw: (argument) => String(draw(...boundsIn(argument))),
  };
}

function characters(summary: string, alphabet: string): BuiltInVariable {
  return {
    summary: `LENGTH random ${summary}`,
    argument: "LENGTH",
    defect: (argument) => (/^[1-9]\d{0,5}$/.test(argument) ? undefined : "needs a length, such as (8)"),
    draw: (length) => Array.from({ length: Number(length) }, () => alphabet[randomInt(alphabet.length)]).join(""),
  };
}

export const BUILT_IN_VARIABLES: Readonly<Record<string, BuiltInVariable>> = {
  $uuid: { summary: "A new random UUID", draw: () => randomUUID() },
  $isoTimestamp: time("$isoTimestamp", "The time now, in UTC, as an xs:dateTime"),
  $timestamp: time("$timestamp", "The time now, in seconds since 1970"),
  $date: time("$date", "Today, in this machine's time zone, as an xs:date"),
  $datetime: time("$datetime", 'The time now, in UTC, as iso8601 (an xs:dateTime), rfc1123 or "YYYY-MM-DD"'),
  $localDatetime: time("$localDatetime", "As $datetime, in this machine's time zone"),
  $randomInt: number("A random whole number from 0 to 999, or from MIN to below MAX", (a, b) => randomInt(a, b)),
  "$random.float": number("A random number from 0 to below 1000, or (MIN, MAX)", (a, b) => a + Math.random() * (b - a)),
  "$random.alphabetic": characters("letters", LETTERS),
  "$random.alphanumeric": characters("letters, digits and underscores", `${LETTERS}0123456789_`),
  "$random.hexadecimal": characters("hexadecimal digits", "0123456789abcdef"),
  "$random.email": {
    summary: "A random address at example.com",
    draw: () => `${randomUUID().slice(0, 8)}@example.com`,
  },
  $env: named("A variable of the process's environment; masked in all output"),
  $dotenv: named("A variable of the nearest .env file; masked in all output"),
  $secret: named("From secret storage in the editor, from the environment on the command line"),
  $shared: named("A variable of the environment $shared, whichever is chosen"),
};

const ALIASES = new Map([
  ["$guid", "$uuid"],
  ["$random.uuid", "$uuid"],
  ["$random.integer", "$randomInt"],
  ["$processEnv", "$env"],
]);

/** With its own name, which may not be the one written. */
export function builtInNamed(written: string): (BuiltInVariable & { readonly name: string }) | undefined {
  const name = ALIASES.get(written) ?? written;
  const known = name.startsWith("$") ? BUILT_IN_VARIABLES[name] : undefined;
  return known && { ...known, name };
}

/** Why a variable that starts with `$` cannot be given a value, whatever the circumstances. */
export function defectOfBuiltIn({ name, argument }: VariableUse): { message: string; nearest?: string } | undefined {
  const known = builtInNamed(name.text);
  if (known) {
    const defect = known.defect ? known.defect(argument) : argument && "takes nothing after its name. Remove the rest";
    const usage = known.argument === "NAME" ? `: {{${name.text} NAME}}` : "";
    return defect ? { message: `${name.text} ${defect}${usage}.` } : undefined;
  }
  if (/^\$(?:auth\.|aad|oidc)/.test(name.text)) {
    return { message: `${name.text} is not a built-in variable. Get the token with "# @auth oauth2".` };
  }
  const names = Object.keys(BUILT_IN_VARIABLES);
  const nearest = nearestName(name.text, names);
  const advice = nearest ? `Did you mean ${nearest}?` : `Those are ${listOf(names, "and")}.`;
  return { message: `${name.text} is not a built-in variable. ${advice}`, nearest };
}

/** Fails where `defectOfBuiltIn` finds one. */
export function builtInFor(use: VariableUse): BuiltInVariable & { readonly name: string } {
  const [known, defect] = [builtInNamed(use.name.text), defectOfBuiltIn(use)];
  if (!known || defect) throw new Failure(defect?.message ?? "");
  return known;
}
