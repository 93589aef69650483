import type { DiagramKind } from "../../../../server/src/protocol";
import type { Face } from "./layout";

/** An exported file cannot know its reader's theme, so it has these colours, on its own background. */
export const PAPER = {
  background: "#ffffff",
  card: "#ffffff",
  head: "#f3f4f6",
  border: "#c9ced6",
  link: "#8b929e",
  text: "#1f2328",
  muted: "#59636e",
  action: "#005fb8",
  blue: "#005fb8",
  purple: "#652d90",
  orange: "#b35900",
  green: "#1a7f37",
  red: "#cf222e",
};

export type Palette = typeof PAPER;

/** page.css sets these from VS Code's theme. */
export const THEMED = Object.fromEntries(Object.keys(PAPER).map((name) => [name, `var(--${name})`])) as Palette;

export const FACES: Record<Face, { readonly size: number; readonly weight: number }> = {
  title: { size: 13, weight: 600 },
  name: { size: 13, weight: 400 },
  detail: { size: 11.5, weight: 400 },
};

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** Outlines in a square of 16. Each kind has its own shape, so colour never carries meaning alone. */
export const ICONS: Record<DiagramKind, readonly [colour: keyof Palette, path: string]> = {
  service: ["blue", `${circle(8, 8, 6)}M2 8h12M8 2c-3.5 3-3.5 9 0 12c3.5-3 3.5-9 0-12`],
  port: ["blue", "M6 2v3M10 2v3M4 5h8v2.5a4 4 0 0 1-8 0zM8 11.5V14"],
  binding: ["blue", `${circle(3.5, 8, 1.5)}M5 8h3${circle(11, 8, 3)}`],
  portType: ["blue", `M1.5 8H7${circle(10.5, 8, 3.5)}`],
  operation: ["purple", "M8 2l5.5 3v6L8 14l-5.5-3V5zM2.5 5L8 8l5.5-3M8 8v6"],
  input: ["green", "M2 8h11M9 4l4 4-4 4"],
  output: ["blue", "M14 8H3M7 4L3 8l4 4"],
  fault: ["red", "M8 2.5l6 11H2zM8 6.5v3.5M8 11.6v.2"],
  part: ["blue", "M3.5 3.5h9v9h-9z"],
  element: ["blue", "M6 4.5L2.5 8L6 11.5M10 4.5L13.5 8L10 11.5"],
  attribute: ["green", `${circle(8, 8, 2.2)}M10.2 5.5V9a1.65 1.65 0 0 0 3.3 0V8a5.5 5.5 0 1 0-2.5 4.6`],
  text: ["muted", "M4 5.5V4h8v1.5M8 4v8.5M6.5 12.5h3"],
  wildcard: ["muted", "M8 3v10M3.7 5.5l8.6 5M3.7 10.5l8.6-5"],
  sequence: ["muted", `${circle(3, 8, 1)}${circle(8, 8, 1)}${circle(13, 8, 1)}M4 8h3M9 8h3`],
  choice: ["muted", "M2 8h3.5l4-4H14M9.5 8H14M9.5 12H14"],
  all: ["muted", "M2 8h12M14 4H7v8h7"],
  type: ["orange", "M2.5 3.5h11v9h-11zM2.5 6.5h11M6.5 6.5v6"],
  value: ["orange", circle(8, 8, 2)],
  list: ["muted", "M6 4.5h7.5M6 8h7.5M6 11.5h7.5M2.5 4.5h1M2.5 8h1M2.5 11.5h1"],
  problem: ["red", `${circle(8, 8, 5.5)}M6 6l4 4M10 6l-4 4`],
};
