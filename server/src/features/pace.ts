// Lets a feature that walks a large file give way to other requests.

/**
 * Work on a whole file awaits this now and then, so that a keystroke's requests come first.
 * It rejects once the file has changed, or nobody waits for the result any more.
 */
export type Pace = () => Promise<void>;

export const NO_PAUSE: Pace = () => Promise.resolve();

const ITEMS_BETWEEN_PAUSES = 200;

export async function flatMapAtPace<Item, Result>(
  items: readonly Item[],
  pace: Pace,
  map: (item: Item) => readonly Result[],
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, item] of items.entries()) {
    if (index > 0 && index % ITEMS_BETWEEN_PAUSES === 0) await pace();
    for (const result of map(item)) results.push(result);
  }
  return results;
}
