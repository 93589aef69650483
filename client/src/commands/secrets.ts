import { Uri, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { answered, showInformation } from "../messages";
import { counted, withoutIcons, withoutLinks } from "../plain-text";
import { folderOf, nameOf } from "../uris";
import { environmentOf } from "./environment";

/** A secret serves one folder and one environment: another project's request, or a test server, never gets it. */
interface SecretId {
  readonly folder: string;
  readonly environment: string | undefined;
  readonly name: string;
}

/** SecretStorage cannot list its keys, so the global state does. The number is the format's version. */
const INDEX = "secrets.1";

export function secrets(castile: Castile): void {
  castile.server.answer("castile/secret", async ({ name, uri, environment }) => {
    const id = secretId(Uri.parse(uri), environment, name);
    const known = await castile.context.secrets.get(keyOf(id));
    if (known !== undefined) return known;
    const value = await window.showInputBox({
      title: `Secret ${name}${environment ? ` (${environment})` : ""}`,
      prompt: "It is kept in VS Code's secret storage, for this folder and environment.",
      password: true,
      ignoreFocusOut: true,
    });
    if (value !== undefined) await storeSecret(castile, id, value);
    return value ?? null;
  });
  castile.server.answer("castile/storeSecret", async ({ name, value, uri }) => {
    await storeSecret(castile, secretId(Uri.parse(uri), environmentOf(castile), name), value);
    return true;
  });
  castile.server.answer("castile/credentials", ({ url, refused }) => askForCredentials(url, refused));
  castile.command("castile.forgetSecrets", (names?: string[]) => forgetSecrets(castile, names));
}

function secretId(request: Uri, environment: string | undefined, name: string): SecretId {
  const saved = request.scheme === "file";
  const folder = saved ? (workspace.getWorkspaceFolder(request)?.uri ?? folderOf(request)) : undefined;
  return { folder: (folder ?? workspace.workspaceFolders?.[0]?.uri)?.toString() ?? "", environment, name };
}

async function storeSecret(castile: Castile, id: SecretId, value: string): Promise<void> {
  const others = storedIds(castile).filter((other) => keyOf(other) !== keyOf(id));
  await castile.context.globalState.update(INDEX, [...others, id]);
  await castile.context.secrets.store(keyOf(id), value);
}

function keyOf({ folder, environment, name }: SecretId): string {
  return JSON.stringify([INDEX, folder, environment ?? "", name]);
}

function storedIds({ context }: Castile): SecretId[] {
  return context.globalState.get<SecretId[]>(INDEX, []);
}

async function forgetSecrets(castile: Castile, names: string[] | undefined): Promise<void> {
  const stored = storedIds(castile);
  if (stored.length === 0) return showInformation("Castile has no stored secrets.");
  const ids = names ? stored.filter(({ name }) => names.includes(name)) : await pickSecrets(stored);
  const keys = ids.map(keyOf);
  for (const key of keys) await castile.context.secrets.delete(key);
  const kept = storedIds(castile).filter((id) => !keys.includes(keyOf(id)));
  await castile.context.globalState.update(INDEX, kept);
  window.setStatusBarMessage(`$(check) Forgot ${counted(ids.length, "secret")}`, 4000);
}

async function pickSecrets(stored: readonly SecretId[]): Promise<SecretId[]> {
  const items = stored.map((id) => ({
    label: withoutIcons(id.name),
    description: withoutIcons([id.environment, id.folder && nameOf(Uri.parse(id.folder))].filter(Boolean).join(" · ")),
    picked: workspace.workspaceFolders?.some(({ uri }) => uri.toString() === id.folder),
    id,
  }));
  const options = { canPickMany: true, placeHolder: "Select the secrets to forget" } as const;
  return (await answered(window.showQuickPick(items, options))).map(({ id }) => id);
}

/** For one download. They are not kept. */
async function askForCredentials(url: string, refused: boolean): Promise<{ user: string; password: string } | null> {
  const options = { title: `Sign in to ${Uri.parse(url).authority}`, ignoreFocusOut: true };
  const prompt = withoutLinks(`${refused ? "The server refused that name or password. " : ""}User name`);
  const user = await window.showInputBox({ ...options, prompt, placeHolder: "name, or DOMAIN\\name" });
  if (user === undefined) return null;
  const password = await window.showInputBox({ ...options, prompt: "Password", password: true });
  return password === undefined ? null : { user, password };
}
