// One request, sent as often as the challenges of its server and proxy demand.

import type { LookupFunction } from "node:net";
import type { CookieJar } from "tough-cookie";
import { authorityOf, hostOf, loginOf, pathOf, publicAddress } from "./addresses";
import { type Auth, Authenticator } from "./auth/authenticator";
import { Connection } from "./connection";
import { type Hop, HttpFailure, type HttpResponse } from "./exchange";
import { explain, proxyName } from "./explain";
import { headerValue, headerValues, withoutHeaders } from "./headers";
import { proxyRefusal, unauthorized } from "./notes";
import { type Environment, type HttpProxy, isSocks } from "./proxy";
import { type Call, completeHeaders } from "./request-head";
import { type Equipment, type Outgoing, RoundTrip } from "./round-trip";
import { prepareTls } from "./tls";
import { tlsForProxy, type TlsOptions } from "./tls-options";

/** What the visits of one exchange share. */
export interface ExchangeContext extends Equipment {
  readonly hops: Hop[];
  readonly cookies: CookieJar;
  readonly environment: Environment;
  readonly lookup?: LookupFunction;
}

export interface Access {
  readonly auth?: Auth;
  readonly tls: TlsOptions;
  readonly proxy?: HttpProxy;
}

export type AnsweredHop = Hop & { readonly response: HttpResponse };

/** A body past this size waits for the server's go-ahead where a challenge is likely. */
const LARGE_BODY_BYTES = 1_000_000;

/**
 * The hops to one address: the tunnel, the challenges and the answer.
 * Only an NTLM handshake uses a connection twice. Servers and proxies close connections unannounced, and a request that
 * is lost that way cannot be safely repeated.
 */
export class AuthenticatedRequest {
  private connection?: Connection;
  private readonly server?: Authenticator;
  private readonly gate?: Authenticator;
  private readonly proxyAuthorization?: string;
  /** Whether the proxy reads the request, as it does where there is no tunnel. */
  private readonly isRelayed: boolean;
  private readonly call: Call;

  constructor(
    call: Call,
    private readonly access: Access,
    private readonly context: ExchangeContext,
  ) {
    const { auth, proxy } = access;
    const login = proxy && !isSocks(proxy) ? loginOf(proxy.url) : undefined;
    this.server = auth && new Authenticator(auth);
    // A Windows password is not offered in the clear before the proxy has asked for that.
    this.gate = login && new Authenticator({ scheme: "any", ...login }, !login.user.includes("\\"));
    this.isRelayed = proxy !== undefined && !isSocks(proxy) && call.url.protocol === "http:";
    this.proxyAuthorization = headerValue(call.headers, "Proxy-Authorization") ?? proxy?.authorization;
    this.call = proxy ? { ...call, headers: withoutHeaders(call.headers, "Proxy-Authorization") } : call;
  }

  async run(): Promise<AnsweredHop> {
    const { watchdog } = this.context;
    try {
      return await this.converse();
    } catch (error) {
      watchdog.signal.throwIfAborted();
      const { proxy, tls } = this.access;
      const protocol = this.connection?.peer?.protocol;
      throw explain(error, { stage: watchdog.stage, url: this.call.url, proxy, tls, protocol });
    } finally {
      this.connection?.close();
    }
  }

  private async converse(): Promise<AnsweredHop> {
    const { call, server, gate, context } = this;
    for (;;) {
      const connection = this.handshakeConnection() ?? (await this.connect());
      const outgoing = await this.compose(connection);
      const hop = await this.travel(connection, outgoing);
      const { response } = hop;
      for (const cookie of headerValues(response.headers, "Set-Cookie")) {
        context.cookies.setCookieSync(cookie, hop.url, { ignoreError: true });
      }
      if (response.status === 407) {
        if (this.isRelayed && gate?.accept(response)) continue;
        throw proxyRefusal(response, call.url, this.isRelayed ? this.access.proxy : undefined);
      }
      if (response.status === 401) {
        if (server?.accept(response)) continue;
        context.notes.push(unauthorized(call, response, server));
      } else if (call.body?.length && !outgoing.body) {
        context.notes.push("This answers the opening of the NTLM handshake. The request's body was not taken.");
      }
      return hop;
    }
  }

  private async compose({ channelBinding }: Connection): Promise<Outgoing> {
    const { call, server, context, isRelayed } = this;
    const { method, url } = call;
    const gate = isRelayed ? this.gate : undefined;
    const body = server?.isNegotiating || gate?.isNegotiating ? undefined : call.body;
    const target = isRelayed ? publicAddress(url) : pathOf(url);
    const headers = completeHeaders(
      { ...call, body },
      {
        authorization: await server?.authorization({
          method,
          target: pathOf(url),
          body,
          host: hostOf(url),
          channelBinding,
        }),
        proxyAuthorization: isRelayed ? await this.authorizeAtProxy({ method, target, body }) : undefined,
        cookies: context.cookies.getCookiesSync(publicAddress(url), { sort: true }).map((it) => it.cookieString()),
        expectContinue: (body?.length ?? 0) > LARGE_BODY_BYTES && [server, gate].some((it) => it && !it.hasTried),
      },
    );
    return { method, target, headers, body };
  }

  private async authorizeAtProxy(request: Omit<Outgoing, "headers">): Promise<string | undefined> {
    const host = hostOf(this.access.proxy?.url ?? this.call.url);
    return (await this.gate?.authorization({ ...request, host })) ?? this.proxyAuthorization;
  }

  private handshakeConnection(): Connection | undefined {
    if (!this.server?.needsSameConnection && !this.gate?.needsSameConnection) return undefined;
    if (this.connection?.isOpen) return this.connection;
    throw new HttpFailure(
      "authentication",
      "The connection was closed in the middle of the NTLM handshake. Turn on keep-alive in the server and in any proxy on the way.",
    );
  }

  private async connect(): Promise<Connection> {
    const { url } = this.call;
    const { proxy, tls } = this.access;
    const setup = url.protocol === "https:" ? await prepareTls(url, tls, this.context.environment) : undefined;
    const connection = proxy && setup && !isSocks(proxy) ? await this.tunnel(proxy) : await this.dial();
    if (proxy && isSocks(proxy)) {
      const { joinThroughSocks } = await import("./socks");
      this.context.watchdog.enter("tunnel", { peer: proxyName(proxy) });
      await joinThroughSocks(connection.socket, proxy, url, this.context.lookup);
      this.context.watchdog.enter("connect", { peer: authorityOf(url) });
    }
    if (setup) await connection.secure(url, setup);
    return connection;
  }

  /** Connects to the proxy, or else to the server. */
  private async dial(): Promise<Connection> {
    const { proxy, tls } = this.access;
    const { watchdog, lookup, environment } = this.context;
    this.connection?.close();
    this.gate?.restart();
    this.connection = await Connection.open(proxy?.url ?? this.call.url, watchdog, lookup, proxy && proxyName(proxy));
    if (proxy?.url.protocol === "https:") {
      const setup = await prepareTls(proxy.url, tlsForProxy(tls, proxy), environment);
      await this.connection.secure(proxy.url, setup, "tunnel");
    }
    return this.connection;
  }

  private async tunnel(proxy: HttpProxy): Promise<Connection> {
    const { url } = this.call;
    const request = { method: "CONNECT", target: authorityOf(url) };
    for (;;) {
      const connection = this.handshakeConnection() ?? (await this.dial());
      this.context.watchdog.enter("tunnel", { peer: proxyName(proxy) });
      const headers = completeHeaders(
        { method: request.method, url, headers: [["Host", request.target]] },
        { proxyAuthorization: await this.authorizeAtProxy(request) },
      );
      const { response } = await this.travel(connection, { ...request, headers });
      if (response.status < 300) return connection;
      if (response.status !== 407 || !this.gate?.accept(response)) throw proxyRefusal(response, url, proxy);
    }
  }

  private async travel(connection: Connection, outgoing: Outgoing): Promise<AnsweredHop> {
    const { context, access } = this;
    context.watchdog.signal.throwIfAborted();
    const { request, response, error } = await new RoundTrip(connection, outgoing, context).run();
    const proxy = access.proxy && authorityOf(access.proxy.url);
    const hop = { url: publicAddress(this.call.url), request, response, proxy, tls: connection.peer };
    context.hops.push(hop);
    if (error || !response) throw error;
    return { ...hop, response };
  }
}
