import type { DiagramCard } from "../../../../server/src/protocol";
import { FACES, THEMED } from "./appearance";
import { draw, type Drawing, exported, type Pen, set } from "./drawing";
import { block, byId, headline } from "./elements";
import { type Item, layOut, type Scene } from "./layout";
import type { Viewport } from "./viewport";

const HINT = "Click a row to see its source, and + to open it. Drag to pan.";

interface Hooks {
  readonly toggle: (item: Item) => void;
  readonly source: (path: string, of: "row" | "card", preserveFocus: boolean) => void;
  readonly selected: () => void;
}

/** The drawing as a tree control: its roles, its selection and its clicks. */
export class Tree {
  readonly frame = byId("tree");
  /** It may name a row that an edit has taken away for the moment. */
  selectedPath: string | undefined;
  private scene: Scene = { cards: [], items: [], width: 0, height: 0 };
  private drawing: Drawing | undefined;

  constructor(
    private readonly viewport: Viewport,
    private readonly hooks: Hooks,
  ) {
    this.frame.addEventListener("keyup", ({ key }) => key === "Tab" && this.select(this.selected ?? this.items[0]));
  }

  get items(): readonly Item[] {
    return this.scene.items;
  }

  /** The selected item, or the nearest above it that is in sight. */
  get selected(): Item | undefined {
    const wanted = this.selectedPath ?? "";
    return this.items.findLast(({ path }) => path === wanted || wanted.startsWith(`${path}/`));
  }

  show(cards: readonly DiagramCard[], whole: ReadonlySet<string>): void {
    const pen = themedPen();
    this.scene = layOut(cards, pen.measure, { whole, selected: this.selectedPath });
    this.drawing = draw(this.scene, pen);
    [...this.drawing.items].forEach(([item, element], index) => this.wire(item, element, index));
    for (const [{ card }, head] of this.drawing.heads) {
      head.addEventListener("click", () => this.hooks.source(card.path, "card", true));
    }
    for (const siblings of [
      this.items.filter(({ parent }) => !parent),
      ...this.items.map(({ children }) => children),
    ]) {
      siblings.forEach((item, index) => {
        const element = this.drawing?.items.get(item);
        if (element) set(element, { "aria-posinset": index + 1, "aria-setsize": siblings.length });
      });
    }
    this.viewport.show(set(this.drawing.svg, { role: "none" }), this.scene);
    this.markSelection();
  }

  select(item: Item | undefined, scroll = true): void {
    if (!item) return;
    this.selectedPath = item.path;
    this.markSelection();
    if (scroll) this.viewport.bringIntoView(item);
    this.hooks.selected();
  }

  svgText(title: string): string {
    return `${new XMLSerializer().serializeToString(exported(this.scene, title, themedPen()))}\n`;
  }

  private wire(item: Item, element: SVGElement, index: number): void {
    const { role, label, level, children, path } = item;
    const kind = role === "rest" || [label.name, label.detail].includes(label.kind) ? undefined : label.kind;
    // The visible words come first and in their order, for those who speak them to choose a row (WCAG 2.5.3).
    const spoken = [label.name, label.detail, label.occurs, kind].filter(Boolean).join(", ");
    set(element, {
      id: `item-${index}`,
      role: "treeitem",
      "aria-label": spoken,
      "aria-level": level,
      "aria-selected": "false",
    });
    if (label.opens || children.length > 0) set(element, { "aria-expanded": String(!label.opens || !!item.opened) });
    element.addEventListener("click", ({ target, detail: clicks }) => {
      this.select(item, false);
      if (role === "rest" || clicks === 2 || (target as Element).closest(".toggle")) this.hooks.toggle(item);
      else this.hooks.source(path, "row", true);
    });
  }

  private markSelection(): void {
    const item = this.selected;
    const element = item && this.drawing?.items.get(item);
    this.frame.querySelector('[aria-selected="true"]')?.setAttribute("aria-selected", "false");
    element?.setAttribute("aria-selected", "true");
    set(this.frame, { "aria-activedescendant": element?.id ?? "" });
    if (!item) return byId("details").replaceChildren(block("hint", HINT));
    const { detail, occurs, notes = [], documentation = "" } = item.label;
    byId("details").replaceChildren(headline(item.label, [detail, occurs, ...notes]), block("prose", documentation));
  }
}

function themedPen(): Pen {
  const font = getComputedStyle(document.body).fontFamily;
  const contexts = new Map(
    Object.entries(FACES).map(([face, { size, weight }]) => {
      const context = document.createElement("canvas").getContext("2d");
      if (context) context.font = `${weight} ${size}px ${font}`;
      return [face, context];
    }),
  );
  return { document, palette: THEMED, font, measure: (text, face) => contexts.get(face)?.measureText(text).width ?? 0 };
}
