import { NO_PAUSE, type Pace } from "../../features/pace";
import type { DiagramMatch, DiagramMatches } from "../../protocol/diagram";
import type { Contract } from "../../workspace/contract";
import { type Entry, type Row, withPaths } from "./cards";
import { rootCards } from "./contract-cards";
import { labelText } from "./index";

const MOST_MATCHES = 50;
/** Inherited members are rows of every heir, so a long derivation has a great many. */
const MOST_ROWS = 500_000;
const CARDS_BETWEEN_PAUSES = 200;

/** Few of these ever need a path, so they keep only what it can be made from. */
interface Place {
  readonly siblings: readonly Row[];
  readonly row: Row;
  readonly from: Place | undefined;
}

/** Finds names and types, open or not, ignoring case. Each declaration comes once, by the shortest way from its root. */
export async function searchDiagram(
  contract: Contract,
  uri: string,
  query: string,
  pace: Pace = NO_PAUSE,
): Promise<DiagramMatches> {
  const wanted = query.trim().toLowerCase();
  const found: { rank: number; entry: Entry; place: Place }[] = [];
  const visited = new Set<object>();
  const listed = new Set<object>();
  let pending: Place[] = [];
  let rows = 0;

  function consider(place: Place): void {
    const { row } = place;
    if (row.card && !visited.has(row.card.subject)) {
      visited.add(row.card.subject);
      pending.push(place);
    }
    // A binding has no row but its port's.
    const entry = row.card?.kind === "binding" && rankOf(row, wanted) < 0 ? row.card : row;
    const rank = rankOf(entry, wanted);
    // Each binding's operation is worth finding, though they share a declaration.
    const identity = entry.kind === "operation" ? entry : (entry.node ?? entry);
    if (rank < 0 || listed.has(identity)) return;
    listed.add(identity);
    found.push({ rank, entry, place });
  }

  const roots = wanted ? rootCards(contract, uri).map((card): Row => ({ ...card, card })) : [];
  for (const root of roots) {
    pending = [];
    consider({ siblings: roots, row: root, from: undefined });
    for (const [index, from] of pending.entries()) {
      if (rows > MOST_ROWS) break;
      if (index % CARDS_BETWEEN_PAUSES === 0) await pace();
      const siblings = from.row.card?.rows() ?? [];
      rows += siblings.length;
      for (const row of siblings) consider({ siblings, row, from });
    }
  }
  const best = found.sort((a, b) => a.rank - b.rank).slice(0, MOST_MATCHES);
  return { matches: best.map(({ entry, place }) => matchOf(entry, place)), total: found.length };
}

/** Lower is better; -1 is no match. Enumerated values are many, and seldom what is meant. */
function rankOf({ kind, name, detail = "" }: Entry, wanted: string): number {
  const own = name.toLowerCase();
  if (!own.includes(wanted)) return detail.toLowerCase().includes(wanted) ? 6 : -1;
  return (own === wanted ? 0 : own.startsWith(wanted) ? 1 : 2) + (kind === "value" ? 3 : 0);
}

function matchOf({ kind, name, detail }: Entry, place: Place): DiagramMatch {
  const way: Place[] = [];
  for (let step: Place | undefined = place; step; step = step.from) way.unshift(step);
  // Only a row's namesakes have a bearing on its key.
  const keys = way.map(({ siblings, row }) => {
    const namesakes = siblings.filter((sibling) => sibling.name === row.name);
    return withPaths("", namesakes)[namesakes.indexOf(row)]?.[0];
  });
  const trail = way.slice(0, -1).map(({ row }) => labelText(row.name));
  return { kind, name: labelText(name), detail: detail && labelText(detail), path: keys.join(""), trail };
}
