import { SnippetString, type TextDocumentChangeEvent, window, workspace } from "vscode";
import type { Castile } from "./castile";
import { LANGUAGES } from "./served-documents";

/** Writes the end tag after a typed `>` or `</`, and the `>` after a typed `/`. LSP has no request for that. */
export function tagClosing(castile: Castile): void {
  castile.keep(
    workspace.onDidChangeTextDocument((event) => {
      close(castile, event).catch((error: unknown) => castile.log.warn(`A tag was not closed: ${String(error)}`));
    }),
  );
}

async function close(
  { server }: Castile,
  { document, contentChanges, reason }: TextDocumentChangeEvent,
): Promise<void> {
  const [change, another] = contentChanges;
  const editor = window.activeTextEditor;
  const isTyped = change && !another && reason === undefined && (change.text === ">" || change.text === "/");
  if (!isTyped || editor?.document !== document || !LANGUAGES.includes(document.languageId)) return;
  if (!workspace.getConfiguration("castile", document).get("closeTags", true)) return;

  const { version } = document;
  const position = change.range.start.translate(0, 1);
  const { code2ProtocolConverter: convert } = await server.client;
  // The language client hears of the same change after this listener, and must tell the server first.
  await new Promise((resolve) => setTimeout(resolve));
  const place = { textDocument: convert.asTextDocumentIdentifier(document), position: convert.asPosition(position) };
  const closing = await server.request("castile/closeTag", place);
  if (!closing || document.version !== version || !editor.selection.active.isEqual(position)) return;
  const snippet = closing.cursor === "before" ? new SnippetString().appendTabstop(0) : new SnippetString();
  await editor.insertSnippet(snippet.appendText(closing.text), position);
}
