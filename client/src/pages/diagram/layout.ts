import type { DiagramCard, DiagramLabel, DiagramRow } from "../../../../server/src/protocol";

// Cards stand in columns. Each is as near to the row that opens it as the cards above it allow.

export const ROW = 24;
export const HEAD = 44;
export const INDENT = 14;
/** Where a name starts: after the padding and the icon. */
export const NAME_LEFT = 32;
export const TOGGLE = 27;
export const SPACE = 12;
const PADDING = 4;
const MARGIN = 20;
const COLUMN_GAP = 40;
const CARD_GAP = 16;
const LEAST_WIDTH = 170;
const MOST_WIDTH = 480;
const MOST_INDENT = 8;
/** A card with more rows than the first number shows as many as the second, until the rest is asked for. */
const LONG_CARD = 60;
const FIRST_ROWS = 20;

export type Face = "title" | "name" | "detail";
export type Measure = (text: string, face: Face) => number;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** What can be selected: a row, the head of a card that no row opens, or the row that stands for a long card's rest. */
export interface Item extends Box {
  readonly role: "head" | "row" | "rest";
  readonly path: string;
  readonly label: DiagramLabel & Partial<Pick<DiagramRow, "occurs" | "opens">>;
  readonly indent: number;
  readonly level: number;
  readonly parent: Item | undefined;
  readonly children: Item[];
  readonly within: PlacedCard;
  opened?: PlacedCard;
}

export interface PlacedCard extends Box {
  readonly card: DiagramCard;
  readonly column: number;
  readonly rows: Item[];
  /** The room that its cardinalities take. */
  occursWidth: number;
}

export interface Scene {
  readonly cards: readonly PlacedCard[];
  /** In reading order: a row, then all that is open below it. */
  readonly items: readonly Item[];
  readonly width: number;
  readonly height: number;
}

export interface Choices {
  /** The paths of the long cards that show all their rows. */
  readonly whole: ReadonlySet<string>;
  readonly selected?: string | undefined;
}

export function layOut(roots: readonly DiagramCard[], measure: Measure, choices: Choices): Scene {
  const cards: PlacedCard[] = [];
  const items: Item[] = [];
  const bottoms: number[] = [];
  const widths: number[] = [];

  function add(facts: Omit<Item, "level" | "children" | "x" | "width">): Item {
    const item: Item = { ...facts, level: (facts.parent?.level ?? 0) + 1, children: [], x: 0, width: 0 };
    facts.parent?.children.push(item);
    items.push(item);
    if (item.role !== "head") item.within.rows.push(item);
    return item;
  }

  function place(card: DiagramCard, column: number, opener?: Item): PlacedCard {
    const rows = rowsShown(card, choices);
    const hidden = card.rows.length - rows.length;
    const count = rows.length + Math.sign(hidden);
    const y = Math.max(bottoms[column] ?? MARGIN, opener ? opener.y + (ROW - HEAD) / 2 : 0);
    const height = HEAD + (count > 0 ? count * ROW + 2 * PADDING : 0);
    const within: PlacedCard = { card, column, x: 0, y, width: 0, height, rows: [], occursWidth: 0 };
    cards.push(within);
    bottoms[column] = y + height + CARD_GAP;
    const { path } = card;
    const parents = [
      opener ?? add({ role: "head", path, label: card, indent: 0, parent: undefined, within, y, height: HEAD }),
    ];
    const next = (): Pick<Item, "within" | "y" | "height"> => ({
      within,
      y: y + HEAD + PADDING + within.rows.length * ROW,
      height: ROW,
    });
    for (const row of rows) {
      const indent = Math.min(row.indent, MOST_INDENT);
      const item = add({ role: "row", path: row.path, label: row, indent, parent: parents[row.indent], ...next() });
      parents[row.indent + 1] = item;
      if (row.card) item.opened = place(row.card, column + 1, item);
      if (row.occurs) within.occursWidth = Math.max(within.occursWidth, measure(row.occurs, "detail") + SPACE);
    }
    if (hidden > 0) {
      const label = { kind: "list", name: `Show ${hidden} more` } as const;
      add({ role: "rest", path: `${path}/`, label, indent: 0, parent: parents[0], ...next() });
    }
    widths[column] = Math.max(widths[column] ?? LEAST_WIDTH, widthOf(within, measure));
    return within;
  }

  for (const root of roots) place(root, 0);
  const lefts = [MARGIN];
  for (const width of widths) lefts.push((lefts.at(-1) ?? 0) + width + COLUMN_GAP);
  for (const card of cards) Object.assign(card, { x: lefts[card.column], width: widths[card.column] });
  for (const item of items) Object.assign(item, { x: item.within.x, width: item.within.width });
  return {
    cards,
    items,
    width: (lefts.at(-1) ?? 0) - (widths.length > 0 ? COLUMN_GAP : 0) + MARGIN,
    height: Math.max(MARGIN, ...bottoms) - CARD_GAP + MARGIN,
  };
}

/** Of a long card: its first rows, those that are open or selected, and the rows that these belong to. */
function rowsShown({ path, rows }: DiagramCard, { whole, selected }: Choices): readonly DiagramRow[] {
  if (rows.length <= LONG_CARD || whole.has(path)) return rows;
  let owed = 0;
  const shown = rows.toReversed().filter((row, fromEnd) => {
    const isShown = rows.length - fromEnd <= FIRST_ROWS || !!row.card || row.path === selected || row.indent < owed;
    if (isShown) owed = row.indent;
    return isShown;
  });
  return shown.reverse();
}

function widthOf({ card, rows, occursWidth }: PlacedCard, measure: Measure): number {
  let width = NAME_LEFT + Math.max(measure(card.name, "title"), measure(card.detail ?? "", "detail")) + SPACE;
  for (const { label, indent } of rows) {
    const detail = label.detail ? SPACE + measure(label.detail, "detail") : 0;
    width = Math.max(width, indent * INDENT + NAME_LEFT + measure(label.name, "name") + detail + occursWidth + TOGGLE);
  }
  return Math.min(Math.ceil(width) + 1, MOST_WIDTH);
}

/** The text, or as much of its two ends as fits: long names often differ only at the end. */
export function fitted(text: string, room: number, face: Face, measure: Measure): string {
  if (measure(text, face) <= room) return text;
  const letters = [...text];
  const cut = (kept: number): string =>
    `${letters.slice(0, Math.ceil(kept / 2)).join("")}…${letters.slice(letters.length - Math.floor(kept / 2)).join("")}`;
  let kept = Math.floor((letters.length * room) / measure(text, face));
  while (kept > 0 && measure(cut(kept), face) > room) kept--;
  return kept > 0 ? cut(kept) : "";
}
