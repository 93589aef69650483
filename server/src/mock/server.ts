import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { finished, pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { LIMITS } from "../base/limits";
import { Failure } from "../base/problem";
import type { Identity } from "../keys/identity";
import type { Call, Outcome, Reply } from "./exchange";
import { SMALL_BYTES } from "./receive";

export interface ListenOptions {
  /** 0 for any free one. */
  readonly port: number;
  readonly host: string;
  /** With it, the mock speaks HTTPS. */
  readonly identity?: Identity | undefined;
  /** Believes `X-Forwarded-*` as to where the caller reached the mock. */
  readonly isBehindProxy?: boolean | undefined;
  readonly onExchange?: ((call: Call, outcome: Outcome, ms: number) => void) | undefined;
}

export interface Listening {
  readonly origin: string;
  close(): Promise<void>;
}

export class PortTaken extends Failure {}

const SILENCE_MS = LIMITS.silenceSeconds * 1000;
/** Kerberos tickets and SAML cookies pass Node's limit of 16 KB. */
const HEADER_BYTES = 256_000;
const LINGER_MS = 5000;
const HOST_HEADER = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/i;

export async function listen(answer: (call: Call) => Promise<Outcome>, options: ListenOptions): Promise<Listening> {
  const { port, host, identity, onExchange } = options;
  const scheme = identity ? "https" : "http";
  let origin = "";

  const serve = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    const start = performance.now();
    const { method = "", url = "", headers } = request;
    // Behind a container's port mapping, only the caller knows the address that leads here.
    const direct = headers.host && HOST_HEADER.test(headers.host) ? `${scheme}://${headers.host}` : origin;
    const reached = options.isBehindProxy ? forwardedOrigin(headers, direct) : direct;
    const isSmall = Number(headers["content-length"]) <= SMALL_BYTES;
    const body = isSmall ? await wholeBodyOf(request) : request.iterator({ destroyOnReturn: false });
    const call = { method, url, headers, origin: reached, body };
    const outcome = await answer(call);
    if (outcome.reply.delayMs) await waitUnlessClosed(outcome.reply.delayMs, response);
    onExchange?.(call, outcome, performance.now() - start);
    await write(outcome.reply, response);
    request.resume();
  };
  // An attachment of any size may take any time, as long as it keeps coming.
  const settings = {
    requestTimeout: 0,
    headersTimeout: SILENCE_MS,
    keepAliveTimeout: SILENCE_MS,
    maxHeaderSize: HEADER_BYTES,
  };
  const server = identity
    ? (await import("node:https")).createServer({ ...settings, ...identity, allowHalfOpen: true })
    : createServer(settings);
  server.timeout = SILENCE_MS;
  // RFC 9112 §9.6: a caller that has closed its sending side still wants the answer.
  Object.assign(server, { httpAllowHalfOpen: true });
  server.on("request", (request: IncomingMessage, response: ServerResponse) => {
    serve(request, response).catch(() => response.destroy());
  });
  await once(server.listen(port, host), "listening").catch((error: NodeJS.ErrnoException) => {
    throw cannotListen(error, options);
  });

  const shown = host === "0.0.0.0" ? "127.0.0.1" : host === "::" ? "[::1]" : host.includes(":") ? `[${host}]` : host;
  origin = `${scheme}://${shown}:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    async close() {
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}

/** With the path that the proxy takes off. Each further proxy adds its value after the first one's. */
function forwardedOrigin(headers: IncomingHttpHeaders, direct: string): string {
  const told = (name: string, form: RegExp): string | undefined => {
    const value =
      String(headers[`x-forwarded-${name}`] ?? "")
        .split(",")[0]
        ?.trim() ?? "";
    return form.test(value) ? value : undefined;
  };
  const [scheme, host] = direct.split("://");
  const address = `${told("proto", /^https?$/i) ?? scheme}://${told("host", HOST_HEADER) ?? host}`;
  if (!URL.canParse(address)) return direct;
  const url = new URL(address);
  url.port = told("port", /^\d{1,5}$/) ?? url.port;
  return url.origin + (told("prefix", /^(?:\/[\w.~%-]+)+\/?$/)?.replace(/\/$/, "") ?? "");
}

function wholeBodyOf(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    request.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", reject);
    request.on("end", () => resolve(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks)));
  });
}

async function waitUnlessClosed(ms: number, response: ServerResponse): Promise<void> {
  if (response.destroyed) return;
  const closed = new AbortController();
  response.setTimeout(ms + SILENCE_MS).once("close", () => closed.abort());
  await sleep(ms, undefined, { signal: closed.signal }).catch(() => undefined);
}

async function write({ status, reason, headers, body }: Reply, response: ServerResponse): Promise<void> {
  const lines = status === 204 ? [] : ["Content-Length", String(body.length)];
  for (const [name, value] of headers) lines.push(name, value);
  if (status === 413) lines.push("Connection", "close");
  response.writeHead(status, reason || undefined, lines);
  if ("open" in body) await pipeline(body.open(), response);
  else if (status === 413) await endOnceHeard(body, response);
  else response.end(body);
}

/** Closing a connection on which the caller is still sending resets it, and the caller may lose the answer. */
async function endOnceHeard(body: Uint8Array, response: ServerResponse): Promise<void> {
  response.write(body);
  await finished(response.req.resume(), { signal: AbortSignal.timeout(LINGER_MS) }).catch(() => undefined);
  response.end();
}

function cannotListen({ code, message }: NodeJS.ErrnoException, { port, host }: ListenOptions): Failure {
  if (code === "EADDRINUSE") {
    return new PortTaken(`Port ${port} is in use. Stop what listens there, or use --listen 0 for a free port.`);
  }
  if (code === "EACCES") return new Failure(`You may not listen on port ${port}. Choose one above 1023.`);
  return new Failure(`The mock cannot listen on ${host} (${code ?? message}). Give --host an address of this machine.`);
}
