import { distance } from "fastest-levenshtein";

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
