import type { Scope } from "../../xml/tree";
import { type Atom, type Datatype, involves, type Value } from "./datatype";
import { explain, type ValueDefect } from "./explain";
import { readValue } from "./read";

export { valueKey } from "./compare";
export { type Atom, qnameOf, type Value } from "./datatype";
export { enumeratedTexts, type ValueDefect } from "./explain";

export type ValueResult = { readonly ok: true; readonly value: Value } | ValueDefect;

/** Reads a text as it stands in a document: the type's white space rule is applied here. */
export function parseValue(datatype: Datatype, text: string, scope: Scope): ValueResult {
  const value = readValue(datatype, text, scope);
  return value.kind === "violation" ? explain(value, text, scope) : { ok: true, value };
}

/** The value, without the cost of a message where there is none. */
export function tryValue(datatype: Datatype, text: string, scope: Scope): Value | undefined {
  const value = readValue(datatype, text, scope);
  return value.kind === "violation" ? undefined : value;
}

export function atomsOf(value: Value): readonly Atom[] {
  return value.kind === "list" ? value.items : [value];
}

/** The types whose values define or refer to something outside themselves. */
export type Role = "ID" | "IDREF" | "ENTITY" | "NOTATION";

/** Of an atomic type, such as the `datatype` of each of `atomsOf(value)`. */
export function roleOf({ builtin }: Datatype): Role | undefined {
  return builtin === "ID" || builtin === "IDREF" || builtin === "ENTITY" || builtin === "NOTATION"
    ? builtin
    : undefined;
}

/** Whether a value of the type can hold an atom with this role, through lists and unions. */
export function mayHaveRole(datatype: Datatype, role: Role): boolean {
  return involves(datatype, (part) => part.builtin === role);
}
