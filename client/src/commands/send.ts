import { commands, env, type Uri, window, workspace } from "vscode";
import type { HistoryEntry, SendParams, Shell } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { requireTrust, showError, withProgress } from "../messages";
import { withoutLinks } from "../plain-text";
import { mayBeRefusal } from "../refusals";
import { chooseEntry, type EntryArgument } from "../views/history";
import { partOf, showResponse } from "../views/response-documents";
import { chooseRequest, type RequestArgument } from "./choose-request";
import { environmentOf } from "./environment";
import { type SecretId, secretsOfJobs } from "./secrets";
import { followUp, replacementsOf } from "./sign-in";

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
  const tellDestinations = (): void => {
    const destinations = { environment: environmentOf(castile), mocks: Object.fromEntries(castile.mocks) };
    castile.server
      .request("castile/setDestinations", destinations)
      .catch((error: unknown) => castile.log.warn(String(error)));
  };
  castile.keep(castile.server.onDidStart(tellDestinations), castile.destinationsChanged.event(tellDestinations));
  castile.command("castile.sendRequest", async (...args: [RequestArgument?]) => {
    const argument = unlessStale(args);
    requireTrust("Sending a request");
    const shown = !argument && window.activeTextEditor && partOf(window.activeTextEditor.document.uri);
    if (shown) return commands.executeCommand("castile.sendAgain", shown);
    return sendAndShow(castile, {
      request: await chooseRequest(castile, argument, true),
      environment: environmentOf(castile),
    });
  });
  castile.command("castile.sendToMock", async (...args: [RequestArgument?]) => {
    const argument = unlessStale(args);
    requireTrust("Sending a request");
    const request = await chooseRequest(castile, argument, false);
    return sendAndShow(castile, { request, environment: environmentOf(castile), toMock: true });
  });
  castile.command("castile.sendAgain", async (...args: [EntryArgument?]) => {
    const argument = unlessStale(args);
    requireTrust("Sending a request");
    const { id, environment } = await chooseEntry(castile, argument);
    return sendAndShow(castile, { request: { again: id }, environment });
  });
  const copyAsCurl = async (argument: RequestArgument | undefined, shell: Shell): Promise<string> => {
    requireTrust("Preparing a request");
    const request = await chooseRequest(castile, argument, false);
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

async function sendAndShow(
  castile: Castile,
  params: Pick<SendParams, "request" | "environment" | "toMock">,
): Promise<HistoryEntry | undefined> {
  const job = ++jobs;
  const used: SecretId[] = [];
  const resend = (request = params.request): Promise<unknown> => sendAndShow(castile, { ...params, request });
  const historyLimit = workspace.getConfiguration("castile").get("history.limit", 50);
  secretsOfJobs.set(job, used);
  try {
    const entry = await withProgress("Sending SOAP request", (token, report) => {
      reporters.set(job, report);
      return castile.server.request("castile/send", { ...params, job, historyLimit }, token);
    }).finally(() => {
      reporters.delete(job);
      secretsOfJobs.delete(job);
      castile.historyChanged.fire();
    });
    await showResponse(entry);
    followUp(castile, entry, used, resend);
    return entry;
  } catch (error) {
    // A key's password or a client's secret is refused before anything is sent.
    const message = error instanceof Error ? error.message : "";
    if (used.length === 0 || !mayBeRefusal({ error: message })) throw error;
    return void showError(message, replacementsOf(castile, used, resend));
  }
}
