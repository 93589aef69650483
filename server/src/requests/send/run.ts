import { Failure } from "../../base/problem";
import type { HttpClient } from "../../http/client";
import type { Progress } from "../../http/exchange";
import { tlsForOtherOrigin, type TlsOptions, withTlsDefaults } from "../../http/tls-options";
import type { Contract } from "../../workspace/contract";
import { fetchingFor } from "../../workspace/fetching";
import { isRemote } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import type { Request, RequestFile } from "../syntax/model";
import { environmentsFor, valuesIn } from "../variables/environments";
import type { Secrets } from "../variables/secrets";
import { type Sources, Variables } from "../variables/variables";
import type { Settings } from "./settings";

export interface SendOptions {
  /** One of those in the environment files. */
  readonly environment?: string | undefined;
  /** They come before the file's own, but after captures. */
  readonly variables?: ReadonlyMap<string, string>;
  /** For `{{$secret NAME}}`, asked once a run for each name. By default, the process's environment. */
  readonly secret?: (name: string) => Promise<string | undefined>;
  /** Also fetch the contract's imports from other origins. */
  readonly download?: boolean | undefined;
  /** For what a request's `@tls` does not say. */
  readonly tls?: TlsOptions | undefined;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** What the requests that are sent in one go share: random values, secrets that were asked for, fetched contracts. */
export class Run {
  private readonly drawn = new Map<string, string>();
  private readonly asked = new Map<string, string | undefined>();
  private readonly fetched = new Set<string>();

  constructor(
    readonly workspace: Workspace,
    readonly file: RequestFile,
    readonly options: SendOptions,
    private readonly client: HttpClient,
    private readonly secrets: Secrets,
  ) {}

  async variablesOf(
    request: Request,
    captures: ReadonlyMap<string, string>,
    secret: Sources["secret"] = (kind, name, value) => this.secret(kind, name, value),
  ): Promise<Variables> {
    const { workspace, file, options, drawn } = this;
    const isNeeded = options.environment !== undefined || file.uses.length > 0 || request.body?.kind === "file";
    const environments = isNeeded ? await environmentsFor(workspace, file.uri) : { names: [], values: [] };
    const environment = valuesIn(environments, options.environment);
    const given = new Map([...(options.variables ?? []), ...captures]);
    return new Variables(file, request, { given, environment, secret, drawn });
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
    const { auth, timeoutSeconds } = settings;
    let tls = this.tlsOf(settings) ?? {};
    const own = url !== undefined && URL.canParse(url) ? new URL(url) : undefined;
    if (!isSame && isRemote(uri))
      tls = own && URL.canParse(uri) ? tlsForOtherOrigin(tls, own, new URL(uri)) : { ca: tls.ca };
    const access = { auth: isSame ? auth : undefined, tls, timeoutSeconds, signal };
    const fetching = fetchingFor(uri, this.client, {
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
    const lookUp = kind === "$secret" ? this.options.secret : undefined;
    if (lookUp && !this.asked.has(name)) this.asked.set(name, await lookUp(name));
    const value = known ?? (lookUp ? this.asked.get(name) : fromProcess(name));
    if (value === undefined) {
      const advice = lookUp ? "Give it when you are asked for it." : `Set the environment variable ${name}.`;
      throw new Failure(`{{${kind} ${name}}} has no value. ${advice}`);
    }
    this.secrets.add(value);
    return value;
  }
}

function fromProcess(name: string): string | undefined {
  return Object.hasOwn(process.env, name) ? process.env[name] : undefined;
}

function originOf(url: string): string {
  return URL.canParse(url) ? new URL(url).origin : url;
}
