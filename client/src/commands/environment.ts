import { StatusBarAlignment, Uri, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { answered } from "../messages";
import { oneLine, withoutIcons } from "../plain-text";
import { exists, folderOf, serverUri } from "../uris";

const KEY = "environment";
const FILE = "http-client.env.json";
const PRIVATE_FILE = "http-client.private.env.json";
const TEMPLATE = {
  development: { host: "http://127.0.0.1:8088" },
  production: { host: "https://example.com" },
};

/** The one that the user chose for this workspace. */
export function environmentOf({ context }: Castile): string | undefined {
  return context.workspaceState.get<string>(KEY);
}

export function environments(castile: Castile): void {
  const item = window.createStatusBarItem("castile.environment", StatusBarAlignment.Right, 101);
  item.name = "SOAP Environment";
  item.tooltip = "Select the environment that SOAP requests take their variables from";
  item.command = "castile.selectEnvironment";
  const update = (): void => {
    const name = environmentOf(castile);
    item.text = `$(server-environment) ${withoutIcons(oneLine(name ?? "No Environment", 40))}`;
    const relevant = ["soap", "wsdl", "soap-response"];
    if (window.visibleTextEditors.some(({ document }) => relevant.includes(document.languageId))) item.show();
    else item.hide();
  };
  update();
  castile.keep(item, window.onDidChangeVisibleTextEditors(update), workspace.onDidOpenTextDocument(update));
  castile.command("castile.selectEnvironment", async (name?: string | null) => {
    const chosen = name === undefined ? await pickEnvironment(castile) : name;
    await castile.context.workspaceState.update(KEY, chosen || undefined);
    update();
    castile.destinationsChanged.fire();
  });
}

async function pickEnvironment(castile: Castile): Promise<string | undefined> {
  const current = environmentOf(castile);
  const file = nearestFile();
  const names = file ? await castile.server.request("castile/environments", { uri: file.toString() }) : [];
  const items = [...names, undefined].map((name) => ({
    label: withoutIcons(name ?? "No Environment"),
    description: name === current ? "current" : undefined,
    name,
  }));
  const create = { label: `$(add) Create ${FILE}`, name: current };
  const offered = file && names.length === 0 ? [...items, create] : items;
  const choice = await answered(window.showQuickPick(offered, { placeHolder: "Select an environment" }));
  if (file && choice === create) {
    const uri = Uri.joinPath(await folderForEnvironments(file), FILE);
    if (!(await exists(uri))) await workspace.fs.writeFile(uri, Buffer.from(`${JSON.stringify(TEMPLATE, null, 2)}\n`));
    await window.showTextDocument(uri);
  }
  return choice.name;
}

/** Requests look from their own folder upwards, so all find it at the top, unless a nearer file would hide it. */
async function folderForEnvironments(file: Uri): Promise<Uri> {
  const top = workspace.getWorkspaceFolder(file)?.uri;
  for (let folder = folderOf(file); ; folder = folderOf(folder)) {
    if (!top || folder.path.length <= top.path.length) return folder;
    for (const name of [FILE, PRIVATE_FILE]) if (await exists(Uri.joinPath(folder, name))) return folder;
  }
}

/** A file whose environments the user most likely means. */
function nearestFile(): Uri | undefined {
  const editors = [window.activeTextEditor ?? [], window.visibleTextEditors].flat();
  const shown = editors
    .map(({ document }) => Uri.parse(serverUri(document.uri)))
    .find(({ scheme }) => scheme === "file");
  const folder = workspace.workspaceFolders?.[0]?.uri;
  return shown ?? (folder && Uri.joinPath(folder, FILE));
}
