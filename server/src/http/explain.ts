// Turns the errors of sockets and of TLS into a cause and a next step.

import { Failure } from "../base/problem";
import { quoted } from "../base/wording";
import { authorityOf } from "./addresses";
import { HttpFailure, type Stage } from "./exchange";
import type { HttpProxy } from "./proxy";
import { ASKED_TOO_LATE, handshakeFailure, hangUpFailure, mayBeAskedTooLate } from "./tls-errors";
import { hasIdentity, tlsForProxy, type TlsOptions, withTlsAdvice } from "./tls-options";

export interface Situation {
  readonly stage: Stage;
  readonly url: URL;
  readonly proxy?: HttpProxy;
  readonly tls: TlsOptions;
  /** The version of TLS that was agreed, if any. */
  readonly protocol?: string;
}

interface SystemError extends NodeJS.ErrnoException {
  readonly reason?: string;
  readonly rawPacket?: Buffer;
}

const CLOSED = /^(ECONNRESET|ECONNABORTED|EPIPE|ERR_STREAM_PREMATURE_CLOSE|ERR_STREAM_DESTROYED|ERR_SOCKET_CLOSED)$/;
const TLS_RECORD_TYPES = [0x15, 0x16];

/** Turns an error of the network, TLS or the HTTP parser into words. Anything else is returned as it is. */
export function explain(error: unknown, situation: Situation): unknown {
  if (error instanceof Failure || !(error instanceof Error)) return error;
  const cause: SystemError = error instanceof AggregateError ? mostTelling(error.errors as SystemError[]) : error;
  if (cause.code === undefined) return error;
  if (situation.stage === "dns" || situation.stage === "connect") return connectFailure(cause, situation);
  if (/^(ERR_SSL_|ERR_OSSL_|EPROTO$)/.test(cause.code)) return tlsFailure(cause, situation);
  if (cause.code.startsWith("HPE_")) return parseFailure(cause, situation);
  if (CLOSED.test(cause.code)) return closeFailure(situation);
  return new HttpFailure("network", `The exchange with ${authorityOf(situation.url)} failed: ${cause.message}.`);
}

export function proxyName(proxy: HttpProxy): string {
  return `the proxy ${authorityOf(proxy.url)} (from ${proxy.source})`;
}

/** Of the attempts at a host's addresses, a refusal says more than an IPv6 route that is missing. */
function mostTelling(errors: readonly SystemError[]): SystemError {
  return errors.find(({ code }) => code === "ECONNREFUSED") ?? errors[0] ?? new Error();
}

function connectFailure({ code }: SystemError, { stage, url, proxy }: Situation): HttpFailure {
  const peer = proxy ? proxyName(proxy) : authorityOf(url);
  if (stage === "dns") {
    const cause = code === "ENOTFOUND" ? "was not found" : `could not be looked up (${code})`;
    return new HttpFailure(
      "unknown-host",
      `The host ${proxy ? `of ${peer}` : url.hostname} ${cause}. Check its spelling, and whether it needs a VPN${proxy ? "" : " or a proxy"}.`,
    );
  }
  if (code === "ECONNREFUSED") {
    return new HttpFailure(
      "refused",
      `The connection to ${peer} was refused. Check that it is running and listens on that port.`,
    );
  }
  return new HttpFailure(
    code === "ETIMEDOUT" ? "timeout" : "unreachable",
    `Could not connect to ${peer} (${code}). Check your network, and any firewall, VPN or proxy.`,
  );
}

function tlsFailure(error: SystemError, { stage, url, proxy, tls }: Situation): HttpFailure {
  return proxy && stage === "tunnel"
    ? handshakeFailure(error, proxyName(proxy), proxy.url, tlsForProxy(tls, proxy))
    : handshakeFailure(error, authorityOf(url), url, tls);
}

function parseFailure({ code, reason, rawPacket }: SystemError, { stage, url }: Situation): HttpFailure {
  const peer = authorityOf(url);
  if (code === "HPE_HEADER_OVERFLOW") {
    return new HttpFailure("too-large", `The headers from ${peer} are over the limit of 256 KB. Check the server.`);
  }
  if (stage === "download") {
    return new HttpFailure("cut-off", `The answer from ${peer} broke off (${reason}). Check the server's log.`);
  }
  return new HttpFailure(
    "not-http",
    TLS_RECORD_TYPES.includes(rawPacket?.[0] ?? 0)
      ? `${peer} expects TLS. Try https:// in place of http://.`
      : `The answer from ${peer} is not HTTP: it starts with ${quoted(String(rawPacket ?? reason).trim(), 200)}. Check the port.`,
  );
}

function closeFailure({ stage, url, proxy, tls, protocol }: Situation): HttpFailure {
  const peer = authorityOf(url);
  if (proxy && stage === "tunnel") {
    return new HttpFailure("reset", `The connection was closed by ${proxyName(proxy)}. Check its scheme and port.`);
  }
  if (stage === "tls") return hangUpFailure(peer, url, tls);
  const suspect =
    url.protocol === "http:"
      ? "if the port expects TLS, use https://"
      : `it may want ${hasIdentity(tls) ? "another" : "a"} client certificate`;
  const when = stage === "upload" ? "while the request was being sent" : "without answering";
  const cause = `${peer} closed the connection ${when}. The request was not sent again, since it may have been acted on. Check the server's log; ${suspect}.`;
  const isLate = mayBeAskedTooLate(protocol, tls);
  return new HttpFailure("reset", isLate ? withTlsAdvice(`${cause} ${ASKED_TOO_LATE}`, ["version"], tls) : cause);
}
