import type { Contract } from "../../workspace/contract";
import { BUILT_IN_SCHEME } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { rangeOf, sourceOf } from "../../xml/spans";
import { mentionsNamed } from "./contracts";
import { kinOf, recogniserOf } from "./identity";
import { type Component, type Mention, nameOf } from "./mention";

/** The contracts in which a component may be used: the one that it was met in, and all that have its definition. */
export async function contractsUsing(
  workspace: Workspace,
  component: Component,
  own: Contract | undefined,
): Promise<Contract[]> {
  const contracts = new Set(own ? [own] : []);
  for (const uri of new Set(kinOf(component).map(({ document }) => document.uri))) {
    if (uri.startsWith(BUILT_IN_SCHEME)) continue;
    for (const contract of await workspace.contractsWith(uri)) contracts.add(contract);
  }
  return [...contracts];
}

/** A file that several contracts share gives its mentions once for each. */
export function mentionsInContracts(contracts: readonly Contract[], component: Component): Mention[] {
  const modules = contracts.flatMap(({ symbols }) => symbols.modules);
  return modules.flatMap((module) => mentionsNamed(module, nameOf(component))).filter(meaning(component));
}

export function meaning(component: Component): (mention: Mention) => boolean {
  const name = nameOf(component);
  const isIt = recogniserOf(component);
  return (mention) => mention.name === name && isIt(mention.resolve());
}

/** The component as each of the contracts reads it. */
export function counterpartsOf(contracts: readonly Contract[], component: Component): Component[] {
  const definitions = mentionsInContracts(contracts, component).filter(({ defines }) => defines);
  return [...new Set([component, ...definitions.flatMap((mention) => mention.resolve() ?? [])])];
}

/** Each place once, by file and then in reading order. */
export function distinct(mentions: readonly Mention[]): Mention[] {
  const byPlace = new Map(mentions.map((mention) => [placeOf(mention), mention]));
  return [...byPlace].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, mention]) => mention);
}

function placeOf({ localSpan }: Mention): string {
  return `${sourceOf(localSpan).uri} ${String(rangeOf(localSpan).start).padStart(10, "0")}`;
}
