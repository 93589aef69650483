// Whether a new name is taken already.

import { positionAt } from "../../base/lines";
import { withArticle } from "../../base/wording";
import { KIND_NAMES } from "../../symbols/kinds";
import type { Declaration } from "../../symbols/model";
import type { Contract } from "../../workspace/contract";
import { fileNameOf } from "../../workspace/uris";
import type { XmlElement } from "../../xml/tree";
import { occurrencesOf } from "./contracts";
import { recogniserOf } from "./identity";
import { type Local, localsHeldBy, ownersIn } from "./locals";
import { type Component, symbolKindOf } from "./occurrence";
import { counterpartsOf } from "./search";

/** A sentence on what already has the name, where the component could not have it too. */
export function clashOf(component: Component, newName: string, contracts: readonly Contract[]): string | undefined {
  const declarations = contracts.flatMap(({ symbols }) => [...symbols.declarations()]);
  const kind = symbolKindOf(component);
  const rival =
    counterpartsOf(contracts, component).flatMap((one) => globalRivalOf(one, newName) ?? [])[0] ??
    (component.kind === "element" || component.kind === "attribute"
      ? neighbourNamed(component, newName, declarations)
      : kind
        ? undefined
        : memberNamed(component, newName, declarations));
  if (!rival) return undefined;
  const place = `${fileNameOf(rival.document.uri)}:${positionAt(rival.document, rival.start).line + 1}`;
  return `There is already ${withArticle(kind ? KIND_NAMES[kind] : rival.localName)} "${newName}", at ${place}.`;
}

function globalRivalOf(component: Component, localName: string): XmlElement | undefined {
  const kind = symbolKindOf(component);
  const module = "schema" in component ? component.schema : "wsdl" in component ? component.wsdl : undefined;
  return kind && module?.symbols.lookup(kind, { namespace: module.targetNamespace, localName })?.node;
}

/** Any type that holds the element or attribute counts, also by inheritance or through a group. */
function neighbourNamed(local: Local, newName: string, declarations: readonly Declaration[]): XmlElement | undefined {
  const isIt = recogniserOf(local);
  for (const owner of declarations.flatMap(ownersIn)) {
    const held = localsHeldBy(owner);
    const own = held.find(isIt);
    const rival = held.find(
      ({ kind, name }) => name.localName === newName && kind === own?.kind && name.namespace === own.name.namespace,
    );
    if (rival) return rival.node;
  }
  return undefined;
}

/** WSDL 1.1 §2.3 to §2.6: where the name of each kind of member has to be unique. */
function memberNamed(member: Component, newName: string, declarations: readonly Declaration[]): XmlElement | undefined {
  const scopeOf = ({ kind, node }: Component): XmlElement | undefined =>
    kind === "port" || kind === "input" || kind === "output" ? node?.parent?.parent : node?.parent;
  const sortOf = ({ kind }: Component): string => (kind === "output" ? "input" : kind);
  return declarations
    .filter(({ node }) => node.document === member.node?.document)
    .flatMap((declaration) => occurrencesOf(declaration).filter(({ defines, name }) => defines && name === newName))
    .map((occurrence) => occurrence.resolve())
    .find((other) => other && sortOf(other) === sortOf(member) && scopeOf(other) === scopeOf(member))?.node;
}
