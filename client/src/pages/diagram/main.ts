import type { Diagram, DiagramCard } from "../../../../server/src/protocol";
import { byId } from "./elements";
import { Finder } from "./finder";
import { moveFor } from "./keys";
import type { Item } from "./layout";
import type { FromPage, SavedState, ToPage } from "./messages";
import { Tree } from "./tree";
import { Viewport } from "./viewport";

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  getState(): SavedState | undefined;
  setState(state: SavedState): void;
};

const ZOOM_STEP = 1.2;
const PAN_STEP = 80;
/** A first look is made smaller to fit, but stays readable. */
const LEAST_FIRST_SCALE = 0.85;
const EMPTY = "There is nothing to draw yet. Add a service, a port type, an element or a type, and it appears here.";

const host = acquireVsCodeApi();
const stored = host.getState();
const saved = stored?.version === 1 ? stored : undefined;
const whole = new Set(saved?.whole);
let open = saved?.open && new Set(saved.open);
let subject = { uri: saved?.uri ?? "", name: "" };
let cards: readonly DiagramCard[] | undefined;
/** Only the answer to the latest question is drawn. */
let turn = 0;
/** The next drawing is to bring the selection into view, with the card that it opens. */
let follows = false;

const viewport = new Viewport(byId("tree"), save);
const tree = new Tree(viewport, { toggle, source, selected: save });
const finder = new Finder({
  search: (query) => host.postMessage({ kind: "search", query }),
  choose: reveal,
  leave: () => tree.frame.focus(),
});
tree.selectedPath = saved?.selected;

function save(): void {
  const view = cards ? viewport.view : saved?.view;
  byId("zoom-reset").textContent = `${Math.round((view?.scale ?? 1) * 100)}%`;
  host.setState({
    version: 1,
    uri: subject.uri,
    open: open && [...open],
    whole: [...whole],
    selected: tree.selectedPath,
    view,
  });
}

function load(): void {
  host.postMessage({ kind: "load", turn: ++turn, open: open && [...open] });
}

function source(path: string, of: "row" | "card", preserveFocus: boolean): void {
  host.postMessage({ kind: "source", path, of, preserveFocus });
}

function toggle({ role, path, label, within, opened }: Item): void {
  if (role === "rest") {
    const shown = new Set(within.rows.map((row) => row.path));
    whole.add(within.card.path);
    tree.selectedPath = within.card.rows.find((row) => !shown.has(row.path))?.path;
    tree.show(cards ?? [], whole);
  } else if (label.opens) {
    if (opened) open?.delete(path);
    else open?.add(path);
    follows = true;
    load();
  }
}

/** Opens the row at a path, and all the way to it. */
function reveal(path: string): void {
  const keys = path.split("/");
  open = new Set([...(open ?? []), ...keys.map((_, index) => keys.slice(0, index + 1).join("/")).slice(2)]);
  tree.selectedPath = path;
  follows = true;
  tree.frame.focus();
  load();
}

function show(diagram: Diagram): void {
  const isFirst = !cards;
  cards = diagram.cards;
  // An empty contract has had no first look yet.
  if (cards.length > 0) open = new Set(diagram.open);
  notify(cards.length > 0 ? "" : EMPTY);
  tree.show(cards, whole);
  if (isFirst && saved?.view) viewport.view = saved.view;
  else if (isFirst) viewport.fitWidth(LEAST_FIRST_SCALE);
  const { selected } = tree;
  if (follows && selected) {
    viewport.bringIntoView(selected);
    if (selected.opened) viewport.bringIntoView(selected.opened);
  }
  follows = false;
}

function notify(text: string): void {
  byId("notice").textContent = text;
}

const BUTTONS = {
  "zoom-in": () => viewport.zoomBy(ZOOM_STEP),
  "zoom-out": () => viewport.zoomBy(1 / ZOOM_STEP),
  "zoom-reset": () => viewport.zoomTo(1),
  fit: () => viewport.fit(),
  collapse: () => {
    open = new Set();
    whole.clear();
    load();
  },
  export: () => host.postMessage({ kind: "export", svg: tree.svgText(`Diagram of ${subject.name}`) }),
};
for (const [id, run] of Object.entries(BUTTONS)) byId(id).addEventListener("click", run);

const KEYS: Readonly<Record<string, () => void>> = {
  "+": BUTTONS["zoom-in"],
  "=": BUTTONS["zoom-in"],
  "-": BUTTONS["zoom-out"],
  "0": BUTTONS["zoom-reset"],
  f: BUTTONS.fit,
  F: BUTTONS.fit,
  "/": () => finder.focus(),
};
const PANS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-PAN_STEP, 0],
  ArrowRight: [PAN_STEP, 0],
  ArrowUp: [0, -PAN_STEP],
  ArrowDown: [0, PAN_STEP],
};

tree.frame.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const { key, shiftKey } = event;
  const item = tree.selected;
  const pan = shiftKey && PANS[key];
  const move = key === "Enter" && item?.role === "rest" ? "toggle" : moveFor(key, tree.items, item);
  if (pan) viewport.panBy(...pan);
  else if (move === "toggle" && item) toggle(item);
  else if (typeof move === "object") tree.select(move);
  else if (key === "Enter" && item) source(item.path, shiftKey ? "card" : "row", false);
  else if (KEYS[key]) KEYS[key]();
  else return;
  event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "f" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  event.preventDefault();
  finder.focus();
});

// VS Code gives the focus to the page, not to a control in it.
window.addEventListener("focus", () => document.activeElement === document.body && tree.frame.focus());
if (document.hasFocus()) tree.frame.focus();

window.addEventListener("message", ({ data: message }: MessageEvent<ToPage>) => {
  switch (message.kind) {
    case "start":
      subject = message;
      save();
      return load();
    case "changed":
      return load();
    case "reveal":
      return reveal(message.path);
    case "diagram":
      return message.turn === turn ? show(message.diagram) : undefined;
    case "matches":
      return finder.show(message.query, message);
    case "failure":
      return notify(message.text);
  }
});
host.postMessage({ kind: "ready" });
