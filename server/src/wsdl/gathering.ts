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
    const shift = before.declarations.length - declarations.length;
    const all: Fact[] = [];
    const each = declarations.map((declaration, index) => {
      const old = before.declarations[index] === declaration ? index : Math.max(0, index + shift);
      const facts = before.declarations[old] === declaration ? before.each[old] : factsOf(declaration);
      if (facts) for (const fact of facts) all.push(fact);
      return facts;
    });
    known.set(module, { declarations, each, all });
    return all;
  };
}
