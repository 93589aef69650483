import type { Occurs } from "../../features/descriptions/structure";
import type { DiagramLabel } from "../../protocol/diagram";
import type { XmlElement } from "../../xml/tree";

// The diagram is a tree without end, since types may hold themselves. So a card makes its rows only when asked.

export interface Entry extends Pick<DiagramLabel, "kind" | "name" | "detail"> {
  /** Where it is written. */
  readonly node?: XmlElement | undefined;
  readonly notes?: () => readonly (string | false | undefined)[];
  /** The first of these that has documentation gives it. By default, `node`. */
  readonly documented?: readonly (XmlElement | undefined)[];
}

export interface Card extends Entry {
  /** The component that it shows, wherever in the tree that is. */
  readonly subject: object;
  readonly rows: () => readonly Row[];
}

export interface Row extends Entry {
  readonly indent?: number;
  readonly occurs?: Occurs;
  readonly card?: Card | undefined;
}

export const ONCE: Occurs = { min: 1, max: 1 };

export function unresolved(name: string, node: XmlElement | undefined, indent = 0): Row {
  return { kind: "problem", name, detail: "unresolved", node, indent };
}

/** Each entry with its path. Entries of one kind and name are told apart by their order. */
export function withPaths<Item extends Entry>(parent: string, entries: readonly Item[]): [string, Item][] {
  const seen = new Map<string, number>();
  return entries.map((entry) => {
    const key = `${entry.kind}:${entry.name.replace(/[%/#]/g, encodeURIComponent)}`;
    const count = (seen.get(key) ?? 0) + 1;
    seen.set(key, count);
    return [`${parent}/${key}${count > 1 ? `#${count}` : ""}`, entry];
  });
}
