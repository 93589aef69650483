import type { Wildcard } from "./model";

export const ANY_LAX: Wildcard = { kind: "wildcard", node: undefined, namespaces: [], except: true, process: "lax" };

export function allowsNamespace(wildcard: Wildcard, namespace: string): boolean {
  return wildcard.namespaces.includes(namespace) !== wildcard.except;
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
  return { ...a, except, namespaces };
}

/** Whether `outer` allows every namespace that `inner` does. */
export function wildcardIncludes(outer: Wildcard, inner: Wildcard): boolean {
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
