import { dirname, relative, sep } from "node:path";
import { listOf } from "../base/wording";
import { writeEnvelope } from "../soap/envelope";
import { requestHeadersOf } from "../soap/http-binding";
import type { SampleSize } from "../soap/samples/elements";
import { sampleMessage } from "../soap/samples/messages";
import { samplePlainRequest } from "../soap/samples/plain-http";
import type { SampleAttachment } from "../soap/samples/values";
import type { Contract } from "../workspace/contract";
import type { TlsChoice } from "../workspace/tls-choice";
import { isFile, isRemote, pathOf, uriOfPath } from "../workspace/uris";
import { endpointName, endpointsNamed, findTarget, policySubjectsOf, type Target } from "../wsdl/endpoints";
import { callNameOf, overloadsOf } from "../wsdl/overloads";
import { directivesFor } from "../wsdl/policy/directives";
import { policyOf } from "../wsdl/policy/policy";
import { asWord } from "./syntax/words";

export interface GenerateOptions extends SampleSize {
  /** The URI of the file that will hold the request. Without it, `@contract` has the whole path. */
  readonly at?: string | undefined;
  /** What the contract was fetched with. */
  readonly tls?: TlsChoice | undefined;
}

/** The text of a `.soap` file with one request, which is valid as it stands. */
export function generateRequest(contract: Contract, target: Target, options: GenerateOptions = {}): string {
  const { at, tls, ...size } = options;
  const { operation } = target;
  if (operation.binding.protocol === "http") return generatePlainRequest(contract, target, options);
  const { envelope, attachments } = sampleMessage(operation, "request", size);
  const policy = policyOf(policySubjectsOf(target), contract.documents);
  const address = addressOf(contract, target);
  const port = portFor(contract, target);
  const lines = [
    ...(address ? [] : NO_ADDRESS),
    `### ${plain(callNameOf(operation))}`,
    ...[noteOnOverloads(target) ?? []].flat().map((note) => `# ${note}`),
    `# @contract ${asWord(contractLocation(contract.uri, at))}`,
    ...(port === undefined ? [] : [`# @port ${asWord(plain(port))}`]),
    `# @operation ${asWord(plain(callNameOf(operation)))}`,
    ...directivesFor(policy).flatMap(({ line }) => (tls?.key && line.startsWith("@tls") ? [] : `# ${line}`)),
    ...tlsLines(tls, address, at),
    ...(policy.unsupported.length > 0
      ? [`# The service also demands ${plain(listOf(policy.unsupported, "and"))}, which Castile cannot do.`]
      : []),
    ...attachmentLines(attachments),
    `POST ${address ?? "{{endpoint}}"}`,
    ...requestHeadersOf(operation).map(({ name, value }) => `${name}: ${withoutVariables(value)}`),
    "",
    inert(writeEnvelope(envelope)),
  ];
  return `${lines.join("\n")}\n`;
}

const NO_ADDRESS = [
  "# The contract gives no HTTP address. Put the service's here.",
  "@endpoint = http://localhost:8080/",
  "",
];

/** It names no `@contract`, since only SOAP messages are checked by one. */
function generatePlainRequest(contract: Contract, target: Target, { at, tls, ...size }: GenerateOptions): string {
  const { method, path, body } = samplePlainRequest(target.operation, size);
  const address = addressOf(contract, target);
  const base = address?.replace(/\/$/, "") ?? "{{endpoint}}";
  const separator = address && path !== "" && !path.startsWith("?") ? "/" : "";
  const lines = [
    ...(address ? [] : NO_ADDRESS),
    `### ${plain(callNameOf(target.operation))}`,
    ...tlsLines(tls, address, at),
    `${method} ${base}${separator}${path}`,
    ...(body ? [`Content-Type: ${body.mediaType}`, "", inert(body.text)] : []),
  ];
  return `${lines.join("\n")}\n`;
}

/** That one host's certificate went unchecked is no reason to skip the check of another that its contract names. */
function tlsLines(tls: TlsChoice | undefined, address: string | undefined, at: string | undefined): string[] {
  if (!tls) return [];
  const isElsewhere = !!tls.host && !!address && /^https:/i.test(address) && new URL(address).hostname !== tls.host;
  const option = (name: string, value: string | undefined): string[] =>
    value ? [`${name}=${asWord(plain(value))}`] : [];
  const secret = (name: string, held: string | undefined): string[] =>
    held ? [`${name}={{$secret ${plain(held)}}}`] : [];
  const words = [
    ...(["key", "cert", "ca"] as const).flatMap((name) =>
      option(name, tls[name] && contractLocation(uriOfPath(tls[name]), at)),
    ),
    ...option("alias", tls.alias),
    ...secret("password", tls.passwordSecret),
    ...secret("keypassword", tls.keyPasswordSecret),
    ...(tls.legacy ? ["legacy"] : []),
    ...option("version", tls.version),
    ...(tls.insecure && !isElsewhere ? ["insecure"] : []),
  ];
  return [
    ...(tls.insecure && isElsewhere
      ? [`# The certificate check was skipped for ${plain(tls.host)}, but is made for this host.`]
      : []),
    ...(words.length > 0 ? [`# @tls ${words.join(" ")}`] : []),
  ];
}

/** For an operation whose name others share. */
export function noteOnOverloads({ operation }: Target): string | undefined {
  const others = overloadsOf(operation).map((other) => plain(callNameOf(other)));
  if (others.length === 0) return undefined;
  return `The operation ${plain(operation.name)} is overloaded. Its other ${others.length > 1 ? "forms are" : "form is"} called ${listOf(others, "and")}.`;
}

/** Undefined where the operation's name alone leads to this endpoint. */
function portFor({ symbols }: Contract, { endpoint, operation }: Target): string | undefined {
  const isIt = ({ binding, port }: Target["endpoint"]): boolean =>
    binding === endpoint.binding && port === endpoint.port;
  if (isIt(findTarget(symbols, callNameOf(operation)).endpoint)) return undefined;
  const name = endpointName(endpoint);
  // Ports of different services may share a name.
  return endpointsNamed(symbols, name)[0]?.binding === endpoint.binding ? name : endpoint.binding.name.localName;
}

export function contractLocation(uri: string, at: string | undefined): string {
  if (!isFile(uri) || at === undefined || !isFile(at)) return pathOf(uri);
  const path = relative(dirname(pathOf(at)), pathOf(uri)).replaceAll(sep, "/");
  // On Windows there is no relative path to another drive or share.
  return /^(\.\.\/|[a-z]:|\/\/)/i.test(path) ? path : `./${path}`;
}

/** Undefined for a placeholder, and for another transport. */
export function addressOf(contract: Contract, { endpoint }: Target): string | undefined {
  const written = endpoint.port?.address ?? "";
  const base = written.startsWith("/") && isRemote(contract.uri) ? contract.uri : undefined;
  if (!URL.canParse(written, base)) return undefined;
  const { href } = new URL(written, base);
  if (!isRemote(href) || /^[^/]*\/\/[^/]*[{}$]/.test(href)) return undefined;
  return withoutVariables(base === undefined && /^https?:\/\/[!-~]+$/i.test(written) ? written : href);
}

function attachmentLines(attachments: readonly SampleAttachment[]): string[] {
  const hints = attachments.map(({ id, mediaType = "" }) => {
    const type = /^[\w.+-]+\/[\w.+-]+$/.test(mediaType) ? ` ${mediaType}` : "";
    return `# For cid:${id}, add a line like "# @attach ${id} ./FILE${type}".`;
  });
  return hints.length > 0 ? ["# @codec swa", ...hints] : [];
}

// A contract is someone else's text. It must not end a line, start another request, or spell a variable,
// which could send a secret to the contract's own address.

export function plain(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}"{}]/gu, "_");
}

export function withoutVariables(text: string): string {
  return text.replace(/\{(?=\{)/g, "%7B");
}

/** To an XML parser, the character references mean the same. */
export function inert(xml: string): string {
  return xml.replace(/\{(?=\{)|^#(?=##)/gm, (character) => `&#${character.charCodeAt(0)};`);
}
