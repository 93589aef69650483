// Finds components that are built on themselves.

import { memoised, memoisedBottomUp } from "../symbols/memo";

/**
 * A test of whether `next` leads from a key back to it. Asking it of every key of a long chain, or of a long circle,
 * walks that only once.
 */
export function circleTest<Key extends object>(
  next: (key: Key) => readonly (Key | undefined)[],
): (key: Key) => boolean {
  const needs = (key: Key): Key[] => next(key).filter((other) => other !== undefined);
  const leadsToCircle = memoisedBottomUp<Key, boolean>({ needs, compute: () => false, circular: true });
  const foundFrom = new WeakMap<Key, Key>();
  const circleThrough = memoised((start: Key): ReadonlySet<Key> => {
    const sources = new Map<Key, Key[]>([[start, []]]);
    for (const key of sources.keys()) {
      for (const target of needs(key)) {
        const known = sources.get(target);
        if (known) known.push(key);
        else sources.set(target, [key]);
      }
    }
    const circle = new Set(sources.get(start));
    for (const key of circle) {
      foundFrom.set(key, start);
      for (const source of sources.get(key) ?? []) circle.add(source);
    }
    return circle;
  });
  return (key) => leadsToCircle(key) && [foundFrom.get(key) ?? key, key].some((start) => circleThrough(start).has(key));
}
