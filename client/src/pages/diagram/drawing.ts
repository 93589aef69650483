import type { DiagramKind } from "../../../../server/src/protocol";
import { FACES, ICONS, type Palette, PAPER } from "./appearance";
import {
  type Face,
  fitted,
  HEAD,
  INDENT,
  type Item,
  type Measure,
  NAME_LEFT,
  type PlacedCard,
  ROW,
  type Scene,
  SPACE,
  TOGGLE,
} from "./layout";

// The page and the exported file are one drawing. A contract's words enter it as text nodes and attribute values only.

const SVG = "http://www.w3.org/2000/svg";
const RADIUS = 6;
const GROUPS: readonly DiagramKind[] = ["sequence", "choice", "all"];

export interface Pen {
  readonly document: Document;
  readonly palette: Palette;
  readonly measure: Measure;
  /** A list of font families, as in CSS. */
  readonly font: string;
}

export interface Drawing {
  readonly svg: SVGElement;
  readonly items: ReadonlyMap<Item, SVGElement>;
  readonly heads: ReadonlyMap<PlacedCard, SVGElement>;
}

export function draw(scene: Scene, pen: Pen): Drawing {
  const { width, height } = scene;
  const svg = pen.document.createElementNS(SVG, "svg");
  set(svg, { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": pen.font });
  const frames = add(svg, "g", { "aria-hidden": "true" });
  add(frames, "rect", { width, height, fill: pen.palette.background });
  for (const item of scene.items) if (item.opened) drawLink(frames, item, item.opened, pen);
  const heads = new Map(scene.cards.map((card) => [card, drawCard(frames, card, pen)]));
  return { svg, heads, items: new Map(scene.items.map((item) => [item, drawItem(svg, item, pen)])) };
}

/** A picture that needs no style sheet, script or other file. */
export function exported(scene: Scene, title: string, pen: Omit<Pen, "palette">): SVGElement {
  const { svg } = draw(scene, { ...pen, palette: PAPER });
  svg.insertBefore(add(svg, "title", {}), svg.firstChild).textContent = title;
  return svg;
}

export function icon(document: Document, kind: DiagramKind, palette: Palette): SVGElement {
  const svg = set(document.createElementNS(SVG, "svg"), { viewBox: "0 0 16 16", "aria-hidden": "true" });
  drawIcon(svg, kind, 0, 0, palette);
  return svg;
}

function drawLink(parent: SVGElement, from: Item, to: PlacedCard, { palette }: Pen): void {
  const [x, y, endY] = [from.x + from.width, from.y + ROW / 2, to.y + HEAD / 2];
  const middle = (x + to.x) / 2;
  const d = `M${x} ${y}C${middle} ${y} ${middle} ${endY} ${to.x} ${endY}`;
  add(parent, "path", { d, fill: "none", stroke: palette.link, "stroke-width": 1.5 });
}

/** Returns its head. */
function drawCard(parent: SVGElement, { card, x, y, width, height, rows }: PlacedCard, pen: Pen): SVGElement {
  const { palette } = pen;
  const group = add(parent, "g", { transform: `translate(${x} ${y})` });
  add(group, "rect", { width, height, rx: RADIUS, fill: palette.card });
  const head = add(group, "g", { class: "head" });
  add(head, "rect", { width, height: HEAD, rx: RADIUS, fill: palette.head });
  if (rows.length > 0) {
    add(head, "rect", { y: HEAD - RADIUS, width, height: RADIUS, fill: palette.head });
    add(head, "path", { d: `M0 ${HEAD}h${width}`, stroke: palette.border });
  }
  drawIcon(head, card.kind, 10, 7, palette);
  const room = width - NAME_LEFT - SPACE;
  write(head, card.name, { face: "title", x: NAME_LEFT, y: 19.5, room, fill: palette.text }, pen);
  write(head, card.detail ?? "", { face: "detail", x: NAME_LEFT, y: 35, room, fill: palette.muted }, pen);
  add(group, "rect", { width, height, rx: RADIUS, fill: "none", stroke: palette.border });
  return head;
}

function drawItem(parent: SVGElement, item: Item, pen: Pen): SVGElement {
  const { palette, measure } = pen;
  const { label, width, height, indent, within } = item;
  const group = add(parent, "g", { class: "item", transform: `translate(${item.x} ${item.y})` });
  const inset = item.role === "head" ? 0 : 3;
  const fill = item.opened ? palette.head : "none";
  add(group, "rect", { class: item.role, x: inset, width: width - 2 * inset, height, rx: inset ? 4 : RADIUS, fill });
  if (item.role === "head") return group;
  for (let step = 0; step < indent; step++) {
    add(group, "path", { d: `M${step * INDENT + 17.5} 0v${ROW}`, stroke: palette.border });
  }
  const x = indent * INDENT + NAME_LEFT;
  const y = 16;
  const right = width - TOGGLE - within.occursWidth;
  const isGroup = GROUPS.includes(label.kind);
  const colour = item.role === "rest" ? palette.action : isGroup ? palette.muted : palette.text;
  if (item.role === "row") drawIcon(group, label.kind, x - 22, 4, palette);
  const name = write(group, label.name, { face: "name", x, y, room: right - x, fill: colour }, pen);
  const room = right - x - measure(name, "name") - SPACE;
  const beside = { face: "detail", y, fill: palette.muted, atEnd: true } as const;
  write(group, label.detail ?? "", { ...beside, x: right, room }, pen);
  // What must be there stands out from what may be.
  const strength = label.occurs?.startsWith("0") ? palette.muted : palette.text;
  write(group, label.occurs ?? "", { ...beside, x: width - TOGGLE, room: Infinity, fill: strength }, pen);
  if (label.opens) {
    const toggle = add(group, "g", { class: "toggle", transform: `translate(${width - TOGGLE} 0)` });
    add(toggle, "rect", { width: TOGGLE + SPACE, height, fill: "none" });
    const d = `M7.5 6.5h10v10h-10zM10 11.5h5${item.opened ? "" : "M12.5 9v5"}`;
    add(toggle, "path", { d, fill: "none", stroke: palette.muted, "stroke-linejoin": "round" });
  }
  return group;
}

function drawIcon(parent: SVGElement, kind: DiagramKind, x: number, y: number, palette: Palette): void {
  const [colour, d] = ICONS[kind];
  const line = { "stroke-width": 1.2, "stroke-linecap": "round", "stroke-linejoin": "round" };
  add(parent, "path", { d, transform: `translate(${x} ${y})`, fill: "none", stroke: palette[colour], ...line });
}

interface Lettering {
  readonly face: Face;
  readonly x: number;
  readonly y: number;
  readonly room: number;
  readonly fill: string;
  readonly atEnd?: boolean;
}

/** Returns as much of the text as had room. */
function write(parent: SVGElement, text: string, { face, x, y, room, fill, atEnd }: Lettering, pen: Pen): string {
  const shown = text && fitted(text, room, face, pen.measure);
  if (shown === "") return shown;
  const { size, weight } = FACES[face];
  const element = add(parent, "text", { x, y, fill, "font-size": size, "font-weight": weight });
  if (atEnd) set(element, { "text-anchor": "end" });
  element.textContent = shown;
  // Read as text, a row's words would otherwise run together.
  parent.appendChild(pen.document.createTextNode(" "));
  return shown;
}

type Attributes = Readonly<Record<string, string | number>>;

function add(parent: SVGElement, name: string, attributes: Attributes): SVGElement {
  return parent.appendChild(set(parent.ownerDocument.createElementNS(SVG, name), attributes));
}

export function set<Target extends Element>(element: Target, attributes: Attributes): Target {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}
