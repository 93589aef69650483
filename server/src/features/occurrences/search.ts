import { rangeOf, sourceOf } from "../../base/spans";
import type { Contract } from "../../workspace/contract";
import { BUILT_IN_SCHEME } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { occurrencesNamed } from "./contracts";
import { kinOf, recogniserOf } from "./identity";
import { type Component, nameOf, type Occurrence } from "./occurrence";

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

/** A file that several contracts share gives its occurrences once for each. */
export function occurrencesInContracts(contracts: readonly Contract[], component: Component): Occurrence[] {
  const modules = contracts.flatMap(({ symbols }) => symbols.modules);
  return modules.flatMap((module) => occurrencesNamed(module, nameOf(component))).filter(meaning(component));
}

export function meaning(component: Component): (occurrence: Occurrence) => boolean {
  const name = nameOf(component);
  const isIt = recogniserOf(component);
  return (occurrence) => occurrence.name === name && isIt(occurrence.resolve());
}

/** The component as each of the contracts reads it. */
export function counterpartsOf(contracts: readonly Contract[], component: Component): Component[] {
  const definitions = occurrencesInContracts(contracts, component).filter(({ defines }) => defines);
  return [...new Set([component, ...definitions.flatMap((occurrence) => occurrence.resolve() ?? [])])];
}

/** Each place once, by file and then in reading order. */
export function distinct(occurrences: readonly Occurrence[]): Occurrence[] {
  const byPlace = new Map(occurrences.map((occurrence) => [placeOf(occurrence), occurrence]));
  return [...byPlace].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, occurrence]) => occurrence);
}

function placeOf({ localSpan }: Occurrence): string {
  return `${sourceOf(localSpan).uri} ${String(rangeOf(localSpan).start).padStart(10, "0")}`;
}
