import { positionAt } from "../../base/lines";
import { Failure, type Problem } from "../../base/problem";
import { rangeOf } from "../../base/spans";
import { type Header, headerValue, withoutHeaders } from "../../http/headers";
import { checkHeader } from "../../http/request-head";
import { addressingActionOf } from "../../soap/actions";
import { addAddressing, readAddressing } from "../../soap/addressing";
import type { Envelope } from "../../soap/envelope";
import { actionOf } from "../../soap/http-binding";
import type { Contract } from "../../workspace/contract";
import { isRemote, pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { parseXml } from "../../xml/parser/parse";
import type { XmlDocument } from "../../xml/tree";
import { checkRequest, envelopeIn, missingHeaders } from "../checks/request";
import { currentFile, uriOfWritten } from "../files";
import type { Directive, Request, RequestFile } from "../syntax/model";
import { findTarget, policyFor, type TargetLookup } from "../target";
import type { Secrets } from "../variables/secrets";
import type { Escape, Variables } from "../variables/variables";
import { learnCredentials } from "./masking";
import { expandDirectives, type Settings, settingsOf } from "./settings";

/** A request with its variables replaced and its gaps filled, before security and the codec. */
export interface Composed {
  readonly method: string;
  readonly url: string;
  readonly headers: readonly Header[];
  readonly body: string;
  /** The body before addressing was added. */
  readonly envelope: Envelope | undefined;
  readonly messageId: string | undefined;
  readonly directives: readonly Directive[];
  readonly settings: Settings;
  readonly lookup: TargetLookup;
  /** What `castile check` would say of the body and the headers. None of it stops a send. */
  readonly problems: readonly Problem[];
}

export interface Composing {
  readonly workspace: Workspace;
  readonly file: RequestFile;
  readonly request: Request;
  readonly variables: Variables;
  readonly secrets: Secrets;
  /** `url` is the request's own. By default a contract at a URL comes from the cache. */
  readonly loadContract?: (uri: string, url: string | undefined, settings: Settings) => Promise<Contract>;
}

/** Fails where the request cannot be put together. */
export async function compose(composing: Composing): Promise<Composed> {
  const { workspace, file, request, variables, secrets, loadContract } = composing;
  refuseInvalidSyntax(file, request);
  const directives = await expandDirectives(request.directives, variables);
  for (const { description, value } of directives.flatMap((directive) => directive.arguments)) {
    if (description?.type === "secret") secrets.add(value.text);
  }
  const line = request.line?.kind === "request" ? request.line : undefined;
  const expanded: Header[] = [];
  for (const { name, value } of request.headers) expanded.push([name.text, await variables.expand(value.text)]);
  const written = line && withHost(await variables.expand(line.url.text, forAddress), expanded);
  learnCredentials(written ?? "", expanded, secrets);
  expanded.forEach(checkHeader);
  const { headers, settings } = withLogin(expanded, settingsOf(directives, file.uri), secrets);
  const { text, document } = await bodyOf(composing, headerValue(headers, "Content-Type") ?? "");

  const envelope = /^\s*</.test(text) ? envelopeIn(parseXml(text)) : undefined;
  const named = headers.map(([name, value]) => ({ name, value }));
  const load = loadContract && ((uri: string) => loadContract(uri, written, settings));
  const lookup = await findTarget(workspace, file, { directives, headers: named, url: written, envelope }, load);
  const url = written ?? addressOf(lookup);
  const filled = envelope ? missingHeaders(named, envelope, lookup) : [];
  const addressed = envelope && withAddressing(envelope, url, actionOf(named), settings, lookup);
  return {
    method: line?.method?.text.toUpperCase() ?? (request.body ? "POST" : "GET"),
    url,
    headers: [...headers, ...filled.map(({ name, value }): Header => [name, value])],
    body: addressed?.text ?? text,
    envelope,
    messageId: addressed?.messageId ?? (envelope && readAddressing(envelope)?.messageId),
    directives,
    settings,
    lookup,
    problems: checkRequest(file, request, document, lookup),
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

/** A value may be the address or a part of its path, but in the query it is one parameter's value. */
const forAddress: Escape = (value, before) =>
  before().includes("?") ? encodeURIComponent(Buffer.from(value).toString()) : value;

function withHost(url: string, headers: readonly Header[]): string {
  const host = url.startsWith("/") ? headerValue(headers, "Host") : undefined;
  return host === undefined ? url : `${host.endsWith(":443") ? "https" : "http"}://${host}${url}`;
}

/** REST Client and JetBrains' client read `Authorization: Basic USER PASSWORD` as `@auth` is read here. */
function withLogin(headers: Header[], settings: Settings, secrets: Secrets): { headers: Header[]; settings: Settings } {
  const written = headerValue(headers, "Authorization") ?? "";
  const [, name, user = "", password = ""] = /^(basic|digest) +([^\s:=]+)(?::| +)([^\s=].*)$/i.exec(written) ?? [];
  if (name === undefined || settings.auth) return { headers, settings };
  secrets.add(password);
  const scheme = name.toLowerCase() === "basic" ? "basic" : "digest";
  return {
    headers: withoutHeaders(headers, "Authorization"),
    settings: { ...settings, auth: { scheme, user, password } },
  };
}

async function bodyOf(
  { workspace, file, request: { body }, variables }: Composing,
  contentType: string,
): Promise<{ text: string; document: XmlDocument | undefined }> {
  if (!body) return { text: "", document: undefined };
  const uri = body.kind === "file" ? uriOfWritten(await variables.expand(body.path.text), file.uri) : undefined;
  const included = uri === undefined ? undefined : await currentFile(workspace, uri);
  if (uri !== undefined && !included) throw new Failure(`There is no file ${pathOf(uri)}. Check the path after "<".`);
  if (included?.text.includes("\0")) throw new Failure(`${pathOf(included.uri)} is not text. Send it with @attach.`);
  const written = included?.text ?? file.text.slice(body.start, body.end);
  if (/^\s*</.test(written)) {
    const document = body.kind === "xml" ? body.xml : included?.xml;
    return { text: await variables.expandXml(written.trimStart()), document };
  }
  const escape = /json/i.test(contentType) ? forJson : /form-urlencoded/i.test(contentType) ? forForm : undefined;
  const isXml = !escape && !/^text\/plain/i.test(contentType);
  return {
    text: await (isXml ? variables.expandXml(written) : variables.expand(written, escape)),
    document: undefined,
  };
}

const forJson: Escape = (value) => JSON.stringify(value).slice(1, -1);
const forForm: Escape = (value) => new URLSearchParams({ "": value }).toString().slice(1);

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
