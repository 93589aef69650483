import { type QName, splitName } from "./names";
import { customaryPrefix, NS } from "./namespaces";
import type { Scope } from "./tree";
import { trimSpace } from "./white-space";

export const ROOT_SCOPE: Scope = { parent: undefined, namespaces: new Map([["xml", NS.xml]]), declarations: [] };

/** The namespace that a prefix stands for. The empty prefix is always bound, to "" if to nothing else. */
export function namespaceOf(scope: Scope, prefix: string): string | undefined {
  for (let current: Scope | undefined = scope; current; current = current.parent) {
    const namespace = current.namespaces.get(prefix);
    if (namespace !== undefined) return namespace === "" && prefix !== "" ? undefined : namespace;
  }
  return prefix === "" ? "" : undefined;
}

/** Every prefix in force, the innermost first. */
export function namespacesInScope(scope: Scope): Map<string, string> {
  const all = new Map<string, string>();
  for (let current: Scope | undefined = scope; current; current = current.parent) {
    for (const [prefix, namespace] of current.namespaces) if (!all.has(prefix)) all.set(prefix, namespace);
  }
  return all;
}

/** A prefix for the namespace; "" only where it is the default one and has no other. */
export function prefixOf(scope: Scope, namespace: string): string | undefined {
  if (namespace !== "") {
    for (const [prefix, bound] of namespacesInScope(scope)) if (bound === namespace && prefix !== "") return prefix;
  }
  return namespaceOf(scope, "") === namespace ? "" : undefined;
}

/** Reads a QName that is written in a value. Undefined where its prefix is not declared. */
export function resolveName(scope: Scope, written: string): QName | undefined {
  const { prefix, localName } = splitName(trimSpace(written));
  const namespace = namespaceOf(scope, prefix);
  return namespace === undefined ? undefined : { namespace, localName };
}

/** How to write a name in this scope. Undefined where its namespace has no prefix there. */
export function writtenName(scope: Scope, name: QName): string | undefined {
  const prefix = prefixOf(scope, name.namespace);
  if (prefix === undefined) return undefined;
  return prefix === "" ? name.localName : `${prefix}:${name.localName}`;
}

export function undeclaredPrefixMessage(prefix: string): string {
  const known = Object.values(NS).find(
    (namespace) => customaryPrefix(namespace) === (prefix === "xsd" ? "xs" : prefix),
  );
  return `The prefix "${prefix}" is not declared. Add xmlns:${prefix}="${known ?? "…"}" to this element or to the root.`;
}
