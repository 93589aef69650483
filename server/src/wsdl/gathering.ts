// Collects something from each of a module's declarations, and after an edit only from the new ones.

import { sharedEnds } from "../base/lists";
import type { Declaration, Module } from "../symbols/model";

interface Gathered<Fact> {
  readonly declarations: readonly Declaration[];
  readonly each: readonly (readonly Fact[] | undefined)[];
  readonly all: readonly Fact[];
}

/**
 * For passes over a whole module that run after every edit: collects what `factsOf` finds in each declaration,
 * and asks again only about the declarations that an edit has replaced. So `factsOf` may not look up any name.
 */
export function gathering<Fact>(
  factsOf: (declaration: Declaration) => readonly Fact[] | undefined,
): (module: Module) => readonly Fact[] {
  const known = new WeakMap<Module, Gathered<Fact>>();
  return (module) => {
    const { declarations } = module;
    const before = known.get(module) ?? { declarations: [], each: [], all: [] };
    if (before.declarations === declarations) return before.all;
    // An edit leaves a run at the start in its place, and shifts a run at the end.
    const { head, tail } = sharedEnds(before.declarations, declarations);
    const between = declarations.slice(head, declarations.length - tail).map(factsOf);
    const each = before.each.slice(0, head).concat(between, before.each.slice(before.each.length - tail));
    const all: Fact[] = [];
    for (let index = 0; index < each.length; index++) each[index]?.forEach((fact) => all.push(fact));
    known.set(module, { declarations, each, all });
    return all;
  };
}
