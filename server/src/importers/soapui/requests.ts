// One of SoapUI's requests, saved or in a test, as a block of a request file.

import { buffer } from "node:stream/consumers";
import { fromBufferPromise } from "yauzl";
import { LIMITS } from "../../base/limits";
import { quoted } from "../../base/wording";
import { asWord } from "../../requests/syntax/words";
import type { Block } from "../drafts";
import { claimName, hasVariables, literal, variableName } from "../templates";
import type { SavedContract } from "./contracts";
import type { Node } from "./document";
import type { Properties } from "./properties";
import { Security } from "./security";

export interface Service {
  readonly node: Node;
  readonly contract: SavedContract | undefined;
  /** The variables of its endpoints, by address. */
  readonly endpoints: Map<string, string>;
}

export interface Project {
  readonly node: Node;
  readonly services: ReadonlyMap<string, Service>;
}

/** SoapUI stores a carriage return as `\r`, and those two characters as `\_r`. */
export function messageText(node: Node): string {
  return node.text.replace(/\\r\n?|\\_r/g, (found) => (found === "\\_r" ? "\\r" : found.length === 3 ? "\n" : "&#13;"));
}

export function headersOf(message: Node, properties: Properties): [string, string][] {
  const entries = [...message.setting("@request-headers").entries, ...message.all("header")];
  return entries.map((entry) => {
    const name = entry.attribute("key") || entry.field("name");
    const value = properties.expand(entry.attribute("value") || entry.field("value"));
    return [name, properties.file.output.secrets.hideInHeader(name, value)];
  });
}

export function contractLines({ node, contract }: Service, operation: Node, properties: Properties): string[] {
  const { file } = properties;
  if (!contract) {
    const address = file.output.secrets.maskScript(node.attribute("definition"));
    file.todo(
      `The project has no copy of the contract ${literal(quoted(address, 200))}. Import it, and name it in @contract.`,
    );
    return [];
  }
  const word = (text: string): string => asWord(literal(text));
  return [
    `@contract ${file.pathTo(contract.path)}`,
    ...(contract.hasSeveralBindings ? [`@port ${word(node.attribute("bindingName").replace(/^\{.*\}/, ""))}`] : []),
    ...(operation.kind ? [`@operation ${word(operation.attribute("bindingOperationName") || operation.name)}`] : []),
  ];
}

/** Without a `service` it is a plain HTTP request, whose method and path the caller sets. */
export async function requestOf(
  project: Project,
  request: Node,
  properties: Properties,
  { service, operation }: { service: Service | undefined; operation: Node },
): Promise<Omit<Block, "comments">> {
  const { secrets } = properties.file.output;
  const endpoint = request.field("endpoint");
  const defaults = service?.node
    .at("endpoints")
    .all("endpoint")
    .find(({ text }) => text.trim() === endpoint);
  const timeout = Number(request.attribute("timeout"));
  const given = headersOf(request, properties);
  const body = secrets.hideInBody(properties.expand(messageText(request.at("request"))));
  const usual = soapHeaders(request, operation, service, properties);
  return {
    title: request.name,
    directives: [
      ...(service ? contractLines(service, operation, properties) : []),
      ...(timeout > 0 ? [`@timeout ${timeout} ms`] : []),
      ...addressingLines(request, body),
      ...new Security(project.node, properties).directivesOf(request, defaults ?? request.at("")),
      ...(await attachmentLines(request, properties)),
    ],
    line: `POST ${addressOf(endpoint, service, properties)}`,
    headers: [...usual.filter(([name]) => !given.some(([own]) => own.toLowerCase() === name.toLowerCase())), ...given],
    body,
  };
}

function soapHeaders(
  request: Node,
  operation: Node,
  service: Service | undefined,
  properties: Properties,
): [string, string][] {
  if (!service) return [];
  const charset = /^[\w-]+$/.exec(request.field("encoding"))?.[0].toLowerCase() ?? "utf-8";
  const isSkipped = request.setting("@skip-soap-action").text === "true";
  const action = isSkipped ? "" : properties.expand(operation.attribute("action")).replaceAll('"', "");
  if (service.node.attribute("soapVersion") === "1_2")
    return [["Content-Type", `application/soap+xml; charset=${charset}${action && `; action="${action}"`}`]];
  return [
    ["Content-Type", `text/xml; charset=${charset}`],
    ["SOAPAction", `"${action}"`],
  ];
}

/** Each address of an interface is a variable that all environments share. */
function addressOf(endpoint: string, service: Service | undefined, properties: Properties): string {
  const { file } = properties;
  const address = file.output.secrets.hideInAddress(properties.expand(endpoint).trim());
  const isAbsolute = /^https?:\/\//i.test(address);
  if (hasVariables(address) ? isAbsolute || address.startsWith("{{") : !service && isAbsolute)
    return address.replaceAll(" ", "%20");
  if (!isAbsolute)
    file.todo(
      `The request has ${address ? `the address ${quoted(address)}, which is not HTTP` : "no address"}. Put the service's in http-client.env.json.`,
    );
  const known = service?.endpoints.get(address);
  if (known) return `{{${known}}}`;
  const name = properties.newName(variableName(service?.node.name ?? "endpoint"));
  service?.endpoints.set(address, name);
  file.output.shared.set(name, isAbsolute ? address : "");
  return `{{${name}}}`;
}

/** SoapUI adds WS-Addressing only where it is switched on, whatever the contract's policy asks. */
function addressingLines(request: Node, body: string): string[] {
  if (request.attribute("useWsAddressing") !== "true") return [];
  const isOld = request.at("wsaConfig").attribute("version") === "200408" || body.includes("ws/2004/08/addressing");
  return [isOld ? "@addressing 2004" : "@addressing"];
}

export async function attachmentLines(message: Node, properties: Properties): Promise<string[]> {
  const { file } = properties;
  const lines: string[] = [];
  const ids = new Set<string>();
  for (const attachment of message.all("attachment")) {
    const name = attachment.field("name").split(/[\\/]/).at(-1) ?? "";
    const content = await unpacked(attachment.field("data"));
    if (!content) {
      const place = literal(quoted(attachment.field("url") || name, 200));
      file.giveUp(`The attachment ${place} is not in the project.`, "Copy it here, and add an @attach line.");
      continue;
    }
    const extension = /\.\w{1,8}$/.exec(name)?.[0] ?? "";
    const path = file.output.claim(
      ["attachments"],
      name.slice(0, name.length - extension.length),
      extension.replace(/^\.(?=soap$)/i, "-"),
    );
    file.output.put(path, content);
    const id = claimName(
      (attachment.field("part") || attachment.field("contentId") || name).replace(/^<|>$/g, ""),
      ids,
    );
    const type = /^[\w.+-]+\/[\w.+-]+/.exec(attachment.field("contentType"))?.[0] ?? "";
    lines.push(`@attach ${asWord(literal(id))} ${file.pathTo(path)} ${type}`);
  }
  const isMtom = message.setting("@enable-mtom").text === "true";
  const isForced = isMtom && message.setting("@force_mtom").text === "true";
  return lines.length > 0 || isForced ? [`@codec ${isMtom ? "mtom" : "swa"}`, ...lines] : [];
}

/** A cached attachment is a zip of one file, in base64. */
async function unpacked(data: string): Promise<Buffer | undefined> {
  if (data === "") return undefined;
  try {
    const zip = await fromBufferPromise(Buffer.from(data, "base64"));
    for await (const entry of zip.eachEntry())
      return entry.uncompressedSize > LIMITS.documentBytes
        ? undefined
        : await buffer(await zip.openReadStreamPromise(entry));
  } catch {
    // It is then reported as missing.
  }
  return undefined;
}
