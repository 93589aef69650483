import { basename } from "node:path";
import { commands, Uri, window, workspace } from "vscode";
import type { StoredFile } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { answered, showInformation } from "../messages";
import { bytesText, oneLine, withoutIcons } from "../plain-text";
import { nameOf } from "../uris";
import { chooseEntry, type EntryArgument } from "../views/history";
import { responseColumn } from "../views/response-documents";

/** A file of a response, or a response, whose attachments are then offered. */
type FileArgument = { readonly file: StoredFile } | EntryArgument;

export function attachmentCommands(castile: Castile): void {
  castile.command("castile.openAttachment", async (argument?: FileArgument) => {
    const { path } = await chooseFile(castile, argument, "open");
    await commands.executeCommand("vscode.open", Uri.file(path), responseColumn());
  });
  castile.command("castile.saveAttachment", async (argument?: FileArgument) => {
    const { path } = await chooseFile(castile, argument, "save");
    const folder = workspace.workspaceFolders?.[0]?.uri;
    const defaultUri = folder && Uri.joinPath(folder, basename(path));
    const target = await answered(window.showSaveDialog({ defaultUri, title: "Save Attachment" }));
    await workspace.fs.copy(Uri.file(path), target, { overwrite: true });
    showInformation(`Saved ${nameOf(target)}.`, { Open: () => commands.executeCommand("vscode.open", target) });
  });
}

async function chooseFile(castile: Castile, argument: FileArgument | undefined, verb: string): Promise<StoredFile> {
  if (argument && "file" in argument) return argument.file;
  const { attachments } = await chooseEntry(castile, argument);
  const [first, second] = attachments;
  if (!first) throw new Error("This response has no attachment.");
  if (!second) return first;
  const items = attachments.map((file) => ({
    label: withoutIcons(oneLine(file.name)),
    description: withoutIcons(`${oneLine(file.type)} · ${bytesText(file.bytes)}`),
    file,
  }));
  return (await answered(window.showQuickPick(items, { placeHolder: `Select the attachment to ${verb}` }))).file;
}
