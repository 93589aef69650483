// The items of the Changes view: by verdict, then by operation.
import { ThemeColor, ThemeIcon, type TreeItem, TreeItemCollapsibleState } from "vscode";
import type { ComparisonReport, ReportedChange } from "../../../server/src/protocol";
import { counted, oneLine } from "../plain-text";
import { accessible } from "./accessible";

export interface ChangeNode {
  readonly item: TreeItem;
  readonly change?: ReportedChange;
  readonly children?: readonly ChangeNode[];
}

const { Collapsed, Expanded } = TreeItemCollapsibleState;

const GROUPS = [
  { heading: "breaking", label: "Breaking", icon: "error", color: "problemsErrorIcon.foreground" },
  { heading: "risky", label: "Risky", icon: "warning", color: "problemsWarningIcon.foreground" },
  { heading: "compatible", label: "Compatible", icon: "pass", color: "testing.iconPassed" },
  { heading: "accepted", label: "Accepted", icon: "check", color: "foreground" },
] as const;

/** Up to so many operations of a verdict are open from the start. */
const FEW = 3;

/** `run` is in the ids, so that each comparison starts with the same items open. */
export function nodesOf({ changes, warnings }: ComparisonReport, run: number): ChangeNode[] {
  const notices = warnings.map((text) => ({
    item: { label: oneLine(text), tooltip: text, iconPath: new ThemeIcon("info") },
  }));
  const groups = GROUPS.flatMap(({ heading, label, icon, color }): ChangeNode[] => {
    const own = changes.filter((change) => headingOf(change) === heading);
    if (own.length === 0) return [];
    // Only the first is open. Where two open items have open ones inside, VS Code may give one the other's children.
    const isFirst =
      GROUPS.find((group) => changes.some((change) => headingOf(change) === group.heading))?.heading === heading;
    const item = {
      id: `${run} ${heading}`,
      label,
      description: String(own.length),
      iconPath: new ThemeIcon(icon, new ThemeColor(color)),
      collapsibleState: isFirst ? Expanded : Collapsed,
    };
    return [{ item: accessible(item), children: byOperation(own, item.id) }];
  });
  return [...notices, ...groups];
}

function headingOf({ verdict, accepted }: ReportedChange): string {
  return accepted === undefined ? verdict : "accepted";
}

function byOperation(changes: readonly ReportedChange[], parent: string): ChangeNode[] {
  const names = [...new Set(changes.flatMap(({ operations }) => operations))].sort();
  const operations = names.map((name): ChangeNode => {
    const own = changes.filter((change) => change.operations.includes(name));
    const item = {
      id: `${parent} ${name}`,
      label: oneLine(name),
      description: String(own.length),
      iconPath: new ThemeIcon("symbol-method"),
      collapsibleState: names.length <= FEW ? Expanded : Collapsed,
    };
    return { item: accessible(item), children: own.map(changeNode) };
  });
  return [...operations, ...changes.filter((change) => change.operations.length === 0).map(changeNode)];
}

function changeNode(change: ReportedChange): ChangeNode {
  const { message, direction, operations, witness, accepted, id } = change;
  const way = operations.length > 0 ? direction : undefined;
  const reach =
    operations.length > 0 && `It reaches ${way ? `the ${way} of ` : ""}${counted(operations.length, "operation")}.`;
  const item = {
    label: oneLine(message),
    description: way,
    tooltip: [message, reach, accepted && `Accepted: ${accepted}`, id].filter(Boolean).join("\n"),
    iconPath: new ThemeIcon(way === "request" ? "arrow-right" : way === "response" ? "arrow-left" : "diff-modified"),
    contextValue: witness === undefined ? "change" : "change witnessed",
    command: { command: "castile.showChange", title: "Show both places", arguments: [{ change }] },
  };
  return { change, item: accessible(item) };
}
