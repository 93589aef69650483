import { isQName } from "../xml/names";
import { resolveName } from "../xml/scopes";
import type { XmlElement } from "../xml/tree";
import { tokensOf } from "../xml/white-space";
import type { Schema, Wildcard } from "./model";
import { tokenOf } from "./syntax";

/** An `xs:any` or `xs:anyAttribute` (XSD 1.1 §3.10.2.2). */
export function readWildcard(node: XmlElement, { targetNamespace, xsd, symbols, chameleon }: Schema): Wildcard {
  const refused = xsd === "1.1" ? tokenOf(node, "notNamespace") : undefined;
  const written = refused ?? tokenOf(node, "namespace") ?? "##any";
  const contents = tokenOf(node, "processContents");
  const process = contents === "lax" || contents === "skip" ? contents : "strict";
  const except = refused !== undefined || written === "##any" || written === "##other";
  const tokens =
    written === "##any" ? [] : written === "##other" ? ["##targetNamespace", "##local"] : tokensOf(written);
  const namespaces = tokens.map((token) =>
    token === "##local" ? "" : token === "##targetNamespace" ? targetNamespace : token,
  );
  const wildcard: Wildcard = { kind: "wildcard", node, namespaces: [...new Set(namespaces)], except, process };
  const names = xsd === "1.1" ? tokensOf(tokenOf(node, "notQName") ?? "") : [];
  if (names.length === 0) return wildcard;
  const kind = node.localName === "any" ? "element" : "attribute";
  return {
    ...wildcard,
    notNames: names
      .flatMap((name) => (isQName(name) && resolveName(node.scope, name)) || [])
      .map((name) => (chameleon && name.namespace === "" ? { ...name, namespace: targetNamespace } : name)),
    notDefined: names.includes("##defined") ? { kind, symbols } : undefined,
    notSiblings: kind === "element" && names.includes("##definedSibling"),
  };
}
