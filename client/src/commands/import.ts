import { createHash } from "node:crypto";
import { unescape } from "node:querystring";
import { Uri, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { answered, requireTrust, showError, withProgress } from "../messages";
import { counted, withoutIcons } from "../plain-text";
import { folderOf, freeUri, uriOfArgument } from "../uris";
import { destinationFolder, showNewContract } from "./example";
import { downloadLogins } from "./secrets";
import { tlsQuestions } from "./tls-questions";

export function importCommand(castile: Castile): void {
  tlsQuestions(castile);
  castile.command("castile.importContract", async (argument?: { url?: string; folder?: Uri | string } | string) => {
    requireTrust("Downloading a contract");
    const given = typeof argument === "string" ? { url: argument } : (argument ?? {});
    const url = (given.url ?? (await askForUrl())).trim();
    if (!isWebAddress(url)) throw new Error(NOT_AN_ADDRESS);
    const { folder, overwrite } = given.folder
      ? { folder: uriOfArgument(given.folder), overwrite: false }
      : await chooseFolder(castile, new URL(url));
    const { uri, failures } = await withProgress(`Importing from ${new URL(url).host}`, (token) =>
      castile.server.request("castile/import", { url, folder: folder.toString(), overwrite }, token),
    );
    await castile.context.workspaceState.update(IMPORTS, {
      ...importsOf(castile),
      [keyOf(new URL(url))]: folder.toString(),
    });
    const { hostname, username, password } = new URL(url);
    if (username) downloadLogins.set(hostname, { user: unescape(username), password: unescape(password) });
    await showNewContract(Uri.parse(uri));
    if (failures.length > 0) showError(`${counted(failures.length, "import")} could not be saved. ${failures[0]}`);
    return Uri.parse(uri);
  });
}

/** The folders that addresses were last imported into. The number is the format's version. */
const IMPORTS = "imports.1";

function importsOf({ context }: Castile): Readonly<Record<string, string>> {
  return context.workspaceState.get(IMPORTS, {});
}

/** The address that a contract was imported from, as far as that was kept. */
export function originOf(castile: Castile, contract: Uri): string | undefined {
  const folder = folderOf(contract).toString();
  const [address] =
    Object.entries(importsOf(castile)).find(([key, known]) => known === folder && !key.includes("?")) ?? [];
  return address === undefined || /\.(?:wsdl|xsd|xml)$/i.test(address) ? address : `${address}?wsdl`;
}

/** A service's address and its WSDL's are one. A query may hold a key, and is not stored. */
function keyOf({ origin, pathname, search }: URL): string {
  const query = search.replace(/^\?(?:single)?wsdl$/i, "");
  return origin + pathname + (query && `?${createHash("sha256").update(query).digest("hex")}`);
}

/** Offers to update the earlier copy. One that a colleague imported is known by its folder's name alone. */
async function chooseFolder(castile: Castile, url: URL): Promise<{ folder: Uri; overwrite: boolean }> {
  const known = importsOf(castile)[keyOf(url)];
  const name = folderNameFor(url);
  const others = Object.values(importsOf(castile));
  const guesses = (workspace.workspaceFolders ?? []).map(({ uri }) => Uri.joinPath(uri, name));
  for (const folder of [
    ...(known ? [Uri.parse(known)] : []),
    ...guesses.filter((one) => !others.includes(one.toString())),
  ]) {
    const entries = await workspace.fs.readDirectory(folder).then(undefined, () => []);
    if (!entries.some(([file]) => /\.(?:wsdl|xsd)$/i.test(file))) continue;
    const update = {
      label: withoutIcons(`Update ${workspace.asRelativePath(folder)}`),
      detail: "Replaces its WSDL and schemas, and your changes to them. Requests stay.",
    };
    const copy = { label: "Import another copy" };
    const isKnown = folder.toString() === known;
    const placeHolder = isKnown ? "This URL has been imported before" : "A contract of this name is here already";
    const options = { title: TITLE, placeHolder, ignoreFocusOut: true };
    if ((await answered(window.showQuickPick(isKnown ? [update, copy] : [copy, update], options))) === update)
      return { folder, overwrite: true };
    break;
  }
  return { folder: await freeUri(await destinationFolder("Import Here"), name), overwrite: false };
}

const TITLE = "Import WSDL from URL";
export const NOT_AN_ADDRESS = "Enter a URL that starts with http:// or https://.";

function askForUrl(): Promise<string> {
  return answered(
    window.showInputBox({
      title: TITLE,
      prompt: "The WSDL and all that it imports are saved in a new folder.",
      placeHolder: "https://example.com/orders?wsdl",
      ignoreFocusOut: true,
      validateInput: (text) => (isWebAddress(text.trim()) ? undefined : NOT_AN_ADDRESS),
    }),
  );
}

export function isWebAddress(text: string): boolean {
  return /^https?:\/\//i.test(text) && URL.canParse(text);
}

function folderNameFor({ pathname, hostname }: URL): string {
  const last = pathname.split("/").findLast((segment) => !/^(?:wsdl)?$/i.test(segment));
  return last?.replace(/\.\w+$/, "") || hostname;
}
