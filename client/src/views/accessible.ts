import type { TreeItem } from "vscode";

/** VS Code would announce a row by its tooltip. `state` says what only its icon shows. */
export function accessible<Item extends TreeItem>(item: Item, state?: string): Item {
  const label = typeof item.label === "object" ? item.label.label : item.label;
  const words = [label, item.description, state].filter((word) => typeof word === "string" && word !== "");
  return { ...item, accessibilityInformation: { label: words.join(" ") } };
}
