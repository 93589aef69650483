// A content model as a regular expression over symbols, which stand for the same child on both sides.

export type Shape = { readonly min: number; readonly max: number } & (
  | { readonly kind: "symbol"; readonly symbol: string }
  | { readonly kind: "sequence" | "choice" | "all"; readonly items: readonly Shape[] }
);

export interface Count {
  readonly min: number;
  readonly max: number;
}

export const EMPTY: Shape = { kind: "sequence", items: [], min: 1, max: 1 };
export const NEVER: Count = { min: 0, max: 0 };

export function symbolShape(symbol: string): Shape {
  return { kind: "symbol", symbol, min: 1, max: 1 };
}

/** Leaves out the groups that mean nothing. */
export function groupShape(kind: "sequence" | "choice" | "all", given: readonly Shape[], { min, max }: Count): Shape {
  const items = given.flatMap((item) => {
    if (item.kind === kind && kind !== "all" && item.min === 1 && item.max === 1) return item.items;
    return item === EMPTY && kind !== "choice" ? [] : [item];
  });
  const [only, second] = items;
  if (kind === "choice" ? (only ? items.every((item) => item === EMPTY) : min === 0) : !only) return EMPTY;
  if (only && !second && (only.min <= 1 || (min === 1 && max === 1)))
    return { ...only, min: only.min * min, max: only.max * max };
  // Where a round may be empty, the least number of rounds means nothing.
  return { kind, items, min: mayBeEmpty({ kind, items, min: 1, max }) ? 1 : min, max };
}

export function mayBeEmpty(shape: Shape): boolean {
  if (shape.min === 0) return true;
  if (shape.kind === "symbol") return false;
  return shape.kind === "choice" ? shape.items.some(mayBeEmpty) : shape.items.every(mayBeEmpty);
}

/** As if the symbols were not seen. With `branches`, a branch of a choice that has no others is not taken. */
export function without(shape: Shape, symbols: ReadonlySet<string>, branches = false): Shape {
  if (symbols.size === 0) return shape;
  if (shape.kind === "symbol") return symbols.has(shape.symbol) ? EMPTY : shape;
  const items = shape.items.map((item) => without(item, symbols, branches));
  const kept = items.filter((item, index) => item !== EMPTY || mayBeEmpty(shape.items[index] as Shape));
  return groupShape(shape.kind, branches && shape.kind === "choice" && kept.length > 0 ? kept : items, shape);
}

const counted = new WeakMap<Shape, ReadonlyMap<string, Count>>();

/** How often each symbol must, and may, occur. */
export function countsOf(shape: Shape): ReadonlyMap<string, Count> {
  if (shape.kind === "symbol") return new Map([[shape.symbol, shape]]);
  const known = counted.get(shape);
  if (known) return known;
  const round = new Map<string, { min: number; max: number; items: number }>();
  const isChoice = shape.kind === "choice";
  for (const item of shape.items) {
    for (const [symbol, { min, max }] of countsOf(item)) {
      const sum = round.get(symbol);
      if (!sum) round.set(symbol, { min, max, items: 1 });
      else if (isChoice)
        round.set(symbol, { min: Math.min(sum.min, min), max: Math.max(sum.max, max), items: sum.items + 1 });
      else round.set(symbol, { min: sum.min + min, max: sum.max + max, items: 1 });
    }
  }
  for (const count of round.values()) {
    count.min *= isChoice && count.items < shape.items.length ? 0 : shape.min;
    count.max *= shape.max;
  }
  counted.set(shape, round);
  return round;
}

export function sameShape(a: Shape, b: Shape): boolean {
  if (a.min !== b.min || a.max !== b.max || a.kind !== b.kind) return false;
  if (a.kind === "symbol" || b.kind === "symbol") return "symbol" in a && "symbol" in b && a.symbol === b.symbol;
  return a.items.length === b.items.length && a.items.every((item, index) => sameShape(item, b.items[index] as Shape));
}
