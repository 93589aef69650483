import { languages, Position, type TextDocument, Uri, window, workspace, WorkspaceEdit } from "vscode";
import type { OperationId } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { chooseOperation, type OperationArgument } from "../operations";
import { folderOf, freeUri } from "../uris";
import { requestColumn } from "../views/response-documents";

export function generateCommands(castile: Castile): void {
  const generate = (full: boolean) => async (argument?: OperationArgument) =>
    (await openRequest(castile, await chooseOperation(castile, argument), full)).uri;
  castile.command("castile.generateRequest", generate(false));
  castile.command("castile.generateFullRequest", generate(true));
}

/** Opens a new request, unsaved. Saving puts it beside its contract. */
export async function openRequest(castile: Castile, operation: OperationId, full = false): Promise<TextDocument> {
  const contract = Uri.parse(operation.contract);
  const folder = contract.scheme === "file" ? folderOf(contract) : workspace.workspaceFolders?.[0]?.uri;
  const file = folder && (await freeUri(folder, operation.operation, ".soap"));
  const content = await castile.server.request("castile/generate", { ...operation, full, file: file?.toString() });
  let document = await (file
    ? workspace.openTextDocument(file.with({ scheme: "untitled" }))
    : workspace.openTextDocument({ language: "soap" }));
  if (document.languageId !== "soap") document = await languages.setTextDocumentLanguage(document, "soap");
  const edit = new WorkspaceEdit();
  edit.insert(document.uri, new Position(0, 0), content);
  await workspace.applyEdit(edit);
  await window.showTextDocument(document, { viewColumn: requestColumn(), preview: false });
  return document;
}
