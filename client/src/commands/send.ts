import { commands, env, Uri, window, workspace } from "vscode";
import type { HistoryEntry, RequestPlace, SendParams, Shell } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { requireTrust, showError, withProgress } from "../messages";
import { chooseOperation, type OperationArgument } from "../operations";
import { withoutLinks } from "../plain-text";
import { serverUri, uriOfArgument } from "../uris";
import { chooseEntry, type EntryArgument } from "../views/history";
import { partOf, showResponse } from "../views/response-documents";
import { environmentOf } from "./environment";
import { openRequest } from "./generate";

/** A file; a request in a file, by its line (from 0) or its `@name`; or an operation, whose sample is sent. */
export type RequestArgument = OperationArgument | (Omit<RequestPlace, "uri"> & { uri: Uri | string });

const reporters = new Map<number, (message: string) => void>();
let jobs = 0;

const SHELLS = { posix: "bash", powershell: "PowerShell" };

export function sendCommands(castile: Castile): void {
  castile.server.answer("castile/sendProgress", ({ job, message }) => {
    reporters.get(job)?.(message);
    return null;
  });
  castile.server.answer("castile/prompt", async ({ name, question, isSecret }) => {
    const prompt = question && withoutLinks(question);
    return (await window.showInputBox({ title: name, prompt, password: isSecret, ignoreFocusOut: true })) ?? null;
  });
  // As a string, since a Uri would decode the escapes in its query.
  castile.server.answer(
    "castile/openBrowser",
    async ({ url }) => /^https?:/.test(url) && env.openExternal(url as unknown as Uri),
  );
  castile.command("castile.sendRequest", async (...args: [RequestArgument?]) => {
    const argument = unlessStale(args);
    requireTrust("Sending a request");
    const shown = !argument && window.activeTextEditor && partOf(window.activeTextEditor.document.uri);
    if (shown) return commands.executeCommand("castile.sendAgain", shown);
    return sendAndShow(castile, await chooseRequest(castile, argument), environmentOf(castile));
  });
  castile.command("castile.sendAgain", async (...args: [EntryArgument?]) => {
    const argument = unlessStale(args);
    requireTrust("Sending a request");
    const { id, environment } = await chooseEntry(castile, argument);
    return sendAndShow(castile, { again: id }, environment);
  });
  const copyAsCurl = async (argument: RequestArgument | undefined, shell: Shell): Promise<string> => {
    requireTrust("Preparing a request");
    const request = await chooseRequest(castile, argument);
    const text = await castile.server.request("castile/curl", {
      ...request,
      environment: environmentOf(castile),
      shell,
    });
    await env.clipboard.writeText(text);
    window.setStatusBarMessage(`$(check) Copied the request as a curl command for ${SHELLS[shell]}`, 4000);
    return text;
  };
  castile.command("castile.copyAsCurl", (argument?: RequestArgument) =>
    copyAsCurl(argument, /(?:pwsh|powershell)(?:\.exe)?$/i.test(env.shell) ? "powershell" : "posix"),
  );
  castile.command("castile.copyAsCurlForPowerShell", (argument?: RequestArgument) =>
    copyAsCurl(argument, "powershell"),
  );
  castile.command("castile.copyAsCurlForPosix", (argument?: RequestArgument) => copyAsCurl(argument, "posix"));
}

/** A view that is being redrawn passes nothing in place of the clicked item. The editor's request must not go instead. */
function unlessStale<Argument>(args: [Argument?]): Argument | undefined {
  if (args.length > 0 && !args[0]) throw new Error("The view was being refreshed, so nothing was sent. Try again.");
  return args[0];
}

async function chooseRequest(castile: Castile, argument: RequestArgument | undefined): Promise<RequestPlace> {
  const generated = async (operation?: OperationArgument): Promise<RequestPlace> => ({
    uri: serverUri((await openRequest(castile, await chooseOperation(castile, operation))).uri),
  });
  const editor = window.activeTextEditor;
  const given = argument ?? editor?.document.uri;
  if (given === undefined) return generated();
  const place = typeof given === "string" || given instanceof Uri ? { uri: given } : given;
  if (!("uri" in place)) return generated(place);
  const document = await workspace.openTextDocument(uriOfArgument(place.uri));
  const uri = serverUri(document.uri);
  if (document.languageId === "wsdl") return generated(document.uri);
  if (!argument && !["soap", "xml", "http"].includes(document.languageId)) return generated();
  const position = editor?.document === document ? editor.selection.active : undefined;
  // A WSDL may be named .xml.
  const operation =
    document.languageId === "xml" && (await castile.server.request("castile/operationAt", { uri, position }));
  return operation ? generated(operation) : { uri, line: place.line ?? position?.line, name: place.name };
}

async function sendAndShow(
  castile: Castile,
  request: SendParams["request"],
  environment: string | undefined,
): Promise<HistoryEntry> {
  const job = ++jobs;
  const historyLimit = workspace.getConfiguration("castile").get("history.limit", 50);
  const entry = await withProgress("Sending SOAP request", (token, report) => {
    reporters.set(job, report);
    return castile.server.request("castile/send", { request, environment, job, historyLimit }, token);
  }).finally(() => {
    reporters.delete(job);
    castile.historyChanged.fire();
  });
  await showResponse(entry);
  if (entry.error) showError(entry.error);
  return entry;
}
