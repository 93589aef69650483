import { distance } from "fastest-levenshtein";
import { firstIndexWhere } from "./lists";

/** The candidate that `written` is most likely a misspelling of, if any is close enough. */
export function nearestName(written: string, candidates: Iterable<string>): string | undefined {
  const lower = written.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.min(4, Math.max(written.length > 3 ? 2 : 1, Math.floor(written.length / 3)));
  for (const candidate of candidates) {
    if (candidate === written || Math.abs(candidate.length - written.length) > bestDistance) continue;
    const found = slipsBetween(lower, candidate.toLowerCase());
    if (found >= written.length && found > 0) continue;
    // Ties go to the alphabet, so that the answer does not depend on the order of the candidates.
    if (found < bestDistance || (found === bestDistance && (best === undefined || candidate < best))) {
      best = candidate;
      bestDistance = found;
    }
  }
  return best;
}

/** Two neighbours that changed places are one slip of the fingers, not two. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2) return edits;
  const at = a.split("").findIndex((character, index) => character !== b[index]);
  return at >= 0 && a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2) === b ? 1 : 2;
}

export type Speller = (written: string) => string | undefined;

/** Up to this many candidates, each is looked at. */
const FEW = 400;
const NEIGHBOURS = 50;

/**
 * For many questions about one long list. A slip leaves a name's start or its end as it was, so only its neighbours
 * in the alphabet are looked at, read forwards and backwards.
 */
export function spellerOf(candidates: Iterable<string>): Speller {
  const names = [...candidates];
  if (names.length <= FEW) return (written) => nearestName(written, names);
  let orders: ((written: string) => string[])[] | undefined;
  return (written) => {
    orders ??= [forwards, backwards].map((keyOf) => neighboursBy(keyOf, names));
    return nearestName(
      written,
      orders.flatMap((neighboursOf) => neighboursOf(written)),
    );
  };
}

const forwards = (name: string): string => name.toLowerCase();
const backwards = (name: string): string => name.toLowerCase().split("").reverse().join("");

function neighboursBy(keyOf: (name: string) => string, names: readonly string[]): (written: string) => string[] {
  const keys = names.map((name) => `${keyOf(name)}\0${name}`).sort();
  const sorted = keys.map((key) => key.slice(key.indexOf("\0") + 1));
  return (written) => {
    const wanted = keyOf(written);
    const place = firstIndexWhere(keys, (key) => key >= wanted);
    return sorted.slice(Math.max(0, place - NEIGHBOURS), place + NEIGHBOURS);
  };
}
