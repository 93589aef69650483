import { Uri, window } from "vscode";
import type { Castile } from "../castile";
import { answered, showError, withProgress } from "../messages";
import { counted } from "../plain-text";
import { freeUri, nameOf, uriOfArgument } from "../uris";
import { destinationFolder, showNewContract } from "./example";

type Argument = Uri | string | { file?: Uri | string; folder?: Uri | string };

export function importFileCommands(castile: Castile): void {
  castile.command("castile.importFile", async (argument?: Argument) => {
    const given = typeof argument === "string" || argument instanceof Uri ? { file: argument } : (argument ?? {});
    const file = given.file ? uriOfArgument(given.file) : await askForFile();
    const folder = given.folder
      ? uriOfArgument(given.folder)
      : await freeUri(await destinationFolder("Import Here"), nameOf(file).replace(/\.\w+$/, ""));
    const { uri, failures } = await withProgress("Importing", (token) =>
      castile.server.request("castile/importFile", { file: file.toString(), folder: folder.toString() }, token),
    );
    await showNewContract(Uri.parse(uri));
    if (failures.length > 0) showError(`${counted(failures.length, "import")} cannot be found. ${failures[0]}`);
    return Uri.parse(uri);
  });
}

function askForFile(): Promise<Uri> {
  const chosen = window.showOpenDialog({ title: "Import WSDL from a zip", filters: { Zip: ["zip"] } });
  return answered(chosen.then((uris) => uris?.[0]));
}
