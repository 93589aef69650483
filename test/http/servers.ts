import { once } from "node:events";
import http, { type IncomingMessage, type ServerResponse } from "node:http";
import https from "node:https";
import net, { type AddressInfo, type LookupFunction, type Socket } from "node:net";
import { buffer } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import { bytesPayload, readPayload, type Payload } from "../../server/src/codecs/payload";
import { type ClientOptions, HttpClient, type ProxySettings } from "../../server/src/http/client";
import { HttpFailure, type HttpRequest, type Transcript } from "../../server/src/http/exchange";
import type { Header } from "../../server/src/http/headers";

/** Names under .test are this machine and all others are unknown, with no DNS query. */
export const lookup: LookupFunction = (host, _options, callback) =>
  process.nextTick(() =>
    host.endsWith(".test")
      ? callback(null, [{ address: "127.0.0.1", family: 4 }])
      : callback(Object.assign(new Error(`getaddrinfo ENOTFOUND ${host}`), { code: "ENOTFOUND" }), []),
  );

export function client(settings: ProxySettings = {}, options: ClientOptions = {}) {
  return new HttpClient(settings, { environment: {}, lookup, ...options });
}

export function post(url: string, body: string | Buffer = "<a/>", ...headers: Header[]): HttpRequest {
  return { method: "POST", url, headers, body: bytesPayload(body) };
}

export function get(url: string, ...headers: Header[]): HttpRequest {
  return { method: "GET", url, headers };
}

export async function text(payload: Payload | undefined) {
  return payload && (await readPayload(payload)).toString();
}

export function statuses(transcript: Transcript | undefined) {
  return transcript?.hops.map((hop) => hop.response?.status);
}

export async function failure(sending: Promise<unknown>) {
  const error = await sending.then(
    () => undefined,
    (thrown: unknown) => thrown,
  );
  expect(error).toBeInstanceOf(HttpFailure);
  onTestFinished(() => (error as HttpFailure).transcript?.dispose());
  return error as HttpFailure;
}

/** Listens until the test ends. */
export async function listen(server: net.Server) {
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const { port } = server.address() as AddressInfo;
  return { port, sockets, url: `${server instanceof https.Server ? "https" : "http"}://127.0.0.1:${port}` };
}

export type Seen = IncomingMessage & { body: string };

export async function serve(handle: (request: Seen, response: ServerResponse) => unknown, tls?: https.ServerOptions) {
  const seen: Seen[] = [];
  const server = tls ? https.createServer(tls) : http.createServer();
  server.on("request", (message: IncomingMessage, response: ServerResponse) =>
    buffer(message).then(
      (body) => {
        const request = Object.assign(message, { body: body.toString() });
        seen.push(request);
        handle(request, response);
      },
      () => {},
    ),
  );
  return { ...(await listen(server)), seen, server };
}

export function echo(request: Seen, response: ServerResponse) {
  response.end(request.body);
}

/** Calls back on the first bytes of each connection. */
export function serveRaw(handle: (socket: Socket, first: Buffer) => unknown) {
  return listen(net.createServer((socket) => socket.once("data", (first) => handle(socket, first))));
}

/** A port that was ours a moment ago. */
export async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
