// The flags and the set-up that `send` and `test` share.

import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { HttpClient } from "../http/client";
import { requestFileOf } from "../requests/files";
import { RESPONSE } from "../requests/send/outcome";
import { Sender, type SendOptions } from "../requests/send/sender";
import { isAnswerFile } from "../requests/syntax/answer-table";
import type { RequestFile } from "../requests/syntax/model";
import { type Diagnostic, diagnosticsOf } from "../workspace/diagnostics";
import { isRemote } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { CONTRACT_HELP, CONTRACT_OPTIONS } from "./contracts";
import { diagnosticLine, displayName } from "./output";

export const SENDING_OPTIONS = {
  ...CONTRACT_OPTIONS,
  env: { type: "string" },
  var: { type: "string", multiple: true },
} as const;

export const SENDING_HELP = [
  ["--env NAME", "The environment, from http-client.env.json and http-client.private.env.json."],
  ["--var NAME=VALUE", "Give a variable a value. May be repeated."],
  ...CONTRACT_HELP,
] as const;

const QUESTIONS: SendOptions = {
  prompt: async (prompt) => (await import("./login")).askForValue(prompt),
  openBrowser: async (url) => (await import("./login")).openBrowser(url),
};

interface SendingValues {
  readonly env?: string;
  readonly var?: readonly string[];
  readonly download?: boolean;
}

export function sendOptionsOf({ env, var: pairs = [], download }: SendingValues): SendOptions {
  const variables = pairs.map((pair): [string, string] => {
    const sign = pair.indexOf("=");
    if (sign < 1) throw new Failure("--var needs a name and a value. Write --var NAME=VALUE.");
    return [pair.slice(0, sign), pair.slice(sign + 1)];
  });
  return { environment: env, variables: new Map(variables), ...QUESTIONS, download };
}

/** Fails where there is nothing to send. Tells on stderr what in the file will be passed over. */
export async function loadRequests(workspace: Workspace, uri: string): Promise<RequestFile> {
  if (isRemote(uri))
    throw new Failure(`${quoted(uri)} is an address. Name a request file; "castile sample" makes one.`);
  if (isAnswerFile(uri)) throw new Failure(`${displayName(uri)} holds a mock's answers. Name a request file.`);
  const source = await workspace.file(uri);
  const file = requestFileOf(source);
  const warnings = [...source.encodingProblems, ...file.problems].filter(({ rule }) => rule.severity === "warning");
  for (const warning of diagnosticsOf(warnings, {}, displayName)) console.error(diagnosticLine(warning));
  if (file.requests.length > 0 || file.directives.some(({ name }) => name === "skip")) return file;
  throw new Failure(`${displayName(uri)} holds no request. Write one, or make one with "castile sample".`);
}

export function newSender(): Sender {
  return new Sender(new HttpClient());
}

export function displayed(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.map((one) => (one.file === RESPONSE ? one : { ...one, file: displayName(one.file) }));
}
