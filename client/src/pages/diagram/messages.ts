import type { Diagram, DiagramMatches } from "../../../../server/src/protocol";

export type FromPage =
  | { readonly kind: "ready" }
  | { readonly kind: "load"; readonly turn: number; readonly open?: readonly string[] }
  | { readonly kind: "search"; readonly query: string }
  | { readonly kind: "source"; readonly path: string; readonly of: "row" | "card"; readonly preserveFocus: boolean }
  | { readonly kind: "export"; readonly svg: string };

export type ToPage =
  | { readonly kind: "start"; readonly uri: string; readonly name: string }
  | { readonly kind: "changed" }
  | { readonly kind: "reveal"; readonly path: string }
  | { readonly kind: "diagram"; readonly turn: number; readonly diagram: Diagram }
  | ({ readonly kind: "matches"; readonly query: string } & DiagramMatches)
  | { readonly kind: "failure"; readonly text: string };

/** What VS Code keeps while the page is hidden, and across restarts. */
export interface SavedState {
  readonly version: 1;
  readonly uri: string;
  readonly open?: readonly string[];
  /** The long cards that show all their rows. */
  readonly whole: readonly string[];
  readonly selected?: string;
  readonly view?: View;
}

export interface View {
  readonly scale: number;
  readonly left: number;
  readonly top: number;
}
