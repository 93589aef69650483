import { once } from "node:events";
import { nearestName } from "../../base/nearest";
import { Failure } from "../../base/problem";
import { listOf, quoted } from "../../base/wording";
import type { Outcome } from "../../requests/send/outcome";
import { rawExchange } from "../../requests/send/raw";
import { saveAttachments } from "../../requests/send/saving";
import type { Request, RequestFile } from "../../requests/syntax/model";
import { uriOfArgument } from "../../workspace/uris";
import { exactly, formatOf, readArguments } from "../arguments";
import { openWorkspace } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { diagnosticLine, printable, printJson } from "../output";
import { jsonOf, type SendOutput, textOf } from "../send-output";
import { displayed, loadRequests, newSender, SENDING_HELP, SENDING_OPTIONS, sendOptionsOf } from "../sending";
import { tlsOptionsOf } from "../tls-flags";

const OPTIONS = {
  ...SENDING_OPTIONS,
  name: { type: "string" },
  save: { type: "string" },
  format: { type: "string" },
} as const;

export const help: Help = {
  usage: ["FILE"],
  options: [
    ["--name ID", "Send only the request with this @name or title."],
    ["--format text|json|raw", "How to print each exchange; raw is the bytes as they travelled."],
    ["--save DIR", "Save the responses' attachments there."],
    ...SENDING_HELP,
  ],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("send", args, OPTIONS);
  const [path] = exactly("send", positionals, "request file");
  const format = formatOf(values.format, "text", "json", "raw");
  const options = { ...sendOptionsOf(values), tls: tlsOptionsOf(values) };
  const workspace = openWorkspace({ ...values, sends: true });
  const file = await loadRequests(workspace, uriOfArgument(path));
  const requests = values.name === undefined ? file.requests : [requestNamed(file, values.name)];
  const outputs: SendOutput[] = [];
  let status: number = EXIT.fine;
  for await (const result of newSender().sendAll(workspace, file, requests, {
    ...options,
    sendsSkipped: values.name !== undefined,
  })) {
    const outcome = result.masked;
    if (outcome.verdict === "skipped") {
      console.error(printable(`Skipped ${quoted(outcome.label)}. ${outcome.skipReason}`));
      continue;
    }
    const paths = await save(outcome, values.save);
    if (format === "json") outputs.push(jsonOf(outcome, paths ?? []));
    else if (format === "raw") await printRaw(outcome);
    else if (outcome.response) console.log(printable(textOf(outcome, paths ?? [])));
    await result.dispose();
    for (const diagnostic of displayed(outcome.diagnostics)) {
      const isTold = format === "json" ? diagnostic.code === "send-failed" : diagnostic.severity !== "hint";
      if (isTold) console.error(diagnosticLine(diagnostic));
    }
    if (outcome.verdict === "failed") status = EXIT.findings;
    if (outcome.verdict === "error" || !paths) {
      // Later requests may count on this one, and a service cannot take back what it is sent.
      status = EXIT.failed;
      break;
    }
  }
  if (format === "json") printJson(outputs);
  return status;
}

/** Undefined where it fails, which must not keep the response from being shown. */
async function save({ response }: Outcome, folder: string | undefined): Promise<string[] | undefined> {
  if (!response || folder === undefined) return [];
  try {
    return await saveAttachments(response.attachments, folder);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    console.error(printable(`castile: ${error.message}`));
    return undefined;
  }
}

function requestNamed({ requests }: RequestFile, wanted: string): Request {
  const found = requests.find(({ name }) => name === wanted) ?? requests.find(({ title }) => title?.text === wanted);
  if (found) return found;
  const names = requests.flatMap(({ name, title }) => name ?? title?.text ?? []);
  const nearest = nearestName(wanted, names);
  const known =
    names.length > 0
      ? `It has ${listOf(
          names.map((name) => quoted(name)),
          "and",
        )}.`
      : 'Name one with "# @name".';
  throw new Failure(
    `The file has no request ${quoted(wanted)}. ${nearest ? `Did you mean ${quoted(nearest)}?` : known}`,
  );
}

/** A terminal gets text that cannot drive it; a file or a pipe gets the bytes. */
async function printRaw({ hops }: Outcome): Promise<void> {
  const decoder = process.stdout.isTTY ? new TextDecoder() : undefined;
  for await (const chunk of rawExchange(hops)) {
    const data = decoder ? printable(decoder.decode(chunk, { stream: true })) : chunk;
    if (!process.stdout.write(data)) await once(process.stdout, "drain");
  }
}
