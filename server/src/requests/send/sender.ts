import { positionAt } from "../../base/lines";
import { Failure } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { Spool } from "../../codecs/spool";
import type { HttpClient } from "../../http/client";
import { HttpFailure, type Transcript } from "../../http/exchange";
import type { Contract } from "../../workspace/contract";
import { type Diagnostic, diagnosticsOf } from "../../workspace/diagnostics";
import type { Workspace } from "../../workspace/workspace";
import { endpointName } from "../../wsdl/endpoints";
import { spanOfRequest } from "../checks/request";
import { type RequestCode, requestProblem } from "../rules";
import type { Request, RequestFile } from "../syntax/model";
import { Secrets } from "../variables/secrets";
import { capturedBy } from "../variables/variables";
import { assessResponse, contractFindings } from "./assess";
import { compose, type Composed } from "./compose";
import { curlCommand, placeholderFor } from "./curl";
import { encodeRequest } from "./encode";
import { maskOutcome } from "./masking";
import type { Outcome, SendResult } from "./outcome";
import { receive } from "./receive";
import { Run, type SendOptions } from "./run";
import type { Settings } from "./settings";

export type { SendOptions };

type Growing = { -readonly [Key in keyof Outcome]: Outcome[Key] };

/** Sends the requests of request files, and keeps cookies and captures between them. Load this module lazily. */
export class Sender {
  readonly captures = new Map<string, string>();
  private readonly secrets = new Secrets();

  constructor(readonly client: HttpClient) {}

  /** Rejects only for a bug: whatever else goes wrong is the outcome's `failure`. The caller disposes of the result. */
  send(workspace: Workspace, file: RequestFile, request: Request, options: SendOptions = {}): Promise<SendResult> {
    return this.sendIn(new Run(workspace, file, options, this.client, this.secrets), request);
  }

  /** In order, each when the one before has been taken. A variable defined as `{{$uuid}}` keeps its value throughout. */
  async *sendAll(
    workspace: Workspace,
    file: RequestFile,
    requests: readonly Request[],
    options: SendOptions = {},
  ): AsyncIterable<SendResult> {
    const run = new Run(workspace, file, options, this.client, this.secrets);
    for (const request of requests) if (!options.signal?.aborted) yield await this.sendIn(run, request);
  }

  /** A command for a POSIX shell, with shell variables in place of secrets. Uses no network. Throws a `Failure`. */
  async curl(workspace: Workspace, file: RequestFile, request: Request, options: SendOptions = {}): Promise<string> {
    const run = new Run(workspace, file, options, this.client, this.secrets);
    const variables = await run.variablesOf(request, this.captures, (_, name) => Promise.resolve(placeholderFor(name)));
    const secrets = new Secrets();
    return curlCommand(await compose({ workspace, file, request, variables, secrets }), (text) => this.mask(text));
  }

  /** Hides every secret that this sender has met. */
  mask(text: string): string {
    return this.secrets.maskMessage(text);
  }

  /** Forgets cookies and captures. */
  reset(): void {
    this.client.clearCookies();
    this.captures.clear();
  }

  private async sendIn(run: Run, request: Request): Promise<SendResult> {
    const { workspace, file, options } = run;
    const span = spanOfRequest(file, request);
    const note = (code: RequestCode, messages: readonly string[]): Diagnostic[] =>
      diagnosticsOf(
        messages.map((message) => requestProblem(code, span, message)),
        {},
        (uri) => uri,
      );
    const outcome = emptyOutcome(file, request, positionAt(file, rangeOf(span).start).line + 1);
    const add = (diagnostics: readonly Diagnostic[]): void =>
      void (outcome.diagnostics = [...outcome.diagnostics, ...diagnostics]);
    const spool = new Spool();
    let transcript: Transcript | undefined;
    let composed: Composed | undefined;
    const dispose = async (): Promise<void> => void (await Promise.all([spool.dispose(), transcript?.dispose()]));
    try {
      const strictness = await workspace.strictnessFor(file.uri);
      const variables = await run.variablesOf(request, this.captures);
      const loadContract = (uri: string, url: string | undefined, settings: Settings): Promise<Contract> =>
        run.loadContract(uri, url, settings, (message) => add(note("exchange-warning", [message])));
      composed = await compose({ workspace, file, request, variables, secrets: this.secrets, loadContract });
      const judged = { file, request, composed, strictness };
      describeTarget(outcome, request, composed);
      add(contractFindings(judged, [...composed.lookup.problems, ...composed.problems]));
      const { sent, payload, warnings } = await encodeRequest(composed, spool);
      outcome.request = sent;
      add(note("exchange-warning", warnings));

      const { auth, timeoutSeconds } = composed.settings;
      const tls = run.tlsOf(composed.settings);
      const { signal, onProgress } = options;
      const confidentialBody = sent.envelope.includes("UsernameToken") || this.secrets.occurIn(sent.envelope);
      const holdsSecret = (text: string): boolean => this.secrets.occurIn(text);
      const exchange = await this.client.send(
        { ...sent, body: payload },
        { auth, tls, timeoutSeconds, signal, onProgress, confidentialBody, holdsSecret },
      );
      transcript = exchange;
      const received = await receive(exchange.response, composed.settings, spool);
      const { diagnostics, ...results } = await assessResponse(judged, received, Math.round(exchange.timings.total));
      Object.assign(outcome, results, { response: received.response, security: received.security });
      add(diagnostics);
    } catch (error) {
      if (error instanceof HttpFailure) transcript ??= error.transcript;
      if (!(error instanceof Failure)) {
        await dispose();
        throw error;
      }
      outcome.failure = {
        kind: error instanceof HttpFailure && transcript ? error.kind : "not-sent",
        message: error.message,
      };
      add(note("send-failed", [error.message]));
      const partial = transcript?.hops.at(-1)?.response;
      if (partial && composed && !options.signal?.aborted)
        outcome.response = (await receive(partial, { ...composed.settings, security: [] }, spool)).response;
    }
    if (transcript) recordTranscript(outcome, transcript);
    add(note("exchange-warning", transcript?.notes ?? []));
    const hasErrors = outcome.diagnostics.some(({ severity }) => severity === "error");
    outcome.verdict = outcome.failure ? "error" : hasErrors ? "failed" : "passed";

    // A value from an earlier send must not stand in for one that this send did not give.
    for (const name of capturedBy(request)) this.captures.delete(name);
    for (const { name, value } of outcome.captures) if (value !== undefined) this.captures.set(name, value);
    return { masked: maskOutcome(outcome, this.secrets), unmasked: outcome, lookup: composed?.lookup, dispose };
  }
}

function emptyOutcome({ uri }: RequestFile, { name, title }: Request, line: number): Growing {
  return {
    uri,
    line,
    name,
    label: name ?? title?.text ?? `request at line ${line}`,
    startedAt: new Date().toISOString(),
    ms: 0,
    verdict: "error",
    target: undefined,
    request: undefined,
    response: undefined,
    hops: [],
    timings: undefined,
    diagnostics: [],
    security: undefined,
    expectations: [],
    captures: [],
    failure: undefined,
  };
}

function describeTarget(outcome: Growing, { name, title }: Request, { lookup: { contract, target } }: Composed): void {
  if (!contract || !target) return;
  outcome.target = { contract: contract.uri, port: endpointName(target.endpoint), operation: target.operation.name };
  outcome.label = name ?? title?.text ?? target.operation.name;
}

function recordTranscript(outcome: Growing, { hops, timings }: Transcript): void {
  Object.assign(outcome, { hops, timings, ms: Math.round(timings.total) });
  // With what the HTTP client added: cookies, credentials, the length.
  const travelled = hops.findLast(({ url, request }) => request.method !== "CONNECT" && url === hops[0]?.url)?.request;
  if (outcome.request && travelled) outcome.request = { ...outcome.request, headers: travelled.headers };
}
