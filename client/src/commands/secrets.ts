import { Uri, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { answered, showInformation } from "../messages";
import { counted, withoutIcons, withoutLinks } from "../plain-text";
import { folderOf, nameOf } from "../uris";
import { environmentOf } from "./environment";

/** A secret serves one folder and one environment: another project's request, or a test server, never gets it. */
export interface SecretId {
  readonly folder: string;
  readonly environment: string | undefined;
  readonly name: string;
}

/** SecretStorage cannot list its keys, so the global state does. The number is the format's version. */
const INDEX = "secrets.1";
export const KEPT = "It is kept in VS Code's secret storage, for this folder and environment.";

/** The secrets that each running send has used. */
export const secretsOfJobs = new Map<number, SecretId[]>();

export interface Login {
  readonly user: string;
  readonly password: string;
}

/** What downloads have signed in with, by host name. It lasts as long as the window, in memory only. */
export const downloadLogins = new Map<string, Login>();

export function secrets(castile: Castile): void {
  castile.server.answer("castile/secret", async ({ name, uri, environment, job }) => {
    const id = secretId(Uri.parse(uri), environment, name);
    if (job !== undefined) secretsOfJobs.get(job)?.push(id);
    return (await storedSecret(castile, id)) ?? (await askForSecret(castile, id)) ?? null;
  });
  castile.server.answer("castile/storeSecret", async ({ name, value, uri }) => {
    await storeSecret(castile, secretId(Uri.parse(uri), environmentOf(castile), name), value);
    return true;
  });
  castile.server.answer("castile/credentials", async ({ url, refused }) => {
    const { host, hostname } = new URL(url);
    const login = await askForLogin(host, refused ? "The server refused that name or password. " : "");
    if (login) downloadLogins.set(hostname, login);
    else downloadLogins.delete(hostname);
    return login ?? null;
  });
  castile.command("castile.forgetSecrets", (names?: string[]) => forgetSecrets(castile, names));
}

/** Stores the answer. */
export async function askForSecret(castile: Castile, id: SecretId): Promise<string | undefined> {
  const value = await window.showInputBox({
    title: `Secret ${id.name}${id.environment ? ` (${id.environment})` : ""}`,
    prompt: KEPT,
    password: true,
    ignoreFocusOut: true,
  });
  if (value !== undefined) await storeSecret(castile, id, value);
  return value;
}

export function secretId(request: Uri, environment: string | undefined, name: string): SecretId {
  const saved = request.scheme === "file";
  const folder = saved ? (workspace.getWorkspaceFolder(request)?.uri ?? folderOf(request)) : undefined;
  return { folder: (folder ?? workspace.workspaceFolders?.[0]?.uri)?.toString() ?? "", environment, name };
}

export function storedSecret({ context }: Castile, id: SecretId): Thenable<string | undefined> {
  return context.secrets.get(keyOf(id));
}

export async function storeSecret(castile: Castile, id: SecretId, value: string): Promise<void> {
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
  downloadLogins.clear();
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

/** `lead` and `note` are sentences: before the first question, and after the second. */
export async function askForLogin(host: string, lead: string, note?: string): Promise<Login | undefined> {
  const options = { title: `Sign in to ${host}`, ignoreFocusOut: true };
  const prompt = withoutLinks(`${lead}User name`);
  const user = await window.showInputBox({ ...options, prompt, placeHolder: "name, or DOMAIN\\name" });
  if (user === undefined) return undefined;
  const password = await window.showInputBox({
    ...options,
    prompt: note ? `Password. ${note}` : "Password",
    password: true,
  });
  return password === undefined ? undefined : { user, password };
}
