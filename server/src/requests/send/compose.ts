// The first stage of a send: makes the address, the headers and the envelope of what is written.

import { positionAt } from "../../base/lines";
import { Failure, type Problem } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { quoted } from "../../base/wording";
import { type Header, headerValue, withoutHeaders } from "../../http/headers";
import { checkHeader } from "../../http/request-head";
import { addressingActionOf } from "../../soap/actions";
import { addAddressing, readAddressing } from "../../soap/addressing";
import type { Envelope } from "../../soap/envelope";
import { actionOf } from "../../soap/http-binding";
import type { Contract } from "../../workspace/contract";
import { isRemote } from "../../workspace/uris";
import { parseXml } from "../../xml/parser/parse";
import type { XmlDocument } from "../../xml/tree";
import { checkRequest, envelopeIn, missingHeaders } from "../checks/request";
import { withContractFound } from "../moved-contract";
import { formatOf, isMeantAsXml } from "../syntax/body";
import { BARE_ADDRESS } from "../syntax/lines";
import type { Directive, Request, RequestFile } from "../syntax/model";
import { findTarget, policyFor, type TargetLookup } from "../target";
import type { Secrets } from "../variables/secrets";
import { type Escape, percentEncoded } from "../variables/variables";
import { asGraphQl, bodyOf, type Content, type Written } from "./body";
import { withLogin } from "./login-headers";
import { learnCredentials, learnFields } from "./masking";
import { expandDirectives, type Settings, settingsOf } from "./settings";

/** A request with its variables replaced and its gaps filled, before security and the codec. */
export interface Composed {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Header[];
  readonly body: string;
  /** Where files go as their bytes, these make the body. */
  readonly pieces: Content["pieces"];
  /** The body before addressing was added. */
  readonly envelope: Envelope | undefined;
  readonly messageId: string | undefined;
  readonly directives: readonly Directive[];
  readonly settings: Settings;
  readonly lookup: TargetLookup;
  /** What `castile check` would say of the body and the headers. None of it stops a send. */
  readonly problems: readonly Problem[];
}

export interface Composing extends Written {
  readonly secrets: Secrets;
  /** `url` is the request's own. By default a contract at a URL comes from the cache. */
  readonly loadContract?: (uri: string, url: string | undefined, settings: Settings) => Promise<Contract>;
}

/** Fails where the request cannot be put together. */
export async function compose(composing: Composing): Promise<Composed> {
  const { workspace, file, request, variables, secrets, loadContract } = composing;
  refuseInvalidSyntax(file, request);
  const { directives, notes } = await withContractFound(
    workspace,
    file,
    await expandDirectives(request.directives, variables),
  );
  for (const { description, value } of directives.flatMap((directive) => directive.arguments)) {
    if (description?.type === "secret") secrets.add(value.text);
  }
  const line = request.line?.kind === "request" ? request.line : undefined;
  const expanded: Header[] = [];
  for (const { name, value } of request.headers) expanded.push([name.text, await variables.expand(value.text)]);
  const written = line && withHost(await variables.expand(line.url.text, forAddress), expanded);
  learnCredentials(written ?? "", expanded, secrets);
  expanded.forEach(checkHeader);
  const { headers: given, settings } = withLogin(expanded, settingsOf(directives, file.uri), secrets);
  const verb = line?.method?.text.toUpperCase();
  const isGraphQl = verb === "GRAPHQL" || /^graphql$/i.test(headerValue(given, "X-Request-Type") ?? "");
  const headers = isGraphQl ? forGraphQl(given) : given;
  const contentType = headerValue(headers, "Content-Type") ?? "";
  const content = await bodyOf(composing, isGraphQl ? "text/plain" : contentType);
  const { text, document, pieces } = isGraphQl ? asGraphQl(content) : content;
  learnFields(text, "request", secrets);

  const parsed = !pieces && /^\s*</.test(text) ? parseXml(text) : undefined;
  if (!pieces && !directives.some(({ name }) => name === "expect")) refuseStrayText(text, parsed, contentType);
  const envelope = envelopeIn(parsed);
  const named = headers.map(([name, value]) => ({ name, value }));
  const load = loadContract && ((uri: string) => loadContract(uri, written, settings));
  const lookup = await findTarget(workspace, file, { directives, headers: named, url: written, envelope }, load);
  const url = written ?? addressOf(lookup);
  const filled = envelope ? missingHeaders(named, envelope, lookup) : [];
  const addressed = envelope && withAddressing(envelope, url, actionOf(named), settings, lookup);
  return {
    method: verb === "GRAPHQL" ? "POST" : (verb ?? (request.body ? "POST" : "GET")),
    url,
    headers: [...headers, ...filled.map(({ name, value }): Header => [name, value])],
    body: addressed?.text ?? text,
    pieces,
    envelope,
    messageId: addressed?.messageId ?? (envelope && readAddressing(envelope)?.messageId),
    directives,
    settings,
    lookup,
    problems: [...notes, ...checkRequest(file, request, document, lookup)],
  };
}

function refuseInvalidSyntax(file: RequestFile, request: Request): void {
  const defect = file.problems.find(({ rule, span }) => {
    const { start } = rangeOf(span);
    const isIn = (range: { start: number; end: number }): boolean => range.start <= start && start < range.end;
    return rule.severity === "error" && (isIn(request) || request.directives.some(isIn));
  });
  if (defect) throw new Failure(`Line ${positionAt(file, rangeOf(defect.span).start).line + 1}: ${defect.message}`);
}

/** Text around the XML is a slip of pasting. Whoever sends it on purpose says with `@expect` what should come of it. */
function refuseStrayText(text: string, document: XmlDocument | undefined, contentType: string): void {
  const format = formatOf(contentType);
  if (!isMeantAsXml(text, format)) return;
  const after = document?.root && document.problems.length > 0 ? text.slice(document.root.end) : "";
  const stray = (document ? after.replace(/<!--[^]*?-->|<\?[^]*?\?>/g, "") : text).trim();
  if (stray === "" || stray.startsWith("<")) return;
  throw new Failure(
    `The body is to be XML, but it ${document ? "goes on after its last tag" : "starts"} with ${quoted(stray)}. Remove that, or change the Content-Type. To send it on purpose, add an @expect.`,
  );
}

/** A value may be the address or a part of its path, but in the query it is one parameter's value. */
const forAddress: Escape = (value, before) => (before().includes("?") ? percentEncoded(value) : value);

function withHost(url: string, headers: readonly Header[]): string {
  const host = url.startsWith("/") ? headerValue(headers, "Host") : BARE_ADDRESS.test(url) ? "" : undefined;
  return host === undefined ? url : `${/^[^/]*:443(?:[/?]|$)/.test(host + url) ? "https" : "http"}://${host}${url}`;
}

function forGraphQl(written: readonly Header[]): Header[] {
  const headers = withoutHeaders(written, "X-Request-Type");
  return headerValue(headers, "Content-Type") ? headers : [...headers, ["Content-Type", "application/json"]];
}

function addressOf({ target, problems }: TargetLookup): string {
  const address = target?.endpoint.port?.address;
  if (address && isRemote(address)) return address;
  const cause = target
    ? "Its contract gives no HTTP address."
    : (problems[0]?.message ?? "No WSDL beside it, or in the workspace, has an operation for its body.");
  throw new Failure(
    `The request has no address. ${cause} In a .soap file, a line with POST and the address gives one.`,
  );
}

function withAddressing(
  envelope: Envelope,
  to: string,
  httpAction: string | undefined,
  { addressing }: Settings,
  lookup: TargetLookup,
): { text: string; messageId: string } | undefined {
  const asked = policyFor(lookup)?.addressing;
  if (addressing === "off" || (addressing === undefined && !asked)) return undefined;
  const version = addressing === "2004" ? "2004" : (asked?.version ?? "1.0");
  const operation = lookup.target?.operation;
  const own = readAddressing(envelope)?.action;
  const action = own ?? (operation?.input ? addressingActionOf(operation, operation.input, version) : httpAction);
  if (!action) {
    const cause = lookup.problems[0]?.message ?? "Name a @contract, or write the action in the HTTP headers.";
    throw new Failure(`WS-Addressing needs the operation's action. ${cause}`);
  }
  const expectsReply = !operation || operation.output !== undefined;
  return addAddressing(envelope, { version, action, to: to.replace(/^([^/]*\/\/)[^/?#]*@/, "$1"), expectsReply });
}
