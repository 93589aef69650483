// XPath 2.0's atomic values, and the casts between them (Functions and Operators §17).

import { quoted } from "../../base/wording";
import { type QName, splitName } from "../../xml/names";
import { ROOT_SCOPE } from "../../xml/scopes";
import type { Scope } from "../../xml/tree";
import { builtinType, knownDatatype } from "../datatypes/builtins";
import { type Atom, inVersion } from "../datatypes/datatype";
import type { Duration } from "../datatypes/duration";
import { isMomentPrimitive, type Moment } from "../datatypes/moment";
import { readValue } from "../datatypes/read";
import { type Decimal, decimalOf, decimalOfNumber, decimalText, divideWhole, toNumber, whole } from "./decimals";
import { fail } from "./errors";
import { fieldsOf, type Period, periodText, type Time, timeFrom, timeOf, timeText } from "./times";

interface Of<Kind, Value> {
  readonly kind: Kind;
  /** The local name of its nearest built-in type. */
  readonly type: string;
  readonly value: Value;
}

export type Numeric = Of<"decimal", Decimal> | Of<"float", number> | Of<"double", number>;
export type Atomic =
  | Numeric
  /** Also `xs:anyURI`, which stands for a string wherever one is wanted. */
  | Of<"string", string>
  | Of<"untyped", string>
  /** In its canonical spelling. */
  | Of<"binary", string>
  | Of<"boolean", boolean>
  | Of<"duration", Period>
  | Of<"time", Time>
  | Of<"name", QName & { readonly prefix: string }>;

export const TRUE: Atomic = { kind: "boolean", type: "boolean", value: true };
export const FALSE: Atomic = { kind: "boolean", type: "boolean", value: false };

export function stringValue(value: string, type = "string"): Atomic {
  return { kind: "string", type, value };
}

export function untyped(value: string): Atomic {
  return { kind: "untyped", type: "untypedAtomic", value };
}

export function integer(value: number | bigint): Numeric {
  return { kind: "decimal", type: "integer", value: whole(value) };
}

export function decimal(value: Decimal, type = "decimal"): Numeric {
  return { kind: "decimal", type, value };
}

export function floating(value: number, kind: "float" | "double" = "double"): Numeric {
  return { kind, type: kind, value: kind === "float" ? Math.fround(value) : value };
}

export function timeValue(value: Time): Atomic {
  return { kind: "time", type: value.primitive, value };
}

export function dayTime(seconds: Decimal): Atomic {
  return { kind: "duration", type: "dayTimeDuration", value: { months: 0n, seconds } };
}

export function yearMonth(months: bigint): Atomic {
  return { kind: "duration", type: "yearMonthDuration", value: { months, seconds: whole(0) } };
}

export function isNumeric(value: Atomic): value is Numeric {
  return value.kind === "decimal" || value.kind === "double" || value.kind === "float";
}

export function isInteger(value: Atomic): boolean {
  return value.kind === "decimal" && value.type !== "decimal";
}

export function numberOf(value: Numeric): number {
  return value.kind === "decimal" ? toNumber(value.value) : value.value;
}

export function atomicOf({ datatype: { primitive, builtin: type }, data, text }: Atom): Atomic {
  switch (primitive) {
    case "decimal":
      return { kind: "decimal", type, value: decimalOf(data as string) };
    case "string":
    case "anyURI":
      return { kind: "string", type, value: text };
    case "anySimpleType":
      return untyped(text);
    case "boolean":
      return data === "true" ? TRUE : FALSE;
    case "float":
    case "double":
      return floating(data as number, primitive);
    case "duration": {
      const { months, seconds } = data as Duration;
      return { kind: "duration", type, value: { months, seconds: decimalOf(seconds) } };
    }
    case "hexBinary":
    case "base64Binary":
      return { kind: "binary", type, value: data as string };
    case "QName":
    case "NOTATION":
      return { kind: "name", type, value: { ...(data as QName), prefix: splitName(text).prefix } };
    default:
      return { kind: "time", type, value: timeOf(primitive, data as Moment, text) };
  }
}

/** Whether a name in XSD's namespace is that of an atomic type. */
export function isAtomicType(name: string): boolean {
  if (name === "untypedAtomic") return true;
  const type = builtinType(name);
  return type !== undefined && !type.itemType && name !== "anySimpleType" && name !== "error";
}

export function isOfType(own: string, wanted: string): boolean {
  if (wanted === "anyAtomicType") return isAtomicType(own);
  let type: string | undefined = own === "untypedAtomic" && wanted !== own ? "anySimpleType" : own;
  while (type !== undefined && type !== wanted) type = builtinType(type)?.base;
  return type !== undefined;
}

export function textOf(atomic: Atomic): string {
  switch (atomic.kind) {
    case "decimal":
      return decimalText(atomic.value);
    case "float":
    case "double":
      return floatingText(atomic.value, atomic.kind);
    case "duration":
      return periodText(atomic.value, atomic.type);
    case "time":
      return timeText(atomic.value);
    case "name":
      return (atomic.value.prefix && `${atomic.value.prefix}:`) + atomic.value.localName;
    default:
      return String(atomic.value);
  }
}

function floatingText(exact: number, kind: "float" | "double"): string {
  if (!Number.isFinite(exact)) return Number.isNaN(exact) ? "NaN" : exact > 0 ? "INF" : "-INF";
  if (exact === 0) return Object.is(exact, -0) ? "-0" : "0";
  const value = kind === "float" ? shortest(exact) : exact;
  if (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e6) return String(value);
  return value
    .toExponential()
    .replace(/^(-?\d)e/, "$1.0e")
    .replace(/e\+?/, "E");
}

/** The double with the fewest digits that rounds to this float. */
function shortest(float: number): number {
  let digits = 1;
  while (digits < 9 && Math.fround(Number(float.toPrecision(digits))) !== float) digits++;
  return Number(float.toPrecision(digits));
}

/** As in "it compares xs:date with …". */
export function describeAtomic(value: Atomic): string {
  return `the xs:${value.type} ${quoted(textOf(value), 40)}`;
}

/** `scope` gives the prefixes of a literal that is cast to `xs:QName`. */
export function cast(value: Atomic, type: string, scope: Scope = ROOT_SCOPE): Atomic {
  if (value.type === type) return value;
  if (type === "untypedAtomic") return untyped(textOf(value));
  if (type === "string") return stringValue(textOf(value));
  const datatype = inVersion(knownDatatype(type), "1.1");
  const { primitive } = datatype;
  if ((primitive === "float" || primitive === "double") && isNumeric(value))
    return floating(numberOf(value), primitive);
  const isText = value.kind === "untyped" || (value.kind === "string" && value.type !== "anyURI");
  const text = isText || primitive === "string" ? textOf(value) : respelt(value, primitive, type);
  const read = text === undefined ? undefined : readValue(datatype, text, scope);
  return read?.kind === "atom" ? atomicOf(read) : fail(`${describeAtomic(value)} cannot be cast to xs:${type}`);
}

/** The value as the other type spells it. Undefined where there is no such cast. */
function respelt(value: Atomic, primitive: string, type: string): string | undefined {
  switch (value.kind) {
    case "boolean":
      return primitive === "decimal" || primitive === "float" || primitive === "double"
        ? String(Number(value.value))
        : undefined;
    case "decimal":
    case "float":
    case "double": {
      if (primitive === "boolean") return String(value.kind === "decimal" ? value.value.units !== 0n : !!value.value);
      if (primitive !== "decimal" || (value.kind !== "decimal" && !Number.isFinite(value.value))) return undefined;
      const exact =
        value.kind === "decimal"
          ? value.value
          : decimalOfNumber(value.kind === "float" ? shortest(value.value) : value.value);
      return decimalText(type === "decimal" ? exact : divideWhole(exact, whole(1)));
    }
    case "duration": {
      const months = type === "dayTimeDuration" ? 0n : value.value.months;
      const seconds = type === "yearMonthDuration" ? whole(0) : value.value.seconds;
      return primitive === "duration" ? periodText({ months, seconds }, type) : undefined;
    }
    case "time": {
      const from = value.value.primitive;
      const hasFields = from === "dateTime" || (from === "date" && primitive !== "time");
      if (!hasFields || !isMomentPrimitive(primitive)) return undefined;
      return timeText(timeFrom(primitive, fieldsOf(value.value), value.value.zone));
    }
    case "binary":
      if (primitive === "hexBinary") return Buffer.from(value.value, "base64").toString("hex");
      return primitive === "base64Binary" ? Buffer.from(value.value, "hex").toString("base64") : undefined;
    default:
      return undefined;
  }
}
