import { positionAt } from "../../base/lines";
import { Failure } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import type { Payload } from "../../codecs/payload";
import { Spool } from "../../codecs/spool";
import type { Auth, HttpClient } from "../../http/client";
import { type Exchange, HttpFailure, type Transcript } from "../../http/exchange";
import { Tokens } from "../../http/oauth2/tokens";
import type { Contract } from "../../workspace/contract";
import { type Diagnostic, diagnosticsOf } from "../../workspace/diagnostics";
import { safeFileName } from "../../workspace/files";
import { explainPaste } from "../../workspace/pasted/repair";
import type { Workspace } from "../../workspace/workspace";
import { endpointName } from "../../wsdl/endpoints";
import { REQUEST_TEXT, withPasteNamed } from "../checks/pasted";
import { spanOfRequest } from "../checks/request";
import { type RequestCode, requestProblem } from "../rules";
import type { Request, RequestFile } from "../syntax/model";
import { Secrets } from "../variables/secrets";
import { assessResponse, contractFindings } from "./assess";
import { compose, type Composed } from "./compose";
import { type CurlCommand, curlCommand, placeholderFor } from "./curl";
import { forPosixShell } from "./curl-shell";
import { encodeRequest } from "./encode";
import { learnTaken, maskOutcome } from "./masking";
import type { Memory } from "./memory";
import type { Outcome, RequestSent, SendResult } from "./outcome";
import { receive } from "./receive";
import { saveResponse } from "./response-file";
import { Run, type SendOptions } from "./run";
import { sendInOrder } from "./sequence";
import type { Settings } from "./settings";

export type { SendOptions };

type Growing = { -readonly [Key in keyof Outcome]: Outcome[Key] };

/** Sends the requests of request files, and keeps cookies, captures and tokens between them. Load this module lazily. */
export class Sender {
  readonly secrets = new Secrets();
  readonly memories = new Map<string, Memory>();

  constructor(
    readonly client: HttpClient,
    readonly tokens = new Tokens(),
  ) {}

  /** Rejects only for a bug: whatever else goes wrong is the outcome's `failure`. The caller disposes of the result. */
  send(workspace: Workspace, file: RequestFile, request: Request, options: SendOptions = {}): Promise<SendResult> {
    return this.sendIn(new Run(workspace, file, options, this), request);
  }

  /** In order, each when the one before has been taken. A variable defined as `{{$uuid}}` keeps its value throughout. */
  sendAll(
    workspace: Workspace,
    file: RequestFile,
    requests: readonly Request[],
    options: SendOptions = {},
  ): AsyncIterable<SendResult> {
    const run = new Run(workspace, file, options, this);
    return sendInOrder(run, requests, {
      send: (request) => this.sendIn(run, request),
      skip(request, skipReason) {
        const outcome = { ...emptyOutcome(file, request), verdict: "skipped", skipReason } as const;
        return { request, masked: outcome, unmasked: outcome, lookup: undefined, dispose: () => Promise.resolve() };
      },
    });
  }

  /** With shell variables in place of secrets. Uses no network. Throws a `Failure`. */
  async curlCommand(
    workspace: Workspace,
    file: RequestFile,
    request: Request,
    options: SendOptions = {},
  ): Promise<CurlCommand> {
    const run = new Run(workspace, file, options, this);
    const variables = await run.variablesOf(request, placeholderFor);
    const composed = await compose({ workspace, file, request, variables, secrets: new Secrets() });
    const hasCookies =
      composed.settings.usesCookies && this.client.hasCookiesFor(composed.url, (await run.memory()).key);
    const spool = new Spool();
    return curlCommand(composed, { spool, mask: (text) => this.mask(text), hasCookies }).finally(() => spool.dispose());
  }

  /** That command, for a POSIX shell. */
  async curl(...call: Parameters<Sender["curlCommand"]>): Promise<string> {
    return forPosixShell(await this.curlCommand(...call));
  }

  /** Hides every secret that this sender has met. */
  mask(text: string): string {
    return this.secrets.maskMessage(text);
  }

  /** Forgets cookies, captures and tokens. */
  reset(): void {
    this.client.clearCookies();
    this.memories.clear();
    this.tokens.clear();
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
    const outcome = emptyOutcome(file, request);
    const add = (diagnostics: readonly Diagnostic[]): void =>
      void (outcome.diagnostics = [...outcome.diagnostics, ...diagnostics]);
    const spool = new Spool();
    let transcript: Transcript | undefined;
    let composed: Composed | undefined;
    let memory: Memory | undefined;
    let outputPath: string | undefined;
    const dispose = async (): Promise<void> => void (await Promise.all([spool.dispose(), transcript?.dispose()]));
    try {
      const strictness = await workspace.strictnessFor(file.uri);
      memory = await run.memory();
      const variables = await run.variablesOf(request);
      // A value may be a server's, and must not lead to another folder.
      outputPath = request.output && (await variables.expand(request.output.path.text, safeFileName));
      const loadContract = (uri: string, url: string | undefined, settings: Settings): Promise<Contract> =>
        run.loadContract(uri, url, settings, (message) => add(note("exchange-warning", [message])));
      composed = await compose({ workspace, file, request, variables, secrets: this.secrets, loadContract });
      const subject = { file, request, composed, strictness };
      describeTarget(outcome, request, composed);
      const found = [...composed.lookup.problems, ...composed.problems];
      add(contractFindings(subject, explainPaste(file, found, REQUEST_TEXT).problems));
      const { sent, payload, warnings } = await encodeRequest(composed, spool);
      outcome.request = sent;
      add(note("exchange-warning", warnings));

      const exchange = await this.exchange(run, composed.settings, sent, payload);
      transcript = exchange;
      const received = await receive(exchange.response, composed.settings, spool);
      const { diagnostics, ...results } = await assessResponse(subject, received, Math.round(exchange.timings.total));
      Object.assign(outcome, results, { response: received.response, security: received.security });
      add(diagnostics);
    } catch (error) {
      if (error instanceof HttpFailure) transcript ??= error.transcript;
      if (!(error instanceof Failure)) {
        await dispose();
        throw error;
      }
      const message = composed ? error.message : withPasteNamed(error.message, file, request);
      outcome.failure = { kind: error instanceof HttpFailure && transcript ? error.kind : "not-sent", message };
      add(note("send-failed", [message]));
      const partial = transcript?.hops.at(-1)?.response;
      if (partial && composed && !options.signal?.aborted)
        outcome.response = (await receive(partial, { ...composed.settings, security: [] }, spool, true)).response;
    }
    if (transcript) recordTranscript(outcome, transcript);
    add(note("exchange-warning", transcript?.notes ?? []));
    for (const { value = "" } of outcome.captures) learnTaken(value, outcome.response?.headers ?? [], this.secrets);
    memory?.keep(request, outcome);
    if (outputPath !== undefined && composed && !outcome.failure) {
      const path = composed.settings.resolvePath(outputPath);
      await saveResponse(maskOutcome(outcome, this.secrets), path, request.output?.replaces ?? false).catch(
        (error: unknown) => {
          if (!(error instanceof Failure)) throw error;
          add(note("not-saved", [error.message]));
        },
      );
    }
    const hasErrors = outcome.diagnostics.some(({ severity }) => severity === "error");
    outcome.verdict = outcome.failure ? "error" : hasErrors ? "failed" : "passed";
    if (run.row !== undefined)
      Object.assign(outcome, { row: run.row + 1, label: `${outcome.label}, row ${run.row + 1}` });
    return {
      request,
      masked: maskOutcome(outcome, this.secrets),
      unmasked: outcome,
      lookup: composed?.lookup,
      dispose,
    };
  }

  /** A token that the service refuses is renewed, once. */
  private async exchange(
    run: Run,
    settings: Settings,
    sent: RequestSent,
    body: Payload | undefined,
  ): Promise<Exchange> {
    const { timeoutSeconds, followsRedirects, usesCookies, oauth2 } = settings;
    const { signal, onProgress } = run.options;
    const holdsSecret = (text: string): boolean => this.secrets.occurIn(text);
    const confidentialBody = sent.envelope.includes("UsernameToken") || holdsSecret(sent.envelope);
    const [tls, { key: jar }] = [run.tlsOf(settings), await run.memory()];
    const options = {
      tls,
      timeoutSeconds,
      signal,
      onProgress,
      confidentialBody,
      holdsSecret,
      followsRedirects,
      usesCookies,
      jar,
    };
    const auth = await run.authOf(settings, sent.url);
    const first = await this.client.send({ ...sent, body }, { ...options, auth });
    if (!oauth2 || first.response.status !== 401 || new URL(first.url).origin !== new URL(sent.url).origin)
      return first;
    let renewed: Auth | undefined;
    try {
      renewed = await run.authOf(settings, sent.url, auth);
    } catch (error) {
      if (error instanceof Failure) return { ...first, notes: [...first.notes, error.message] };
      throw error;
    }
    await first.dispose();
    return this.client.send({ ...sent, body }, { ...options, auth: renewed });
  }
}

function emptyOutcome(file: RequestFile, request: Request): Growing {
  const { name, title } = request;
  const line = positionAt(file, rangeOf(spanOfRequest(file, request)).start).line + 1;
  return {
    uri: file.uri,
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
