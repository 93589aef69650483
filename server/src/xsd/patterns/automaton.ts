import type { CharacterSet, PatternNode } from "./tree";

/** A pattern as a graph. Repeats are counted, not unrolled, so it is no larger than the pattern. */
export type Step = { readonly id: number } & (
  | { readonly kind: "character"; readonly set: CharacterSet; readonly next: Step }
  | { readonly kind: "fork"; readonly targets: readonly Step[] }
  | { readonly kind: "enter"; readonly min: number; readonly max: number; readonly loop: Loop }
  | { readonly kind: "again"; readonly loop: Loop }
  | { readonly kind: "end" }
);

interface Loop {
  body: Step;
  readonly exit: Step;
}

/** One way to go on. `counts` holds, for each repeat around `step`, the fewest and the most further rounds. */
export interface Thread {
  readonly step: Step;
  readonly counts: readonly number[];
}

export interface Automaton {
  /** Before the first character. Like all that `advance` gives, each waits for a character or is at the end. */
  readonly start: readonly Thread[];
  readonly sets: readonly CharacterSet[];
  /** How many steps it has. */
  readonly size: number;
}

export function automatonOf(root: PatternNode): Automaton {
  const sets = new Set<CharacterSet>();
  let ids = 0;
  const compile = (node: PatternNode, next: Step): Step => {
    switch (node.kind) {
      case "set":
        sets.add(node);
        return { id: ++ids, kind: "character", set: node, next };
      case "sequence":
        return node.items.reduceRight((rest, item) => compile(item, rest), next);
      case "choice":
        return { id: ++ids, kind: "fork", targets: node.branches.map((branch) => compile(branch, next)) };
      case "repeat": {
        const loop: Loop = { body: next, exit: next };
        loop.body = compile(node.body, { id: ++ids, kind: "again", loop });
        // Empty rounds make up any minimum, so they need never be run.
        return { id: ++ids, kind: "enter", min: matchesEmpty(node.body) ? 0 : node.min, max: node.max, loop };
      }
    }
  };
  const step = compile(root, { id: 0, kind: "end" });
  return { start: settle([{ step, counts: [], idle: 0 }]), sets: [...sets], size: ids };
}

/** The threads after one more character, which is in the sets that `takes` accepts. */
export function advance(threads: readonly Thread[], takes: (set: CharacterSet) => boolean): Thread[] {
  const moved: Moving[] = [];
  for (const { step, counts } of threads) {
    if (step.kind === "character" && takes(step.set)) moved.push({ step: step.next, counts, idle: 0 });
  }
  return settle(moved);
}

export function keyOf({ step, counts }: Thread): string {
  return `${step.id}:${counts.join()}`;
}

function matchesEmpty(node: PatternNode): boolean {
  if (node.kind === "sequence") return node.items.every(matchesEmpty);
  if (node.kind === "choice") return node.branches.some(matchesEmpty);
  return node.kind === "repeat" && (node.min === 0 || matchesEmpty(node.body));
}

interface Moving extends Thread {
  /** How many of the innermost repeats have read nothing in their current round. */
  readonly idle: number;
}

/** Follows every move that reads nothing. */
function settle(pending: Moving[]): Thread[] {
  const seen = new Set<string>();
  const waiting = new Map<Step, (readonly number[])[]>();
  const round = (loop: Loop, outer: readonly number[], min: number, max: number, idle: number): void => {
    if (max > 0) pending.push({ step: loop.body, counts: [...outer, Math.max(min - 1, 0), max - 1], idle: idle + 1 });
    if (min === 0) pending.push({ step: loop.exit, counts: outer, idle });
  };
  for (let thread = pending.pop(); thread; thread = pending.pop()) {
    const { step, counts, idle } = thread;
    const key = `${keyOf(thread)}:${idle}`;
    if (seen.has(key)) continue;
    seen.add(key);
    if (step.kind === "fork") {
      for (const target of step.targets) pending.push({ step: target, counts, idle });
    } else if (step.kind === "enter") {
      round(step.loop, counts, step.min, step.max, idle);
    } else if (step.kind === "again") {
      if (idle === 0) round(step.loop, counts.slice(0, -2), counts.at(-2) ?? 0, counts.at(-1) ?? 0, 0);
    } else {
      const others = waiting.get(step);
      if (others) addCounts(others, counts);
      else waiting.set(step, [counts]);
    }
  }
  const threads: Thread[] = [];
  for (const [step, all] of waiting) for (const counts of all) threads.push({ step, counts });
  return threads;
}

/** Joining is only a saving, so its own cost is bounded by looking no further back than this. */
const JOIN_WINDOW = 32;

/** Keeps the threads at one step few: without this, nested counts would multiply. */
function addCounts(others: (readonly number[])[], counts: readonly number[]): void {
  let added = counts;
  for (let index = others.length - 1, stop = Math.max(0, index - JOIN_WINDOW); index >= stop; index--) {
    const joined = join(others[index] ?? [], added);
    if (!joined) continue;
    others.splice(index, 1);
    added = joined;
  }
  others.push(added);
}

/** Counts that allow exactly what `a` and `b` allow together, if there are such. */
function join(a: readonly number[], b: readonly number[]): readonly number[] | undefined {
  let aCovers = true;
  let bCovers = true;
  let differences = 0;
  let touching = false;
  for (let index = 0; index < a.length; index += 2) {
    const aMin = a[index] as number;
    const aMax = a[index + 1] as number;
    const bMin = b[index] as number;
    const bMax = b[index + 1] as number;
    if (aMin === bMin && aMax === bMax) continue;
    differences++;
    aCovers &&= aMin <= bMin && aMax >= bMax;
    bCovers &&= bMin <= aMin && bMax >= aMax;
    touching = aMin <= bMax + 1 && bMin <= aMax + 1;
  }
  if (aCovers) return a;
  if (bCovers) return b;
  if (differences > 1 || !touching) return undefined;
  return a.map((count, index) => (index % 2 === 0 ? Math.min : Math.max)(count, b[index] as number));
}
