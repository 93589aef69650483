import { commands, type TreeItem, Uri, window } from "vscode";
import type { HistoryEntry } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { answered } from "../messages";
import { durationText, oneLine, withoutIcons } from "../plain-text";
import { accessible } from "./accessible";
import { partOf, partUri, showResponse, shownPart } from "./response-documents";
import { glance, statusText, timeText, verdictIcon } from "./verdict";

/** An entry of the history, or a response's document. */
export type EntryArgument = { readonly id: string } | Uri;

export function history(castile: Castile): void {
  const { server, historyChanged } = castile;
  const view = window.createTreeView<HistoryEntry>("castile.history", {
    canSelectMany: true,
    treeDataProvider: {
      onDidChangeTreeData: historyChanged.event,
      getChildren: (entry) => (entry ? [] : server.request("castile/history", {})),
      getTreeItem: itemOf,
    },
  });
  castile.keep(view);
  castile.command("castile.openResponse", async (argument?: EntryArgument) =>
    showResponse(await (argument ? chooseEntry(castile, argument) : pickEntry(castile, "Select a response"))),
  );
  castile.command("castile.compareResponses", async (argument?: EntryArgument, selection?: unknown) => {
    const [a = argument, b] = Array.isArray(selection) ? (selection as EntryArgument[]) : [];
    const first = await chooseEntry(castile, a);
    const second = await (b
      ? chooseEntry(castile, b)
      : pickEntry(castile, "Select the response to compare with", first));
    const [older, newer] = first.time < second.time ? [first, second] : [second, first];
    const title = [older, newer].map((entry) => `${oneLine(entry.title, 40)} (${timeText(entry)})`).join(" ↔ ");
    await commands.executeCommand("vscode.diff", partUri(older, "response"), partUri(newer, "response"), title);
  });
  castile.command("castile.deleteResponse", async (entry: HistoryEntry, selection?: HistoryEntry[]) => {
    for (const { id } of selection ?? [entry]) await server.request("castile/clearHistory", { id });
    historyChanged.fire();
  });
  castile.command("castile.clearHistory", async () => {
    const detail = "The stored responses and their attachments are deleted. Request files are not touched.";
    await answered(window.showWarningMessage("Clear the SOAP history?", { modal: true, detail }, "Clear"));
    await server.request("castile/clearHistory", {});
    historyChanged.fire();
  });
}

function itemOf(entry: HistoryEntry): TreeItem {
  const facts = [entry.url, glance(entry), entry.environment && `Environment: ${entry.environment}`];
  const item = {
    id: entry.id,
    label: oneLine(entry.title),
    description: `${entry.toMock ? "mock · " : ""}${statusText(entry)} · ${durationText(entry.timings.total)} · ${timeText(entry)}`,
    tooltip: [...facts, entry.error ?? entry.fault?.reason].filter(Boolean).join("\n"),
    iconPath: verdictIcon(entry.verdict),
    contextValue: "entry",
    command: { title: "Open Response", command: "castile.openResponse", arguments: [{ id: entry.id }] },
  };
  return accessible(item, `(${entry.verdict})`);
}

/** The entry that the argument names, else the response on the screen, else the one that the user picks. */
export async function chooseEntry(castile: Castile, argument?: EntryArgument): Promise<HistoryEntry> {
  const id = ((argument instanceof Uri ? partOf(argument) : argument) ?? shownPart())?.id;
  if (id === undefined) return pickEntry(castile, "Select a response");
  const entry = await castile.server.request("castile/historyEntry", { id });
  if (!entry) throw new Error("This response is no longer in the history. Send its request again.");
  return entry;
}

async function pickEntry(castile: Castile, placeHolder: string, except?: HistoryEntry): Promise<HistoryEntry> {
  const entries = (await castile.server.request("castile/history", {})).filter(({ id }) => id !== except?.id);
  if (entries.length === 0)
    throw new Error(`The history has no ${except ? "other " : ""}response. Send a request first.`);
  const items = entries.map((entry) => ({
    label: withoutIcons(oneLine(entry.title)),
    description: withoutIcons(`${glance(entry)} · ${timeText(entry)}`),
    iconPath: verdictIcon(entry.verdict),
    entry,
  }));
  return (await answered(window.showQuickPick(items, { placeHolder, matchOnDescription: true }))).entry;
}
