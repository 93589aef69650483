// Lets the user pick a contract and one of its operations.

import { CancellationError, commands, Uri, window, workspace } from "vscode";
import type { OperationId } from "../../server/src/protocol";
import type { Castile } from "./castile";
import { answered, showInformation } from "./messages";
import { oneLine, withoutIcons } from "./plain-text";
import { editorUri, nameOf, serverUri, uriOfArgument } from "./uris";

/** What a command about an operation may be given. The explorer's items fit. What is missing is asked for. */
export type OperationArgument = Uri | string | Partial<Omit<OperationId, "contract"> & { contract: Uri | string }>;

/** The operation that the argument names, else the one at the cursor, else the one that the user picks. */
export async function chooseOperation(castile: Castile, argument: OperationArgument = {}): Promise<OperationId> {
  const given = typeof argument === "string" || argument instanceof Uri ? { contract: argument } : argument;
  const named = given.contract && contractUri(given.contract);
  const editor = window.activeTextEditor;
  const active = editor && serverUri(editor.document.uri);
  if (given.operation === undefined && given.port === undefined && editor && active && (named ?? active) === active) {
    const atCursor = await castile.server.request("castile/operationAt", {
      uri: active,
      position: editor.selection.active,
    });
    if (atCursor) return atCursor;
  }
  const contract = named || (await chooseContract(castile));
  if (given.operation === undefined) return pickOperation(castile, contract, given.port);
  return { contract, operation: given.operation, port: given.port };
}

function contractUri(value: Uri | string): string {
  return typeof value === "string" && /^https?:/i.test(value) ? value : serverUri(uriOfArgument(value));
}

/** The contract in the active editor, else the workspace's only one, else the one that the user picks. */
export async function chooseContract(castile: Castile): Promise<string> {
  const document = window.activeTextEditor?.document;
  if (document?.languageId === "wsdl") return serverUri(document.uri);
  const contracts = await castile.server.request("castile/contracts", {});
  const [first] = contracts;
  if (first === undefined) {
    showInformation("This workspace has no WSDL. Open one, or import one from a service's URL.", {
      "Import WSDL from URL": () => commands.executeCommand("castile.importContract"),
    });
    throw new CancellationError();
  }
  const active = contracts.find((contract) => document && contract === serverUri(document.uri));
  if (active || contracts.length === 1) return active ?? first;
  const items = contracts.map((contract) => ({
    label: withoutIcons(nameOf(editorUri(contract))),
    description: withoutIcons(workspace.asRelativePath(editorUri(contract))),
    contract,
  }));
  return (await answered(window.showQuickPick(items, { placeHolder: "Select a contract", matchOnDescription: true })))
    .contract;
}

async function pickOperation(castile: Castile, contract: string, only: string | undefined): Promise<OperationId> {
  const ports = await castile.server.request("castile/ports", { contract });
  const items = ports
    .filter(({ name }) => (only ?? name) === name)
    .flatMap((port) =>
      port.operations.map(({ name, summary }) => ({
        label: withoutIcons(name),
        description: withoutIcons(`${port.name} · SOAP ${port.soapVersion}`),
        detail: summary && withoutIcons(oneLine(summary)),
        id: { contract, operation: name, port: port.name },
      })),
    );
  if (items.length === 0) {
    const name = nameOf(editorUri(contract));
    throw new Error(`${name} has no operation with a SOAP binding. Use the WSDL that has the binding, or add one.`);
  }
  return (await answered(window.showQuickPick(items, { placeHolder: "Select an operation" }))).id;
}
