import { languages, Position, type TextDocument, Uri, window, workspace, WorkspaceEdit } from "vscode";
import type { ElementId, OperationId } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { chooseOperation, type OperationArgument } from "../operations";
import { folderOf, freeUri } from "../uris";
import { requestColumn } from "../views/response-documents";

export function generateCommands(castile: Castile): void {
  const generate = (full: boolean) => async (argument?: OperationArgument) =>
    (await openRequest(castile, await chooseOperation(castile, argument), full)).uri;
  castile.command("castile.generateRequest", generate(false));
  castile.command("castile.generateFullRequest", generate(true));
  castile.command("castile.generateInstance", async (id: ElementId) => {
    const write = (file: string | undefined): Promise<string> =>
      castile.server.request("castile/generateInstance", { ...id, file });
    return (await openBeside(id.schema, id.element, "xml", write)).uri;
  });
}

/** Opens a new request, unsaved. Saving puts it beside its contract. */
export async function openRequest(castile: Castile, operation: OperationId, full = false): Promise<TextDocument> {
  return openBeside(operation.contract, operation.operation, "soap", (file) =>
    castile.server.request("castile/generate", { ...operation, full, file }),
  );
}

export async function openBeside(
  uri: string,
  name: string,
  language: "soap" | "xml",
  write: (file: string | undefined) => Promise<string>,
): Promise<TextDocument> {
  const contract = Uri.parse(uri);
  const folder = contract.scheme === "file" ? folderOf(contract) : workspace.workspaceFolders?.[0]?.uri;
  const file = folder && (await freeUri(folder, name, `.${language}`));
  const content = await write(file?.toString());
  let document = await (file
    ? workspace.openTextDocument(file.with({ scheme: "untitled" }))
    : workspace.openTextDocument({ language }));
  if (document.languageId !== language) document = await languages.setTextDocumentLanguage(document, language);
  const edit = new WorkspaceEdit();
  edit.insert(document.uri, new Position(0, 0), content);
  await workspace.applyEdit(edit);
  const editor = await window.showTextDocument(document, { viewColumn: requestColumn(), preview: false });
  // VS Code has guessed the indentation while the document was empty.
  const indent = /^[ \t]+(?=<)/m.exec(content)?.[0];
  if (indent?.startsWith(" ")) editor.options = { insertSpaces: true, tabSize: indent.length };
  return document;
}
