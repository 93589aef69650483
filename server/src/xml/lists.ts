// A contract's model is mostly short lists, tens of thousands of them, which stay in memory.

export const NONE: readonly never[] = [];

/** The same items, without the room for 16 more that an array keeps once it has been pushed to. */
export function trimmed<Item>(items: readonly Item[]): readonly Item[] {
  return items.length === 0 ? NONE : items.slice();
}
