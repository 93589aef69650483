// Which request a command means.
import { CancellationError, Uri, window, workspace } from "vscode";
import type { OperationId, RequestPlace, SavedRequest } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { answered, showInformation } from "../messages";
import { chooseOperation, type OperationArgument } from "../operations";
import { oneLine, withoutIcons } from "../plain-text";
import { serverUri, uriOfArgument } from "../uris";
import { showRequest } from "./directives";
import { openRequest } from "./generate";

/** A file; a request in a file, by its line (from 0) or its `@name`; or an operation, whose own request is meant. */
export type RequestArgument = OperationArgument | (Omit<RequestPlace, "uri"> & { uri: Uri | string });

/** Operations whose request is being looked for. The second click of a double click must not send a new sample. */
const pending = new Set<string>();

/** With `isLive`, a sample that the user has not seen ends the command, once it is shown. */
export async function chooseRequest(
  castile: Castile,
  argument: RequestArgument | undefined,
  isLive: boolean,
): Promise<RequestPlace> {
  const ofOperation = async (operation?: OperationArgument): Promise<RequestPlace> => {
    // A key binding or another extension that names the operation itself gets no question.
    const isScripted = typeof argument === "object" && "operation" in argument && !("kind" in argument);
    return requestOf(castile, await chooseOperation(castile, operation), isScripted, isLive);
  };
  const editor = window.activeTextEditor;
  const given = argument ?? editor?.document.uri;
  if (given === undefined) return ofOperation();
  const place = typeof given === "string" || given instanceof Uri ? { uri: given } : given;
  if (!("uri" in place)) return ofOperation(place);
  const document = await workspace.openTextDocument(uriOfArgument(place.uri));
  const uri = serverUri(document.uri);
  if (document.languageId === "wsdl") return ofOperation(document.uri);
  if (!argument && !["soap", "xml", "http"].includes(document.languageId)) return ofOperation();
  const position = editor?.document === document ? editor.selection.active : undefined;
  // A WSDL may be named .xml.
  const operation =
    document.languageId === "xml" && (await castile.server.request("castile/operationAt", { uri, position }));
  return operation ? ofOperation(operation) : { uri, line: place.line ?? position?.line, name: place.name };
}

async function requestOf(
  castile: Castile,
  id: OperationId,
  isScripted: boolean,
  isLive: boolean,
): Promise<RequestPlace> {
  const key = JSON.stringify(id);
  if (pending.has(key)) throw new CancellationError();
  pending.add(key);
  try {
    const folders = workspace.workspaceFolders?.map(({ uri }) => uri.toString()) ?? [];
    const saved = await castile.server.request("castile/savedRequests", { contract: id.contract, folders });
    const own = saved.filter(({ operation, port }) => operation === id.operation && port === (id.port ?? port));
    // Of several, a script cannot say which it means, and keeps getting the sample.
    const [first, second] = own;
    if (first && !(second && isScripted)) {
      const { uri, line } = second ? await pickRequest(own) : first;
      if (!window.visibleTextEditors.some(({ document }) => serverUri(document.uri) === uri))
        await showRequest({ uri, line });
      return { uri, line };
    }
    const sample = await openRequest(castile, id);
    if (isScripted || !isLive) return { uri: serverUri(sample.uri) };
    showInformation("Nothing was sent. Check the made-up values, then send.");
    throw new CancellationError();
  } finally {
    pending.delete(key);
  }
}

/** Those in sight come first. */
async function pickRequest(requests: readonly SavedRequest[]): Promise<SavedRequest> {
  const visible = window.visibleTextEditors.map(({ document }) => serverUri(document.uri));
  const items = requests
    .toSorted((a, b) => Number(visible.includes(b.uri)) - Number(visible.includes(a.uri)))
    .map((request) => ({
      label: withoutIcons(oneLine(request.title)),
      description: withoutIcons(`${workspace.asRelativePath(Uri.parse(request.uri))}:${request.line + 1}`),
      detail: request.destination && withoutIcons(`to ${oneLine(request.destination)}`),
      request,
    }));
  const options = { placeHolder: "Select one of the operation's requests", matchOnDescription: true };
  return (await answered(window.showQuickPick(items, options))).request;
}
