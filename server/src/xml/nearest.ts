import { distance } from "fastest-levenshtein";

/** The candidate that `written` is most likely a misspelling of, if any is close enough. */
export function nearestName(written: string, candidates: Iterable<string>): string | undefined {
  const lower = written.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.min(4, Math.max(written.length > 3 ? 2 : 1, Math.floor(written.length / 3)));
  for (const candidate of candidates) {
    if (candidate === written || Math.abs(candidate.length - written.length) > bestDistance) continue;
    const found = distance(lower, candidate.toLowerCase());
    if (found >= written.length && found > 0) continue;
    // Ties go to the alphabet, so that the answer does not depend on the order of the candidates.
    if (found < bestDistance || (found === bestDistance && (best === undefined || candidate < best))) {
      best = candidate;
      bestDistance = found;
    }
  }
  return best;
}
