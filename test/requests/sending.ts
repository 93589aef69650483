import { readFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { requestFileOf } from "../../server/src/requests/files";
import type { Outcome } from "../../server/src/requests/send/outcome";
import { Sender, type SendOptions } from "../../server/src/requests/send/sender";
import { disk } from "../../server/src/workspace/host";
import { uriOfPath } from "../../server/src/workspace/uris";
import { Workspace } from "../../server/src/workspace/workspace";
import { NS } from "../../server/src/xml/namespaces";
import { client, serve } from "../http/servers";
import { projectRoot, temporaryFolder } from "../support/cli";

const example = (name: string) => readFileSync(join(projectRoot, "examples/orders", name), "utf8");

export const ORDERS = { "orders.wsdl": example("orders.wsdl"), "orders.xsd": example("orders.xsd") };

export function envelope(body: string, { header = "", namespace = NS.soapenv as string } = {}) {
  const blocks = header && `<s:Header>${header}</s:Header>`;
  return `<s:Envelope xmlns:s="${namespace}" xmlns:o="urn:example:orders">${blocks}<s:Body>${body}</s:Body></s:Envelope>`;
}

export const CANCEL = "<o:cancelOrder><o:orderId>O-345678</o:orderId></o:cancelOrder>";
export const CANCELLED = `<o:cancelOrderResponse><o:status>cancelled</o:status><o:refund currency="EUR">9.50</o:refund></o:cancelOrderResponse>`;
export const FAULT =
  "<s:Fault><faultcode>s:Client.Late</faultcode><faultstring>Too late</faultstring><detail><why>shipped</why></detail></s:Fault>";

export function reply(response: ServerResponse, body: string | Buffer, status = 200, headers = {}) {
  response.writeHead(status, { "Content-Type": "text/xml; charset=utf-8", ...headers }).end(body);
}

/** A server that gives every request the same answer. */
export function answering(body: string | Buffer = envelope(CANCELLED), status = 200, headers = {}) {
  return serve((_, response) => reply(response, body, status, headers));
}

type Files = Record<string, string | Uint8Array>;

/** A request file on disk, with other files around it. */
export async function open(text: string | Uint8Array, files: Files = {}, name = "main.soap") {
  const folder = temporaryFolder({ [name]: text, ...files });
  const workspace = new Workspace(disk);
  const file = requestFileOf(await workspace.file(uriOfPath(join(folder, name))));
  return { folder, workspace, file, sender: new Sender(client()) };
}

/** The masked outcome of each request. */
export async function sendAll(
  text: string | Uint8Array,
  { files, name, ...options }: SendOptions & { files?: Files; name?: string } = {},
) {
  const { workspace, file, sender } = await open(text, files, name);
  const outcomes: Outcome[] = [];
  for await (const result of sender.sendAll(workspace, file, file.requests, options)) {
    onTestFinished(result.dispose);
    outcomes.push(result.masked);
  }
  return outcomes;
}

export async function send(...call: Parameters<typeof sendAll>) {
  return (await sendAll(...call))[0];
}

export function findings({ diagnostics }: Outcome) {
  return diagnostics
    .filter(({ severity }) => /error|warning/.test(severity))
    .map((one) => `${one.severity} ${one.code}`);
}
