import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { type Envelope, readEnvelope } from "../../server/src/soap/envelope";
import { readFault } from "../../server/src/soap/faults";
import { NS } from "../../server/src/xml/namespaces";
import { parseXml } from "../../server/src/xml/parser/parse";
import { projectRoot, type RunOptions, startCastile, temporaryFolder } from "../support/cli";

const example = (name: string) => readFileSync(join(projectRoot, "examples/orders", name), "utf8");

/** The example's contract, without its answers. */
export const ORDERS = { "orders.wsdl": example("orders.wsdl"), "orders.xsd": example("orders.xsd") };

export const SOAP11 = { "content-type": "text/xml; charset=utf-8" };
export const SOAP12 = { "content-type": "application/soap+xml; charset=utf-8" };

export function envelope(body: string, { header = "", namespace = NS.soapenv as string } = {}) {
  return `<s:Envelope xmlns:s="${namespace}" xmlns:o="urn:example:orders" xmlns:a="${NS.wsa}">
<s:Header>${header}</s:Header>
<s:Body>${body}</s:Body>
</s:Envelope>`;
}

export function about(operation: string, orderId = "O-100042") {
  return `<o:${operation}><o:orderId>${orderId}</o:orderId></o:${operation}>`;
}

export function faultIn(text: string) {
  const document = parseXml(text);
  if (document.problems.length > 0) throw new Error(`Not well-formed: ${text}`);
  const read = readEnvelope(document) as Envelope;
  const fault = readFault(read);
  return fault && { version: read.version, code: fault.code.localName, reason: fault.reason };
}

/** Runs `castile mock` on the first of the files until the test ends. */
export async function startMock(
  files: Record<string, string | Uint8Array>,
  args: string[] = [],
  env?: RunOptions["env"],
) {
  const folder = temporaryFolder(files);
  const mock = startCastile(["mock", Object.keys(files)[0], "--listen", "0", ...args], { cwd: folder, env });
  onTestFinished(async () => void (await mock.stop()));
  const [url] = await mock.lines();
  return { ...mock, folder, url };
}

export async function post(url: string, body: string, headers: Record<string, string> = SOAP11) {
  const response = await fetch(url, { method: "POST", body, headers });
  return { status: response.status, headers: response.headers, text: await response.text() };
}
