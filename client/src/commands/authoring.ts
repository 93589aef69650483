import { type Position, type Uri, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { answered } from "../messages";
import { freeUri, serverUri, uriOfArgument } from "../uris";
import { destinationFolder, showNewContract } from "./example";

type Cursor = Pick<Position, "line" | "character">;

export function authoringCommands(castile: Castile): void {
  castile.command("castile.newWsdl", async (given: { name?: string; soapVersion?: "1.1" | "1.2" } = {}) => {
    const name = given.name ?? (await askForName("New WSDL", "The name of the service", "Orders"));
    const soapVersion = given.soapVersion ?? (given.name ? "1.1" : await pickSoapVersion());
    const text = await castile.server.request("castile/newWsdl", { name, soapVersion });
    const uri = await freeUri(await destinationFolder("Create Here"), name, ".wsdl");
    await workspace.fs.writeFile(uri, Buffer.from(text));
    await showNewContract(uri);
    return uri;
  });
  castile.command("castile.addOperation", async (file?: Uri | string, at?: Cursor, given?: string) => {
    const editor = window.activeTextEditor;
    const uri = file ? uriOfArgument(file) : editor?.document.uri;
    if (!uri) throw new Error("Open the WSDL that should get the operation.");
    const position = at ?? editor?.selection.active ?? { line: 0, character: 0 };
    const name = given ?? (await askForName("Add Operation", "The name of the operation", "getOrder"));
    const edit = await castile.server.request("castile/addOperation", { uri: serverUri(uri), position, name });
    await workspace.applyEdit(await (await castile.server.client).protocol2CodeConverter.asWorkspaceEdit(edit));
  });
}

function askForName(title: string, prompt: string, placeHolder: string): Promise<string> {
  const validateInput = (text: string): string | undefined =>
    /^[\p{L}_][\p{L}\p{N}_.-]*$/u.test(text) ? undefined : "Start with a letter, and use letters, digits, _, . and -.";
  return answered(window.showInputBox({ title, prompt, placeHolder, validateInput }));
}

async function pickSoapVersion(): Promise<"1.1" | "1.2"> {
  const items = [
    { label: "SOAP 1.1", description: "What most clients expect", version: "1.1" },
    { label: "SOAP 1.2", version: "1.2" },
  ] as const;
  return (await answered(window.showQuickPick(items, { title: "New WSDL", placeHolder: "Select a SOAP version" })))
    .version;
}
