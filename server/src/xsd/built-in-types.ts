import { NS } from "../xml/namespaces";
import { BUILTIN_TYPES } from "./datatypes/builtins";
import type { BuiltInType } from "./model";

function builtIn(localName: string): BuiltInType {
  return { kind: "builtInType", name: { namespace: NS.xs, localName }, node: undefined };
}

export const ANY_TYPE = builtIn("anyType");

/** By local name. */
export const BUILT_IN_TYPES: ReadonlyMap<string, BuiltInType> = new Map([
  ["anyType", ANY_TYPE],
  ...BUILTIN_TYPES.map(({ name }) => [name, builtIn(name)] as const),
]);

export const ANY_SIMPLE_TYPE = BUILT_IN_TYPES.get("anySimpleType") as BuiltInType;
export const ANY_ATOMIC_TYPE = BUILT_IN_TYPES.get("anyAtomicType") as BuiltInType;
export const ERROR_TYPE = BUILT_IN_TYPES.get("error") as BuiltInType;
