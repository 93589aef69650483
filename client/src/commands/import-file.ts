// Imports what the user has on disk: a zip of a contract, a SoapUI project, or a Postman collection or environment.

import { commands, type OpenDialogOptions, Uri, window, workspace } from "vscode";
import type { ImportedFile } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { answered, showError, showInformation, withProgress } from "../messages";
import { counted } from "../plain-text";
import { folderOf, freeUri, nameOf, uriOfArgument } from "../uris";
import { environmentOf } from "./environment";
import { destinationFolder, showNewContract } from "./example";
import { secretId, storedSecret, storeSecret } from "./secrets";

type Argument = Uri | string | { file?: Uri | string; folder?: Uri | string };

const DIALOGS: Readonly<Record<string, OpenDialogOptions>> = {
  importFile: { title: "Import WSDL from a zip", filters: { Zip: ["zip"] } },
  importProject: {
    title: "Import SoapUI or Postman project (of a composite one, its settings.xml)",
    filters: { Projects: ["xml", "json"], "All files": ["*"] },
  },
};

export function importFileCommands(castile: Castile): void {
  for (const [id, dialog] of Object.entries(DIALOGS)) {
    castile.command(`castile.${id}`, async (argument?: Argument) => {
      const given = typeof argument === "string" || argument instanceof Uri ? { file: argument } : (argument ?? {});
      const file = given.file
        ? uriOfArgument(given.file)
        : await answered(window.showOpenDialog(dialog).then((uris) => uris?.[0]));
      const folder = given.folder ? uriOfArgument(given.folder) : await folderFor(file);
      const imported = await withProgress("Importing", (token) =>
        castile.server.request("castile/importFile", { file: file.toString(), folder: folder.toString() }, token),
      );
      await (imported.summary ? showProject(castile, imported) : showContract(imported));
      return Uri.parse(imported.uri);
    });
  }
}

/** Environments go where the requests of all folders find them. */
async function folderFor(file: Uri): Promise<Uri> {
  const home = await destinationFolder("Import Here");
  if (/postman_environment/i.test(nameOf(file))) return home;
  const name = nameOf(nameOf(file) === "settings.xml" ? folderOf(file) : file);
  return freeUri(home, name.replace(/(?:[-_.](?:soapui-project|postman_collection))?\.\w+$/i, "") || "imported");
}

async function showContract({ uri, failures }: ImportedFile): Promise<void> {
  await showNewContract(Uri.parse(uri));
  if (failures.length > 0) showError(`${counted(failures.length, "import")} cannot be found. ${failures[0]}`);
}

async function showProject(castile: Castile, imported: ImportedFile): Promise<void> {
  const { uri, summary, failures, secrets = [] } = imported;
  await window.showTextDocument(await workspace.openTextDocument(Uri.parse(uri)), { preview: false });
  await commands.executeCommand("revealInExplorer", Uri.parse(uri));
  const attention = uri.endsWith(".md")
    ? `The report lists ${counted(failures.length, "thing")} to look at.`
    : failures[0];
  const sentences = [summary, failures.length > 0 && attention].filter(Boolean).join(" ");
  if (secrets.length === 0) return showInformation(sentences);
  showInformation(`${sentences} Passwords were left out of the files.`, {
    [`Store ${counted(secrets.length, "Password")}`]: () => storePasswords(castile, imported),
  });
}

/** One that is stored under the same name serves other requests, and stays. */
async function storePasswords(castile: Castile, { uri, secrets = [], environments = [] }: ImportedFile): Promise<void> {
  const taken = new Set<string>();
  for (const environment of new Set([undefined, environmentOf(castile), ...environments])) {
    for (const { name, value } of secrets) {
      const id = secretId(Uri.parse(uri), environment, name);
      const known = await storedSecret(castile, id);
      if (known === undefined) await storeSecret(castile, id, value);
      else if (known !== value) taken.add(name);
    }
  }
  if (taken.size === 0) window.setStatusBarMessage(`$(check) Stored ${counted(secrets.length, "password")}`, 4000);
  else showError(`This folder has other secrets named ${[...taken].join(", ")}. Rename them in the imported files.`);
}
