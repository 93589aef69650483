import {
  commands,
  env,
  EventEmitter,
  ThemeColor,
  ThemeIcon,
  type TreeItem,
  TreeItemCollapsibleState,
  window,
} from "vscode";
import type { Check, FaultInfo, Field, HistoryEntry, StoredFile } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { attachmentLabel, bytesText, durationText, oneLine } from "../plain-text";
import { accessible } from "./accessible";
import { chooseEntry, type EntryArgument } from "./history";
import { showResponse, shownPart } from "./response-documents";
import { glance, STAGES, verdictIcon } from "./verdict";

interface Row extends TreeItem {
  readonly children?: readonly Row[];
  /** What "Copy Value" copies. */
  readonly value?: string;
  readonly file?: StoredFile;
  /** What its icon says. */
  readonly state?: string;
}

/** The Response view: all that is known about the response in the editor. */
export function responseDetails(castile: Castile): void {
  const changed = new EventEmitter<void>();
  let id = shownPart()?.id;
  const view = window.createTreeView<Row>("castile.response", {
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getTreeItem: (row) => accessible(row, row.state),
      async getChildren(row) {
        if (row) return [...(row.children ?? [])];
        const entry = id === undefined ? null : await castile.server.request("castile/historyEntry", { id });
        view.description = entry ? oneLine(entry.title) : undefined;
        return entry ? rowsOf(entry) : [];
      },
    },
  });
  const follow = (): void => {
    const shown = shownPart()?.id;
    if (shown === undefined || shown === id) return;
    id = shown;
    changed.fire();
  };
  castile.keep(
    view,
    window.onDidChangeVisibleTextEditors(follow),
    window.onDidChangeActiveTextEditor(follow),
    castile.historyChanged.event(() => changed.fire()),
  );
  castile.command("castile.showResponseDetails", async (argument?: EntryArgument) => {
    ({ id } = await chooseEntry(castile, argument));
    changed.fire();
    await commands.executeCommand("castile.response.focus");
  });
  castile.command("castile.showRawExchange", async (argument?: EntryArgument) =>
    showResponse(await chooseEntry(castile, argument), "raw"),
  );
  castile.command("castile.copyValue", ({ value = "" }: Row) => env.clipboard.writeText(value));
}

function rowsOf(entry: HistoryEntry): Row[] {
  const { error, fault, attachments, expectations, security, notes } = entry;
  const group = (label: string, icon: string, children: Row[], open: boolean, description?: string): Row[] => {
    const collapsibleState = open ? TreeItemCollapsibleState.Expanded : TreeItemCollapsibleState.Collapsed;
    return children.length > 0
      ? [{ label, description, iconPath: new ThemeIcon(icon), children, collapsibleState }]
      : [];
  };
  return [
    {
      ...textRow(entry.url, verdictIcon(entry.verdict)),
      label: glance(entry),
      description: oneLine(entry.url),
      state: `(${entry.verdict})`,
    },
    ...(error ? [textRow(error, verdictIcon("failure"))] : []),
    ...notes.map((note) => textRow(note, new ThemeIcon("info"))),
    ...group("Fault", "warning", fault ? faultFields(fault).map(fieldRow) : [], true),
    ...group("Attachments", "files", attachments.map(fileRow), true),
    ...group("Expectations", "checklist", expectations.map(checkRow), true),
    ...group("Security", "shield", security.map(checkRow), true),
    ...group("Timing", "watch", timingRows(entry), false, durationText(entry.timings.total)),
    ...group("Response headers", "arrow-left", entry.responseHeaders.map(fieldRow), false),
    ...group("Request headers", "arrow-right", entry.requestHeaders.map(fieldRow), false),
  ];
}

function faultFields({ code, reason, actor, detail }: FaultInfo): Field[] {
  return [["Code", code], ["Reason", reason], ...(actor ? [["Actor", actor] as const] : []), ...detail];
}

// A tooltip that is a string, like a label, is shown as plain text.
function textRow(text: string, iconPath: ThemeIcon): Row {
  return { label: oneLine(text), tooltip: text, value: text, iconPath, contextValue: "value" };
}

function fieldRow([name, value]: Field): Row {
  // The blank icon indents it below its group's label.
  return { ...textRow(value, new ThemeIcon("blank")), label: oneLine(name), description: oneLine(value) };
}

function checkRow({ passed, text }: Check): Row {
  return { ...textRow(text, verdictIcon(passed ? "success" : "failure")), state: passed ? "(passed)" : "(failed)" };
}

function fileRow(file: StoredFile): Row {
  return {
    label: attachmentLabel(file.name),
    description: `${bytesText(file.bytes)} · ${oneLine(file.type)}`,
    tooltip: `${file.name}\n${file.type}`,
    iconPath: new ThemeIcon("file-binary"),
    contextValue: "attachment",
    command: { title: "Open Attachment", command: "castile.openAttachment", arguments: [{ file }] },
    file,
  };
}

function timingRows({ timings }: HistoryEntry): Row[] {
  return STAGES.filter(({ stage }) => timings[stage] > 0).map(({ stage, label, colour }) => ({
    label,
    description: durationText(timings[stage]),
    iconPath: new ThemeIcon("circle-filled", new ThemeColor(colour)),
  }));
}
