import { nearestName } from "../base/nearest";
import { listOf, quoted } from "../base/wording";
import {
  type CipherName,
  type DigestName,
  type KeyIdentifierName,
  type KeyTransportName,
  type SignatureName,
  SIGNATURES,
} from "./algorithms";
import { type ArgumentDescription, SECURITY_STEPS, usageOf } from "./directive-table";
import { readParts } from "./parts";
import type { SecurityStep } from "./steps";

export type DirectiveReading =
  | { readonly kind: "step"; readonly step: SecurityStep }
  /** `index` is that of the wrong word, or the number of words where one is missing. */
  | { readonly kind: "complaint"; readonly index: number; readonly message: string; readonly replacement?: string }
  /** Nothing is wrong so far, but a `{{variable}}` stands where the meaning depends on it. */
  | { readonly kind: "unchecked" };

export interface SecurityWord {
  readonly index: number;
  /** Undefined for a word that the step does not take. */
  readonly argument: ArgumentDescription | undefined;
  /** The word without its `name=`. */
  readonly value: string;
}

type Kind = SecurityStep["kind"];

const VARIABLE = /\{\{.*\}\}/s;

/** Reads the words after `@wss`. No complaint repeats a word that might be part of a password. */
export function readSecurityDirective(args: readonly string[]): DirectiveReading {
  const [kind = ""] = args;
  if (VARIABLE.test(kind)) return { kind: "unchecked" };
  if (!isKind(kind)) {
    const kinds = Object.keys(SECURITY_STEPS);
    return complaint(0, `@wss needs a step: ${listOf(kinds)}.`, nearestName(kind, kinds));
  }

  const values = new Map<string, string>();
  let unchecked = false;
  let anyOption = false;
  for (const { index, argument, value } of securityWords(args)) {
    const variable = VARIABLE.test(argument ? value : (value.split("=")[0] ?? ""));
    if (!argument && !variable) return unknownWord(kind, index, value);
    if (!argument) {
      unchecked = anyOption = true;
      continue;
    }
    if (values.has(argument.name)) return complaint(index, `${label(argument)} is given twice. Keep one.`);
    values.set(argument.name, value);
    if (variable) unchecked ||= ["choice", "parts", "seconds"].includes(argument.type);
    const wrong = variable ? undefined : checkValue(argument, value, index);
    if (wrong) return wrong;
  }
  for (const argument of SECURITY_STEPS[kind].arguments) {
    if (values.has(argument.name)) continue;
    if (argument.default) values.set(argument.name, argument.default);
    if (argument.required && !anyOption) {
      return complaint(args.length, `@wss ${kind} needs ${label(argument)}. ${argument.summary}.`);
    }
  }
  return unchecked ? { kind: "unchecked" } : { kind: "step", step: stepOf(kind, values) };
}

/** What each word after the step's name is, so that secrets and paths can be found even in a wrong directive. */
export function securityWords([kind = "", ...words]: readonly string[]): SecurityWord[] {
  if (!isKind(kind)) return [];
  const described = SECURITY_STEPS[kind].arguments;
  const places = described.filter(({ form }) => form === "positional");
  return words.map((word, at) => {
    const index = at + 1;
    const place = places[at];
    // A name or a password may look like anything, even like an option.
    if (place && place.type !== "seconds") return { index, argument: place, value: word };
    const named = described.find(({ name, form }) =>
      form === "flag" ? word === name : form === "option" && word.startsWith(`${name}=`),
    );
    if (named) return { index, argument: named, value: word.slice(named.name.length + 1) };
    return { index, argument: word.includes("=") ? undefined : place, value: word };
  });
}

function isKind(word: string): word is Kind {
  return Object.hasOwn(SECURITY_STEPS, word);
}

function label({ name, form }: ArgumentDescription): string {
  return form === "option" ? `${name}=` : name;
}

function complaint(index: number, message: string, replacement?: string): DirectiveReading {
  return { kind: "complaint", index, message, replacement };
}

function unknownWord(kind: Kind, index: number, word: string): DirectiveReading {
  const named = SECURITY_STEPS[kind].arguments.filter(({ form }) => form !== "positional");
  const [written = ""] = /^[^=]*=?/.exec(word) ?? [];
  const nearest = nearestName(written, named.map(label));
  if (nearest === undefined) {
    return complaint(index, `Expected ${usageOf(kind)}. A value with spaces goes in double quotes.`);
  }
  const keepsValue = nearest.endsWith("=") && !/password/.test(nearest);
  const replacement = keepsValue ? nearest + word.slice(written.length) : nearest === "digest" ? nearest : undefined;
  return complaint(index, `@wss ${kind} has no such option. Did you mean ${nearest}?`, replacement);
}

function checkValue(argument: ArgumentDescription, value: string, index: number): DirectiveReading | undefined {
  const name = label(argument);
  if (argument.type === "seconds" && !/^\d{1,9}$/.test(value)) {
    return complaint(index, `${name} must be a whole number of seconds, not ${quoted(value)}.`);
  }
  if (argument.type === "path" && value === "") return complaint(index, `${name} needs the path of a file.`);
  if (argument.type === "parts") {
    const parts = readParts(value);
    if (typeof parts === "string") return complaint(index, parts);
  }
  const choices = Object.keys(argument.values ?? {});
  if (argument.type !== "choice" || choices.includes(value)) return undefined;
  const nearest = nearestName(value, choices);
  return complaint(index, `${name} takes ${listOf(choices)}, not ${quoted(value)}.`, nearest && name + nearest);
}

/** The values have been checked against the table, and its defaults added. */
function stepOf(kind: Kind, values: ReadonlyMap<string, string>): SecurityStep {
  const text = (name: string): string => values.get(name) ?? "";
  const on = (name: string, usual = false): boolean => (values.has(name) ? text(name) === "on" : usual);
  const read = readParts(text("parts"));
  const parts = typeof read === "string" ? [] : read;
  const [password, alias] = [values.get("password"), values.get("alias")];
  const key = { key: text("key"), password, alias, keyPassword: values.get("keypassword") };
  const keyIdentifier = text("keyid") as KeyIdentifierName;
  switch (kind) {
    case "header":
      return { kind, actor: text("actor") || undefined, mustUnderstand: on("mustunderstand") };
    case "username": {
      const digest = values.has("digest");
      const switches = { digest, nonce: on("nonce", digest), created: on("created", digest) };
      return { kind, user: text("USER"), password: values.get("PASSWORD"), ...switches };
    }
    case "timestamp":
      return { kind, seconds: Number(text("SECONDS")), milliseconds: on("milliseconds") };
    case "sign": {
      const signature = text("signature") as SignatureName;
      const digest = (values.get("digest") as DigestName | undefined) ?? SIGNATURES[signature].hash;
      const prefixes = text("prefixes").match(/[^\s,]+/g) ?? [];
      return { kind, ...key, cert: values.get("cert"), signature, digest, keyIdentifier, parts, prefixes };
    }
    case "encrypt": {
      const algorithms = { cipher: text("cipher") as CipherName, transport: text("transport") as KeyTransportName };
      return { kind, cert: text("cert"), password, alias, ...algorithms, keyIdentifier, parts };
    }
    case "verify":
      return {
        kind,
        trust: text("trust"),
        password,
        parts,
        skew: values.has("skew") ? Number(text("skew")) : undefined,
      };
    case "decrypt":
      return { kind, ...key };
  }
}
