// Texts that match several patterns at once.

import { alphabetOf } from "./alphabet";
import { matcherOf, type State } from "./match";
import type { Lengths } from "./spell";
import type { Pattern } from "./tree";

/** The search gives up after this many texts. */
const BUDGET = 20_000;
/** Texts that lead to the same states go on alike, so only this many of them are followed. */
const ALIKE = 3;

/** Texts that match all the patterns at once, the shortest first. Slower and less readable than `spell`. */
export function* commonMatches(patterns: readonly Pattern[], { min, max }: Lengths): Generator<string> {
  const matchers = patterns.map(matcherOf);
  const characters = new Set(
    matchers.flatMap(({ automaton }) =>
      automaton.sets.map(alphabetOf).flatMap(({ plain, varied }) => [...plain.slice(0, 2), ...varied.slice(-1)]),
    ),
  );
  for (const character of "Aa1-_. ") characters.add(character);

  const visits = new Map<string, number>();
  const queue = [{ text: "", length: 0, states: matchers.map(({ start }) => start) }];
  for (const { text, length, states } of queue) {
    if (length >= min && states.every(({ accepts }) => accepts)) yield text;
    if (length >= max || queue.length > BUDGET) continue;
    for (const character of characters) {
      const next = matchers.map((matcher, index) =>
        matcher.after(states[index] as State, character.codePointAt(0) ?? 0),
      );
      if (next.some(({ threads }) => threads.length === 0)) continue;
      const key = `${Math.min(length + 1, min)}|${next.map((state) => state.key).join("|")}`;
      const seen = visits.get(key) ?? 0;
      if (seen === ALIKE) continue;
      visits.set(key, seen + 1);
      queue.push({ text: text + character, length: length + 1, states: next });
    }
  }
}
