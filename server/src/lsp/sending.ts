import type { CancellationToken } from "vscode-languageserver";
import { offsetAt } from "../base/lines";
import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { forMock } from "../features/destinations";
import type { Progress, Stage } from "../http/exchange";
import type { CapturedValue, HistoryEntry, RequestPlace, SendParams, ServerRequests } from "../protocol";
import { forPowerShell } from "../requests/send/curl-powershell";
import { currentFile, requestFileOf } from "../requests/files";
import { Sender, type SendOptions } from "../requests/send/sender";
import { isAnswerFile } from "../requests/syntax/answer-table";
import type { Request, RequestFile } from "../requests/syntax/model";
import { parseRequestFile, requestAt } from "../requests/syntax/parse";
import { environmentsFor } from "../requests/variables/environments";
import { record } from "../workbench/history/entry";
import { excerptOf, isSafeToStore } from "../workbench/history/excerpt";
import type { History, Recorded } from "../workbench/history/store";
import { canonicalUri, fileNameOf } from "../workspace/uris";
import { askClient, cancelled, signalOf } from "./custom-requests";
import { httpClientOf } from "./network";
import type { Session } from "./session";

const STAGES: Readonly<Record<Stage, string>> = {
  dns: "Looking up the host…",
  connect: "Connecting…",
  tunnel: "Connecting through the proxy…",
  tls: "Securing the connection…",
  upload: "Uploading…",
  wait: "Waiting for the answer…",
  download: "Receiving…",
};
const PROGRESS_MS = 250;

const senders = new WeakMap<Session, Sender>();

/** The session's one sender, so that captures and cookies last from one send to the next. */
export async function senderOf(session: Session): Promise<Sender> {
  const client = await httpClientOf(session);
  const sender = senders.get(session) ?? new Sender(client);
  senders.set(session, sender);
  return sender;
}

/** What a send may need of the user. */
export function questionsFor(session: Session): Pick<SendOptions, "prompt" | "openBrowser"> {
  return {
    async prompt(prompt) {
      // Another editor may not know this request.
      const value = await askClient(session, "castile/prompt", prompt).catch(() => undefined);
      if (value === null) throw new Failure(`{{${prompt.name}}} was given no value, so nothing was sent.`);
      return value;
    },
    async openBrowser(url) {
      if (!(await askClient(session, "castile/openBrowser", { url }).catch(() => false)))
        throw new Failure("The login page was not opened. Send again, and allow it.");
    },
  };
}

/** With their secrets masked. */
export function capturesOf(session: Session): CapturedValue[] {
  const sender = senders.get(session);
  return [...(sender?.memories.values() ?? [])].flatMap(({ environment, captures }) =>
    captures.flatMap(({ uri, name, value }) =>
      sender && value !== undefined ? { environment, uri, name, value: sender.mask(value) } : [],
    ),
  );
}

interface Found {
  readonly source: RequestPlace;
  readonly file: RequestFile;
  readonly request: Request;
  readonly toMock?: boolean | undefined;
}

/** Sends the editor's requests, and puts what comes of them in the history. */
export class Sending {
  /** By entry: the requests that the history must not hold. */
  private readonly unstored = new Map<string, string>();
  /** Of its own, so that what a mock has made up is never captured for the real service. */
  private mockSender: Sender | undefined;

  constructor(
    private readonly session: Session,
    private readonly history: History,
  ) {}

  async send(
    { request: wanted, job, historyLimit, ...params }: SendParams,
    token: CancellationToken,
  ): Promise<HistoryEntry> {
    const { session } = this;
    await session.indexed;
    const found = await ("again" in wanted ? this.recall(wanted.again) : this.find(wanted));
    const { source, file, request, toMock = params.toMock } = found;
    const sent = toMock
      ? await forMock(session.workspace, file, request, session.destinations ?? { mocks: {} })
      : request;
    const sender = toMock ? (this.mockSender ??= new Sender(await httpClientOf(session))) : await senderOf(session);
    const environment = await this.environmentFor(file, params.environment);
    const secret = async (name: string): Promise<string> => {
      const value = await askClient(session, "castile/secret", { name, uri: file.uri, environment, job });
      if (value === null) throw cancelled();
      return value;
    };
    const options = {
      environment,
      secret,
      ...questionsFor(session),
      signal: signalOf(token),
      onProgress: this.reporter(job),
    };
    const result = await sender.send(session.workspace, file, sent, options);
    try {
      const { failure } = result.masked;
      if (failure?.kind === "not-sent")
        throw token.isCancellationRequested ? cancelled() : new Failure(failure.message);
      const excerpt = excerptOf(file, request);
      // A mock is sent no login and not the request's address, so masking has not met the passwords in them.
      const isStored = !toMock && isSafeToStore(request, file) && sender.mask(excerpt) === excerpt;
      const circumstances = {
        source,
        environment,
        toMock,
        request: isStored ? excerpt : undefined,
        limit: historyLimit,
      };
      const entry = await record(this.history, result.masked, circumstances);
      if (!isStored) this.unstored.set(entry.id, excerpt);
      // It may have reached the service all the same, so it is in the history.
      if (failure?.kind === "cancelled") throw cancelled();
      return entry;
    } finally {
      await result.dispose();
      // A send may have fetched a contract, or captured a variable.
      session.diagnostics.refresh();
    }
  }

  async curl({ environment, shell, ...place }: ServerRequests["castile/curl"][0]): Promise<string> {
    const { file, request } = await this.find(place);
    const options = { environment: await this.environmentFor(file, environment), ...questionsFor(this.session) };
    const sender = await senderOf(this.session);
    if (shell !== "powershell") return sender.curl(this.session.workspace, file, request, options);
    return forPowerShell(await sender.curlCommand(this.session.workspace, file, request, options));
  }

  /** Forgets captures, cookies and tokens. */
  async reset(): Promise<void> {
    this.mockSender = undefined;
    (await senderOf(this.session)).reset();
  }

  /** An entry's request as it was sent, where that is still known. */
  textOf({ entry, request }: Recorded): string | undefined {
    return request ?? this.unstored.get(entry.id);
  }

  private async find({ uri, line, name }: RequestPlace): Promise<Found> {
    const text = await currentFile(this.session.workspace, canonicalUri(uri));
    if (!text) throw new Failure(`${fileNameOf(uri)} does not exist. Check the path.`);
    if (isAnswerFile(uri)) throw new Failure(`${fileNameOf(uri)} holds a mock's answers. Send a request file instead.`);
    const file = requestFileOf(text);
    const offset = offsetAt(file, { line: line ?? 0, character: 0 });
    const request =
      name === undefined
        ? (requestAt(file, offset) ?? file.requests.findLast(({ start }) => start <= offset) ?? file.requests[0])
        : file.requests.find((candidate) => candidate.name === name);
    if (request) return { source: { uri: file.uri, line, name: request.name }, file, request };
    const what =
      name === undefined ? 'no request. Use "Generate SOAP request" to get one' : `no request named ${quoted(name)}`;
    throw new Failure(`${fileNameOf(uri)} has ${what}.`);
  }

  private async recall(id: string): Promise<Found> {
    const recorded = await this.history.read(id);
    if (!recorded) throw new Failure("This response is no longer in the history. Send its request from its file.");
    const { source, toMock } = recorded.entry;
    const file = parseRequestFile({ uri: source.uri, text: this.textOf(recorded) ?? "" });
    const [request] = file.requests;
    if (request) return { source, file, request, toMock };
    throw new Failure(
      `The history did not keep this request, which may hold a secret. Send it from ${fileNameOf(source.uri)}.`,
    );
  }

  /** The choice is the whole workspace's, and means nothing to a folder without environments. */
  private async environmentFor({ uri }: RequestFile, chosen: string | undefined): Promise<string | undefined> {
    return chosen !== undefined && (await environmentsFor(this.session.workspace, uri)).names.length > 0
      ? chosen
      : undefined;
  }

  private reporter(job: number): (progress: Progress) => void {
    let last = { stage: "", time: 0 };
    return ({ stage, bytes, total }) => {
      if (stage === last.stage && Date.now() - last.time < PROGRESS_MS) return;
      last = { stage, time: Date.now() };
      const megabytes = [bytes, total ?? []].flat().map((count) => (count / 1e6).toFixed(1));
      const message = bytes < 100_000 ? STAGES[stage] : `${STAGES[stage]} ${megabytes.join(" of ")} MB`;
      askClient(this.session, "castile/sendProgress", { job, message }).catch(() => undefined);
    };
  }
}
