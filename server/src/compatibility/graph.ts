// All pairs of elements and of types that the messages of both sides reach. Each pair is compared once.
import type { Steps } from "../base/steps";
import type { Context } from "./context";
import { compareElements } from "./elements";
import type { Both, Difference, Example, Side, Slot, Subject } from "./model";
import { compareTypes } from "./types";

export interface Pair<Root> {
  readonly subject: Subject;
  /** The messages that start here. */
  readonly roots: Root[];
  readonly parents: Step<Root>[];
}

/** How a pair leads to one inside it. */
export interface Step<Root> {
  readonly pair: Pair<Root>;
  readonly way: (side: Side) => Example | undefined;
}

/** A place where a difference shows. */
export interface Site<Root> {
  readonly pair: Pair<Root>;
  readonly difference: Difference;
}

/** The shortest way from a message to a site. */
export interface Route<Root> {
  readonly root: Root;
  readonly site: Site<Root>;
  readonly steps: () => Step<Root>[];
}

export class Graph<Root> {
  readonly sites: Site<Root>[] = [];
  private readonly pairs = new Map<object, Map<object, Pair<Root>>>();
  private readonly all: Pair<Root>[] = [];

  constructor(readonly context: Context) {}

  addRoot(slots: Both<Slot>, root: Root): Pair<Root> {
    const pair = this.pairOf({ kind: "elements", slots });
    pair.roots.push(root);
    return pair;
  }

  *explore(): Steps<void> {
    for (const [index, pair] of this.all.entries()) {
      const { subject } = pair;
      const { differences, next } =
        subject.kind === "elements"
          ? compareElements(subject.slots, this.context)
          : compareTypes(subject.types, this.context);
      for (const difference of differences) this.sites.push({ pair, difference });
      for (const { subject: inner, way } of next) this.pairOf(inner).parents.push({ pair, way });
      if (index % 64 === 0) yield;
    }
  }

  private pairOf(subject: Subject): Pair<Root> {
    const keyOn = (side: Side): object =>
      subject.kind === "types" ? subject.types[side] : (subject.slots[side].declaration ?? subject.slots[side]);
    const partners = this.pairs.get(keyOn("old")) ?? new Map<object, Pair<Root>>();
    this.pairs.set(keyOn("old"), partners);
    let pair = partners.get(keyOn("new"));
    if (pair) return pair;
    partners.set(keyOn("new"), (pair = { subject, roots: [], parents: [] }));
    this.all.push(pair);
    return pair;
  }
}

/** A route from each message that reaches one of the sites, the shortest first. */
export function routesTo<Root>(sites: readonly Site<Root>[]): Route<Root>[] {
  interface Visit {
    readonly site: Site<Root>;
    readonly down?: { readonly step: Step<Root>; readonly visit: Visit };
  }
  const visits = new Map<Pair<Root>, Visit>();
  for (const site of sites) if (!visits.has(site.pair)) visits.set(site.pair, { site });
  const routes: Route<Root>[] = [];
  for (const [pair, visit] of visits) {
    const { site } = visit;
    for (const step of pair.parents) if (!visits.has(step.pair)) visits.set(step.pair, { site, down: { step, visit } });
    const steps = (): Step<Root>[] => {
      const found: Step<Root>[] = [];
      for (let { down } = visit; down; down = down.visit.down) found.push(down.step);
      return found;
    };
    for (const root of pair.roots) routes.push({ root, site, steps });
  }
  return routes;
}
