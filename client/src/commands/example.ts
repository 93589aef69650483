import { commands, Uri, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { answered } from "../messages";
import { freeUri } from "../uris";
import { requestColumn } from "../views/response-documents";

export function exampleCommand(castile: Castile): void {
  castile.command("castile.openExample", async () => {
    const folder = await freeUri(await destinationFolder("Copy the Example Here"), "orders-example");
    await workspace.fs.copy(Uri.joinPath(castile.context.extensionUri, "examples", "orders"), folder);
    await showNewContract(Uri.joinPath(folder, "orders.wsdl"));
  });
}

/** The workspace's folder; the user chooses where there are several, or none. */
export async function destinationFolder(openLabel: string): Promise<Uri> {
  const [first, second] = workspace.workspaceFolders ?? [];
  if (first) return (second ? await answered(window.showWorkspaceFolderPick()) : first).uri;
  const chosen = window.showOpenDialog({ canSelectFolders: true, canSelectFiles: false, openLabel });
  return answered(chosen.then((uris) => uris?.[0]));
}

/** Opens a contract that was just written, and shows its operations. */
export async function showNewContract(uri: Uri): Promise<void> {
  const document = await workspace.openTextDocument(uri);
  await commands.executeCommand("castile.revealInServices", uri);
  // Last, so that the focus ends in the editor.
  await window.showTextDocument(document, { viewColumn: requestColumn(), preview: false });
}
