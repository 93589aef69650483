import type { Item } from "./layout";

const PAGE = 15;

/** What a key does in a tree control: the item to go to, or "toggle" for the one that is selected. */
export function moveFor(key: string, items: readonly Item[], item: Item | undefined): Item | "toggle" | undefined {
  if (!/^(?:Arrow\w+|Page\w+|Home|End| )$/.test(key)) return undefined;
  if (key === "End") return items.at(-1);
  if (key === "Home" || !item) return items[0];
  const isClosed = item.role === "rest" || (item.label.opens && !item.opened);
  // Up and down follow what the eye sees: the column, not the cards that are open beside it.
  const column = items.filter(({ within }) => within.column === item.within.column);
  const along = (steps: number): Item | undefined =>
    column[Math.min(Math.max(column.indexOf(item) + steps, 0), column.length - 1)];
  switch (key) {
    case "ArrowDown":
      return along(1);
    case "ArrowUp":
      return along(-1);
    case "PageDown":
      return along(PAGE);
    case "PageUp":
      return along(-PAGE);
    case "ArrowRight":
      return isClosed ? "toggle" : (item.children[0] ?? item);
    case "ArrowLeft":
      return item.opened ? "toggle" : (item.parent ?? item);
    default:
      return "toggle";
  }
}
