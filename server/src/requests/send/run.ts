import { Failure } from "../../base/problem";
import { parseAddress } from "../../http/addresses";
import type { Auth, HttpClient } from "../../http/client";
import type { Progress } from "../../http/exchange";
import type { Tokens } from "../../http/oauth2/tokens";
import { tlsForOtherOrigin, type TlsOptions, withTlsDefaults } from "../../http/tls-options";
import type { Contract } from "../../workspace/contract";
import { fetchingFor } from "../../workspace/fetching";
import { folderOf, isRemote } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { uriOfWritten } from "../files";
import { argumentNamed, directiveNamed } from "../syntax/directives";
import type { Request, RequestFile } from "../syntax/model";
import type { Row } from "../variables/data";
import { fromDotenv } from "../variables/dotenv";
import { environmentsFor, valuesIn } from "../variables/environments";
import type { Secrets } from "../variables/secrets";
import { promptedBy, type Values, Variables } from "../variables/variables";
import { learnTaken } from "./masking";
import { Memory } from "./memory";
import type { Settings } from "./settings";

export interface SendOptions {
  /** One of those in the environment files. */
  readonly environment?: string | undefined;
  /** They come before the file's own, but after its captures. */
  readonly variables?: ReadonlyMap<string, string>;
  /** For `{{$secret NAME}}`, asked once a run for each name. By default, the process's environment. */
  readonly secret?: (name: string) => Promise<string | undefined>;
  /** For `@prompt`. Undefined where there is nobody to ask. */
  readonly prompt?: (prompt: Prompt) => Promise<string | undefined>;
  /** For a login by `@auth oauth2 authorize=`. */
  readonly openBrowser?: (url: string) => Promise<void>;
  /** Also fetch the contract's imports from other origins. */
  readonly download?: boolean | undefined;
  /** For what a request's `@tls` does not say. */
  readonly tls?: TlsOptions | undefined;
  /** For a request that was asked for by name. */
  readonly sendsSkipped?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Prompt {
  readonly name: string;
  readonly question: string | undefined;
  readonly isSecret: boolean;
}

/** What outlasts a run. */
export interface Lasting {
  readonly client: HttpClient;
  readonly secrets: Secrets;
  readonly tokens: Tokens;
  /** By their keys. */
  readonly memories: Map<string, Memory>;
}

const SECRET_NAME = /pass(?:w|$)|pwd|secret|token|credential|api.?key|(?:^|[^a-z])(?:pin|otp)$/i;

/** What the requests that are sent in one go share: random values, secrets that were asked for, fetched contracts. */
export class Run {
  private readonly drawn = new Map<string, string>();
  private readonly asked = new Map<string, string | undefined>();
  private readonly fetched = new Set<string>();
  private readonly tables = new Map<string, Promise<Row[]>>();
  /** Of `@data`, from 0. A request that is sent by itself takes the first. */
  row: number | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly file: RequestFile,
    readonly options: SendOptions,
    private readonly lasting: Lasting,
  ) {}

  /** That of the chosen environment. */
  async memory(): Promise<Memory> {
    const { environment } = this.options;
    const [first] = environment === undefined ? [] : (await environmentsFor(this.workspace, this.file.uri)).values;
    const key = environment === undefined ? "" : `${first ? folderOf(first.uri) : ""} ${environment}`;
    const memory = this.lasting.memories.get(key) ?? new Memory(environment, key);
    this.lasting.memories.set(key, memory);
    return memory;
  }

  /** Each row gets random values of its own. */
  startRow(row: number | undefined): void {
    if (row) this.drawn.clear();
    this.row = row;
  }

  /** Undefined without `@data`. */
  async rowsOf(request: Request): Promise<Row[] | undefined> {
    const written = argumentNamed(directiveNamed(request.directives, "data"), "PATH")?.text;
    if (written === undefined) return undefined;
    const path = await (await this.variablesOf({ ...request, directives: [] })).expand(written);
    const uri = uriOfWritten(path, this.file.uri);
    const rows = this.tables.get(uri) ?? (await import("../variables/data")).rowsIn(this.workspace, uri);
    this.tables.set(uri, rows);
    return rows;
  }

  /** With `placeholder`, no secret is read or asked for. */
  async variablesOf(request: Request, placeholder?: (name: string) => string): Promise<Variables> {
    const { workspace, file, options, drawn } = this;
    const { secrets } = this.lasting;
    const isNeeded =
      options.environment !== undefined || file.uses.length > 0 || (request.body && request.body.kind !== "xml");
    const environments = isNeeded ? await environmentsFor(workspace, file.uri) : { names: [], values: [] };
    const memory = await this.memory();
    const row = (await this.rowsOf(request))?.[this.row ?? 0];
    for (const [name, value] of row ?? []) if (SECRET_NAME.test(name)) secrets.add(value);
    const captured = memory.capturesFor(file.uri, "own");
    const given: Values = {
      get: (name) => row?.get(name) ?? captured.get(name) ?? options.variables?.get(name),
      keys: () => [...(row?.keys() ?? []), ...(options.variables?.keys() ?? []), ...captured.keys()],
    };
    for (const name of promptedBy(request)) if (SECRET_NAME.test(name)) secrets.add(given.get(name));
    return new Variables(file, request, {
      given,
      borrowed: memory.capturesFor(file.uri, "others"),
      environment: valuesIn(environments, options.environment),
      shared: valuesIn(environments, undefined),
      drawn,
      secret: async (kind, name, value) => placeholder?.(name) ?? this.secret(kind, name, value),
      async ask(name, question) {
        const isSecret = SECRET_NAME.test(name);
        if (isSecret && placeholder) return placeholder(name);
        const value = await options.prompt?.({ name, question, isSecret });
        if (isSecret) secrets.add(value);
        return value;
      },
      async recall(reference) {
        const value = await memory.valueOf(file.uri, reference);
        if (reference.part === "headers") learnTaken(value, [[reference.path, value]], secrets);
        return value;
      },
    });
  }

  /** Gets the token where OAuth 2 needs one. `url` is the request's, and `refused` what it was just sent with. */
  async authOf(settings: Settings, url: string, refused?: Auth): Promise<Auth | undefined> {
    const { auth, oauth2, timeoutSeconds } = settings;
    if (!oauth2) return auth;
    const { client, secrets, tokens } = this.lasting;
    const { signal, openBrowser } = this.options;
    const [own, issuer] = [parseAddress(url), parseAddress(oauth2.token)];
    const given = this.tlsOf(settings) ?? {};
    const tls = own.origin === issuer.origin ? given : tlsForOtherOrigin(given, own, issuer);
    const hide = (secret: string): void => secrets.add(secret);
    const context = {
      client,
      options: { tls, timeoutSeconds, signal },
      owner: (await this.memory()).key,
      hide,
      openBrowser,
    };
    return {
      scheme: "bearer",
      token: await tokens.tokenFor(oauth2, context, refused?.scheme === "bearer" ? refused.token : undefined),
    };
  }

  tlsOf({ tls }: Settings): TlsOptions | undefined {
    return withTlsDefaults(tls, this.options.tls);
  }

  /** `url` is the request's own address. Where fetching fails, a copy from the cache serves, with a warning. */
  async loadContract(
    uri: string,
    url: string | undefined,
    settings: Settings,
    warn: (message: string) => void,
  ): Promise<Contract> {
    const { workspace, fetched } = this;
    const { download, signal } = this.options;
    if (fetched.has(uri) || (!isRemote(uri) && !download)) return workspace.contract(uri);
    // The request's credentials are for its own server, so the contract's gets them only where it is the same.
    const isSame = url === undefined || originOf(url) === originOf(uri);
    const { timeoutSeconds } = settings;
    const auth = isSame && isRemote(uri) ? await this.authOf(settings, uri) : isSame ? settings.auth : undefined;
    let tls = this.tlsOf(settings) ?? {};
    const own = url !== undefined && URL.canParse(url) ? new URL(url) : undefined;
    if (!isSame && isRemote(uri))
      tls = own && URL.canParse(uri) ? tlsForOtherOrigin(tls, own, new URL(uri)) : { ca: tls.ca };
    const access = { auth, tls, timeoutSeconds, signal, jar: (await this.memory()).key };
    const fetching = fetchingFor(uri, this.lasting.client, {
      missing: download,
      access,
      tlsOwner: isRemote(uri) ? undefined : own,
    });
    const contract = await workspace.contract(uri, fetching).catch(async (error: unknown) => {
      if (!(error instanceof Failure)) throw error;
      const earlier = await workspace.contract(uri).catch(() => Promise.reject(error));
      warn(`The contract could not be fetched, so an earlier copy was used. ${error.message}`);
      return earlier;
    });
    fetched.add(uri);
    return contract;
  }

  private async secret(kind: string, name: string, known: string | undefined): Promise<string> {
    if (kind === "$dotenv") known = await fromDotenv(this.workspace, this.file.uri, this.options.environment, name);
    const lookUp = kind === "$secret" ? this.options.secret : undefined;
    if (lookUp && !this.asked.has(name)) this.asked.set(name, await lookUp(name));
    const value = known ?? (lookUp ? this.asked.get(name) : fromProcess(name));
    if (value === undefined) {
      const advice = lookUp ? "Give it when you are asked for it." : `Set the environment variable ${name}.`;
      throw new Failure(`{{${kind} ${name}}} has no value. ${advice}`);
    }
    this.lasting.secrets.add(value);
    return value;
  }
}

function fromProcess(name: string): string | undefined {
  return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}

function originOf(url: string): string {
  return URL.canParse(url) ? new URL(url).origin : url;
}
