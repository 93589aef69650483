import { type QName, sameName } from "../xml/names";
import type { Wildcard } from "./model";

export const ANY_LAX: Wildcard = { kind: "wildcard", node: undefined, namespaces: [], except: true, process: "lax" };

export function allowsNamespace(wildcard: Wildcard, namespace: string): boolean {
  return wildcard.namespaces.includes(namespace) !== wildcard.except;
}

/** As `allowsNamespace`, and minding XSD 1.1's `notQName`. */
export function allowsName(wildcard: Wildcard, name: QName): boolean {
  return isListed(wildcard, name) && !(wildcard.notDefined && isDefined(wildcard.notDefined, name));
}

function isListed(wildcard: Wildcard, name: QName): boolean {
  return allowsNamespace(wildcard, name.namespace) && !wildcard.notNames?.some((other) => sameName(other, name));
}

/** A built-in vocabulary is part of the schema only where that imports it. */
function isDefined({ kind, symbols }: NonNullable<Wildcard["notDefined"]>, name: QName): boolean {
  if (symbols.definitionsOf(kind, name).length > 0) return true;
  return (
    symbols.modules.some(({ links }) => links.some(({ namespace }) => namespace?.value === name.namespace)) &&
    symbols.lookup(kind, name) !== undefined
  );
}

/** What both allow, processed as the first says (XSD 1.0 §3.10.6). */
export function wildcardIntersection(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, (inA, inB) => inA && inB);
}

/** What either allows, processed as the first says. */
export function wildcardUnion(a: Wildcard, b: Wildcard): Wildcard {
  return combine(a, b, (inA, inB) => inA || inB);
}

function combine(a: Wildcard, b: Wildcard, allowed: (inA: boolean, inB: boolean) => boolean): Wildcard {
  const except = allowed(a.except, b.except);
  const namespaces = [...new Set([...a.namespaces, ...b.namespaces])].filter(
    (namespace) => allowed(allowsNamespace(a, namespace), allowsNamespace(b, namespace)) !== except,
  );
  if (!a.notNames && !b.notNames) return { ...a, except, namespaces };
  const names = [...(a.notNames ?? []), ...(b.notNames ?? [])];
  return {
    ...a,
    except,
    namespaces,
    notNames: names.filter((name) => !allowed(isListed(a, name), isListed(b, name))),
    notDefined: allowed(!a.notDefined, !b.notDefined) ? undefined : (a.notDefined ?? b.notDefined),
    notSiblings: !allowed(!a.notSiblings, !b.notSiblings),
  };
}

/** Whether `outer` allows every name that `inner` does. */
export function wildcardIncludes(outer: Wildcard, inner: Wildcard): boolean {
  if ((outer.notDefined && !inner.notDefined) || outer.notNames?.some((name) => isListed(inner, name))) return false;
  return isEmpty(combine(inner, outer, (inInner, inOuter) => inInner && !inOuter));
}

export function wildcardsOverlap(a: Wildcard, b: Wildcard): boolean {
  return !isEmpty(wildcardIntersection(a, b));
}

function isEmpty({ except, namespaces }: Wildcard): boolean {
  return !except && namespaces.length === 0;
}

/** XSD 1.0 can exclude no namespace, and with it one namespace more. */
export function isExpressible({ except, namespaces }: Wildcard): boolean {
  return !except || namespaces.length === 0 || (namespaces.includes("") && namespaces.length <= 2);
}

const STRENGTH = ["skip", "lax", "strict"];

export function isWeaker(a: Wildcard, b: Wildcard): boolean {
  return STRENGTH.indexOf(a.process) < STRENGTH.indexOf(b.process);
}
