// From a response back to its request: opening it, and writing directives into it.
import {
  MarkdownString,
  type Position,
  Range,
  type TextDocument,
  type TextEditor,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { HistoryEntry, NewDirective, RequestPlace } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { oneLine, withoutIcons } from "../plain-text";
import { editorUri, nameOf } from "../uris";
import { chooseEntry, type EntryArgument } from "../views/history";
import { partOf, requestColumn } from "../views/response-documents";
import { openBeside } from "./generate";

interface ResponsePlace {
  readonly id: string;
  readonly position: Pick<Position, "line" | "character">;
}

const ADDITIONS = [
  { kind: "expect", command: "castile.addExpectation" },
  { kind: "capture", command: "castile.addCapture" },
] as const;

export function directiveCommands(castile: Castile): void {
  castile.command("castile.openRequest", async (argument?: EntryArgument) => {
    const { id, source } = await chooseEntry(castile, argument);
    const { line = 0, text } = await castile.server.request("castile/historyRequest", { id });
    if (text === undefined) return (await showRequest({ uri: source.uri, line })).document.uri;
    // Beside its file, from which its paths count.
    const stem = `${nameOf(editorUri(source.uri)).replace(/\.\w+$/, "")}-as-sent`;
    return (await openBeside(source.uri, stem, "soap", () => Promise.resolve(`${text}\n`))).uri;
  });
  for (const { kind, command } of ADDITIONS) {
    castile.command(command, async (argument?: ResponsePlace | Uri) => {
      const { id, position } = argument && "position" in argument ? argument : placeOfCursor();
      await addDirective(castile, await chooseEntry(castile, { id }), { kind, position });
    });
  }
}

function placeOfCursor(): ResponsePlace {
  const editor = window.activeTextEditor;
  const part = editor && partOf(editor.document.uri);
  if (!editor || part?.part !== "response") throw new Error("Put the cursor on an element of a response first.");
  return { id: part.id, position: editor.selection.active };
}

/** For a response's hover, since a read-only editor has no light bulb. */
export function additionLinks(document: TextDocument, { line, character }: Position): MarkdownString | undefined {
  const part = partOf(document.uri);
  if (part?.part !== "response" || !/^\s*</.test(document.lineAt(line).text)) return undefined;
  const place = encodeURIComponent(JSON.stringify([{ id: part.id, position: { line, character } }]));
  const links = new MarkdownString(
    ADDITIONS.map(({ kind, command }) => `[Add @${kind}](command:${command}?${place})`).join(" · "),
  );
  links.isTrusted = { enabledCommands: ADDITIONS.map(({ command }) => command) };
  return links;
}

/** Shows the request with its new line, and leaves the focus where it is. Gives the request's place. */
export async function addDirective(
  castile: Castile,
  { id, source: { uri } }: HistoryEntry,
  directive: NewDirective,
): Promise<RequestPlace> {
  const { server } = castile;
  const { edit, line, text } = await server.request("castile/addDirective", { id, ...directive });
  if (!(await workspace.applyEdit(await (await server.client).protocol2CodeConverter.asWorkspaceEdit(edit))))
    throw new Error(`${nameOf(editorUri(uri))} could not be changed. Write "# ${text}" above the request.`);
  await showRequest({ uri, line }, true);
  window.setStatusBarMessage(`$(check) Added ${withoutIcons(oneLine(text, 80))}`, 4000);
  return { uri, line };
}

/** Where the file is in sight already, its cursor stays unless it is to be worked on. */
export async function showRequest({ uri, line = 0 }: RequestPlace, preserveFocus = false): Promise<TextEditor> {
  const file = editorUri(uri);
  const shown = window.visibleTextEditors.find(({ document }) => document.uri.toString() === file.toString());
  const place = new Range(line, 0, line, 0);
  const viewColumn = shown?.viewColumn ?? requestColumn();
  const selection = shown && preserveFocus ? undefined : place;
  const editor = await window.showTextDocument(file, { viewColumn, preserveFocus, selection, preview: false });
  editor.revealRange(place);
  return editor;
}
