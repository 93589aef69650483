import type { LookupFunction } from "node:net";
import { CookieJar } from "tough-cookie";
import { LIMITS } from "../base/limits";
import { Failure } from "../base/problem";
import { Spool } from "../codecs/spool";
import { loginOf, publicAddress } from "./addresses";
import type { Auth } from "./auth/authenticator";
import { type AnsweredHop, AuthenticatedRequest, type ExchangeContext } from "./authenticated-request";
import { type Exchange, HttpFailure, type HttpRequest, type Transcript } from "./exchange";
import { headerValue, mayHoldCredentials } from "./headers";
import { tlsAdvice, unusedTrust } from "./notes";
import { type Environment, proxyFor, type ProxySettings } from "./proxy";
import { forStrangers, redirectOf, type RedirectOptions } from "./redirects";
import { type Call, checkRequest } from "./request-head";
import { tlsForOtherOrigin, type TlsOptions } from "./tls-options";
import { Watchdog, type WatchOptions } from "./watchdog";

export type { Auth, ProxySettings, TlsOptions };

export interface ClientOptions {
  /** For the proxy and CA variables. The default is this process's. */
  readonly environment?: Environment;
  readonly lookup?: LookupFunction;
  readonly silenceSeconds?: number;
}

export interface SendOptions extends WatchOptions, RedirectOptions {
  readonly auth?: Auth;
  readonly tls?: TlsOptions;
  /** False neither sends the jar's cookies nor keeps new ones. */
  readonly usesCookies?: boolean;
  /** Cookies do not pass between jars of different names. */
  readonly jar?: string;
  /** Of a response's body as it travels. By default only the disk limits a multipart one. */
  readonly maxBytes?: number;
}

/** Sends requests, and keeps cookies between them. */
export class HttpClient {
  private readonly jars = new Map<string, CookieJar>();
  private readonly running = new Set<Watchdog>();

  constructor(
    /** May be replaced at any time; the cookies stay. */
    public settings: ProxySettings = {},
    private readonly options: ClientOptions = {},
  ) {}

  /** Resolves for any status but 407. Rejects with an `HttpFailure`. */
  async send(request: HttpRequest, options: SendOptions = {}): Promise<Exchange> {
    const call = checkRequest(request);
    const { environment = process.env, lookup, silenceSeconds = LIMITS.silenceSeconds } = this.options;
    const watchdog = new Watchdog(options, silenceSeconds);
    const spool = new Spool();
    const cookies = options.usesCookies === false ? new CookieJar() : this.jarNamed(options.jar);
    const { maxBytes } = options;
    const context: ExchangeContext = { hops: [], notes: [], watchdog, spool, maxBytes, cookies, environment, lookup };
    const finish = (): Transcript => {
      this.running.delete(watchdog);
      return { hops: context.hops, notes: context.notes, timings: watchdog.stop(), dispose: () => spool.dispose() };
    };
    this.running.add(watchdog);
    try {
      return { ...(await this.follow(call, options, context)), ...finish() };
    } catch (error) {
      const transcript = finish();
      if (!(error instanceof Failure)) {
        await transcript.dispose();
        throw error;
      }
      const failure = error instanceof HttpFailure ? error : new HttpFailure("bad-request", error.message);
      failure.transcript = transcript;
      throw failure;
    }
  }

  hasCookiesFor(url: string, jar?: string): boolean {
    return URL.canParse(url) && this.jarNamed(jar).getCookiesSync(url).length > 0;
  }

  clearCookies(): void {
    this.jars.clear();
  }

  /** Cancels whatever is being sent, which closes every connection. */
  close(): void {
    for (const watchdog of this.running) watchdog.cancel();
  }

  private jarNamed(name = ""): CookieJar {
    const jar = this.jars.get(name) ?? new CookieJar(undefined, { looseMode: true });
    this.jars.set(name, jar);
    return jar;
  }

  private async follow(first: Call, options: SendOptions, context: ExchangeContext): Promise<AnsweredHop> {
    const { tls = {}, auth = addressAuth(first) } = options;
    const hasCredentials =
      !!(auth ?? tls.key ?? tls.cert) ||
      first.headers.some(([name, value]) => mayHoldCredentials(name) || options.holdsSecret?.(value));
    if (tls.insecure && tls.ca !== undefined && first.url.protocol === "https:") context.notes.push(unusedTrust(tls));
    for (let call = first, redirects = 0; ; redirects++) {
      const { url } = call;
      const proxy = proxyFor(url, this.settings, context.environment);
      const isOwn = url.origin === first.url.origin;
      if (!isOwn && hasCredentials)
        context.notes.push(`The credentials for ${first.url.origin} were not sent to ${url.origin}.`);
      const access = isOwn ? { auth, tls, proxy } : { tls: tlsForOtherOrigin(tls, first.url, url), proxy };
      const hop = await new AuthenticatedRequest(isOwn ? call : forStrangers(call, options), access, context).run();
      const { next, note = await tlsAdvice(url, hop, access.tls) } = redirectOf(call, hop.response, options);
      if (note) context.notes.push(note);
      if (!next) return hop;
      if (redirects === LIMITS.redirects) {
        throw new HttpFailure(
          "redirect",
          `The limit of ${LIMITS.redirects} redirects was passed at ${publicAddress(url)}. Check the address: a loop often means that a login is needed.`,
        );
      }
      call = next;
    }
  }
}

/** From `user:password@` in the address. */
function addressAuth({ url, headers }: Call): Auth | undefined {
  const login = loginOf(url);
  return login && !headerValue(headers, "Authorization") ? { scheme: "any", ...login } : undefined;
}
