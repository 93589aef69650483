import { TabInputText, Uri, ViewColumn, window } from "vscode";
import type { HistoryEntry, HistoryPart } from "../../../server/src/protocol";
import { oneLine } from "../plain-text";

export const RESPONSE_SCHEME = "castile-response";

export interface PartId {
  readonly id: string;
  readonly part: HistoryPart;
}

/** package.json makes the query's `label` the tab's title. */
export function partUri({ id, title }: HistoryEntry, part: HistoryPart): Uri {
  const name = oneLine(title, 60).replace(/[\\/]/g, " ");
  const label = `${part === "raw" ? "Raw" : "Response"}: ${name}`;
  return Uri.from({
    scheme: RESPONSE_SCHEME,
    path: `/${name}.soap-response`,
    query: JSON.stringify({ id, part, label }),
  });
}

export function partOf(uri: Uri): PartId | undefined {
  if (uri.scheme !== RESPONSE_SCHEME) return undefined;
  const { id, part } = JSON.parse(uri.query) as PartId;
  return { id, part };
}

/** The response in the active editor, else one that is visible. */
export function shownPart(): PartId | undefined {
  const editors = [window.activeTextEditor ?? [], window.visibleTextEditors].flat();
  return editors.flatMap(({ document }) => partOf(document.uri) ?? [])[0];
}

/** The cursor stays in the request, ready for the next try. */
export async function showResponse(entry: HistoryEntry, part: HistoryPart = "response"): Promise<void> {
  const options = { viewColumn: responseColumn(), preserveFocus: true, preview: part === "response" };
  await window.showTextDocument(partUri(entry, part), options);
}

/** Responses keep to one group, beside the requests. */
export function responseColumn(): ViewColumn {
  const { all, activeTabGroup } = window.tabGroups;
  const showing = all.find(({ activeTab }) => isResponse(activeTab?.input));
  if (showing) return showing.viewColumn;
  if (activeTabGroup.tabs.length === 0) return ViewColumn.Active;
  // Beside the last of several groups, VS Code would add one more.
  const isLast = all.every(({ viewColumn }) => viewColumn <= activeTabGroup.viewColumn);
  return isLast && all.length > 1 ? activeTabGroup.viewColumn - 1 : ViewColumn.Beside;
}

export function requestColumn(): ViewColumn {
  const { all, activeTabGroup } = window.tabGroups;
  const group = [activeTabGroup, ...all].find(({ activeTab }) => !isResponse(activeTab?.input));
  return group?.viewColumn ?? ViewColumn.Beside;
}

function isResponse(input: unknown): boolean {
  return input instanceof TabInputText && input.uri.scheme === RESPONSE_SCHEME;
}
