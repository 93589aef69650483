import { Uri, window } from "vscode";
import type { Castile } from "../castile";
import { answered, requireTrust, showError, withProgress } from "../messages";
import { counted } from "../plain-text";
import { freeUri, uriOfArgument } from "../uris";
import { destinationFolder, showNewContract } from "./example";
import { tlsQuestions } from "./tls-questions";

export function importCommand(castile: Castile): void {
  tlsQuestions(castile);
  castile.command("castile.importContract", async (argument?: { url?: string; folder?: Uri | string } | string) => {
    requireTrust("Downloading a contract");
    const given = typeof argument === "string" ? { url: argument } : (argument ?? {});
    const url = (given.url ?? (await askForUrl())).trim();
    if (!isWebAddress(url)) throw new Error(NOT_AN_ADDRESS);
    const folder = given.folder
      ? uriOfArgument(given.folder)
      : await freeUri(await destinationFolder("Import Here"), folderNameFor(new URL(url)));
    const { uri, failures } = await withProgress(`Importing from ${new URL(url).host}`, (token) =>
      castile.server.request("castile/import", { url, folder: folder.toString() }, token),
    );
    await showNewContract(Uri.parse(uri));
    if (failures.length > 0) showError(`${counted(failures.length, "import")} could not be saved. ${failures[0]}`);
    return Uri.parse(uri);
  });
}

const NOT_AN_ADDRESS = "Enter a URL that starts with http:// or https://.";

function askForUrl(): Promise<string> {
  return answered(
    window.showInputBox({
      title: "Import WSDL from URL",
      prompt: "The WSDL and all that it imports are saved in a new folder.",
      placeHolder: "https://example.com/orders?wsdl",
      ignoreFocusOut: true,
      validateInput: (text) => (isWebAddress(text.trim()) ? undefined : NOT_AN_ADDRESS),
    }),
  );
}

function isWebAddress(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

function folderNameFor({ pathname, hostname }: URL): string {
  const last = pathname.split("/").findLast((segment) => !/^(?:wsdl)?$/i.test(segment));
  return last?.replace(/\.\w+$/, "") || hostname;
}
