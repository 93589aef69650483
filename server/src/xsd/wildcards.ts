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
