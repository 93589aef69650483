// "Compare contract with…": asks for the other side.
import { Uri, window, workspace } from "vscode";
import type { ComparedSide, CompareParams } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { answered, requireTrust } from "../messages";
import { chooseContract } from "../operations";
import { withoutIcons } from "../plain-text";
import { folderOf, nameOf, serverUri, uriOfArgument } from "../uris";
import { ChangesView } from "../views/changes";
import { isWebAddress, NOT_AN_ADDRESS, originOf } from "./import";

type Other = { readonly file?: Uri | string; readonly url?: string; readonly revision?: string };

export function compareCommands(castile: Castile): void {
  const view = new ChangesView(castile);
  castile.command(
    "castile.compareContract",
    async (argument: Uri | string | ({ contract?: Uri | string } & Other) = {}) => {
      const given = typeof argument === "string" || argument instanceof Uri ? { contract: argument } : argument;
      const active = window.activeTextEditor?.document;
      const named = given.contract ?? (active?.languageId === "xsd" ? active.uri : undefined);
      const uri = named ? serverUri(uriOfArgument(named)) : await chooseContract(castile);
      const other =
        (given.file ?? given.url ?? given.revision) === undefined ? await askForOther(castile, Uri.parse(uri)) : given;
      return view.show(sidesOf({ uri }, other));
    },
  );
}

/** What a server publishes is newer than a copy of it. A revision or another file is taken to be older. */
function sidesOf(own: ComparedSide, { file, url, revision }: Other): CompareParams {
  if (file !== undefined) return { old: { uri: serverUri(uriOfArgument(file)) }, new: own };
  requireTrust(url === undefined ? "Running git" : "Downloading a contract");
  if (url === undefined) return { old: { ...own, revision }, new: own };
  if (!isWebAddress(url)) throw new Error(NOT_AN_ADDRESS);
  return { old: own, new: { uri: url } };
}

async function askForOther(castile: Castile, contract: Uri): Promise<Other> {
  const title = `Compare ${nameOf(contract)} with`;
  const choices = [
    { label: "$(git-commit) A git revision", description: "What have my edits broken?", ask: askForRevision },
    { label: "$(cloud) Its URL", description: "What has the service changed since this copy?", ask: askForUrl },
    { label: "$(file) Another file", description: "An older version of it", ask: askForFile },
  ];
  return (await answered(window.showQuickPick(choices, { title }))).ask(castile, contract, title);
}

async function askForRevision({ server }: Castile, contract: Uri, title: string): Promise<Other> {
  requireTrust("Running git");
  const revisions = await server.request("castile/revisions", { uri: contract.toString() });
  const items = revisions.map(({ name, description }) => ({
    name,
    label: withoutIcons(name),
    description: withoutIcons(description),
  }));
  const another = { name: undefined, label: "Another revision…", alwaysShow: true };
  const { name } = await answered(window.showQuickPick([...items, another], { title, matchOnDescription: true }));
  return {
    revision: name ?? (await answered(window.showInputBox({ title, prompt: "A branch, a tag or a commit." }))).trim(),
  };
}

async function askForUrl(castile: Castile, contract: Uri, title: string): Promise<Other> {
  const ports = await castile.server.request("castile/ports", { contract: contract.toString() });
  const address = ports.find((port) => isWebAddress(port.address ?? ""))?.address;
  const url = await answered(
    window.showInputBox({
      title,
      prompt: "The address of the contract that the service publishes today.",
      value: originOf(castile, contract) ?? (address && `${address}?wsdl`),
      ignoreFocusOut: true,
      validateInput: (text) => (isWebAddress(text.trim()) ? undefined : NOT_AN_ADDRESS),
    }),
  );
  return { url: url.trim() };
}

async function askForFile(_: Castile, contract: Uri, title: string): Promise<Other> {
  const pattern = /\.xsd$/i.test(contract.path) ? "**/*.{xsd,XSD}" : "**/*.{wsdl,WSDL}";
  const found = (await workspace.findFiles(pattern, "**/node_modules/**", 500)).filter(
    ({ path }) => path !== contract.path,
  );
  const items = found.map((file) => ({ file, label: withoutIcons(workspace.asRelativePath(file)) }));
  const browse = { file: undefined, label: "Browse…", alwaysShow: true };
  const { file } = await answered(
    window.showQuickPick([...items.sort((a, b) => a.label.localeCompare(b.label)), browse], { title }),
  );
  const options = { title, openLabel: "Compare", defaultUri: folderOf(contract) };
  return { file: file ?? (await answered(window.showOpenDialog(options).then((files) => files?.[0]))) };
}
