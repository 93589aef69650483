import type { Problem } from "../../base/problem";
import { type Span, spanAt } from "../../base/spans";
import { listOf } from "../../base/wording";
import { type Envelope, readEnvelope } from "../../soap/envelope";
import { headerNamed, type HttpHeader, requestHeaders } from "../../soap/http-binding";
import { checkMessage } from "../../soap/validate";
import { type DemandedDirective, missingDirectives } from "../../wsdl/policy/directives";
import { nameSpan } from "../../xml/spans";
import { parseXml } from "../../xml/parser/parse";
import type { XmlDocument } from "../../xml/tree";
import { requestProblem } from "../rules";
import { type Format, includesIn, isMeantAsXml } from "../syntax/body";
import { securityWordsOf } from "../syntax/directive-table";
import type { Request, RequestFile } from "../syntax/model";
import { hasVariable } from "../syntax/words";
import { directionOf, policyFor, type TargetLookup } from "../target";

export function envelopeIn(document: XmlDocument | undefined): Envelope | undefined {
  const envelope = document && readEnvelope(document);
  return envelope?.kind === "envelope" ? envelope : undefined;
}

/** A written body that is meant as XML though it does not start with `<`. Undefined where a variable or a file may mend that. */
export function textAsXml(file: RequestFile, { body }: Request, format: Format | undefined): XmlDocument | undefined {
  if (body?.kind !== "text" || body.content !== undefined) return undefined;
  const text = file.text.slice(body.start, body.end);
  const isOpen = text.startsWith("{{") || includesIn(file.text, body).length > 0;
  return isMeantAsXml(text, format) && !isOpen ? parseXml(file.text, file.uri, body) : undefined;
}

/** Where a problem with the whole request is shown. */
export function spanOfRequest(file: RequestFile, { line, body, start }: Request): Span {
  const root = !line && body?.kind === "xml" ? body.xml.root : undefined;
  if (root) return nameSpan(root);
  const range = line ?? body ?? { start, end: start };
  return spanAt(file, range.start, range.end);
}

/** The SOAP headers that a request leaves out, which are filled in when it is sent. */
export function missingHeaders(
  written: readonly HttpHeader[],
  envelope: Envelope,
  { target }: TargetLookup,
): HttpHeader[] {
  const usual = requestHeaders(envelope.version, target?.operation.soapAction);
  return usual.filter(({ name }) => !headerNamed(written, name.toLowerCase()));
}

/** A request's body, as it is written, against XML, SOAP, its operation and the service's policy. */
export function checkRequest(
  file: RequestFile,
  request: Request,
  body: XmlDocument | undefined,
  lookup: TargetLookup,
): Problem[] {
  if (!body) return [];
  const span = spanOfRequest(file, request);
  const written = request.headers.map(({ name, value }) => ({
    name: name.text,
    value: value.text,
    span: spanAt(file, value.start, value.end),
  }));
  const envelope = envelopeIn(body);
  const isSoap = lookup.named || body.root?.localName === "Envelope" || headerNamed(written, "soapaction");
  const names = [body.root, ...(envelope?.body?.children ?? [])];
  if (!isSoap || names.some((element) => hasVariable(element?.namespace ?? ""))) return [...body.problems];

  const { target } = lookup;
  // A variable may stand for the operation's element, as far as can be told before it is replaced.
  const endpoints = hasVariable(envelope?.body?.text ?? "") ? undefined : lookup.endpoints;
  if (directionOf(file) === "response") {
    const { problems } = checkMessage(body, { direction: "response", authored: true, target, endpoints });
    return [...body.problems, ...problems];
  }
  const filled = envelope ? missingHeaders(written, envelope, lookup).map((header) => ({ ...header, span })) : [];
  const http = { headers: [...written, ...filled], span };
  const { problems } = checkMessage(body, { direction: "request", target, endpoints, http });
  return [...body.problems, ...problems, ...(request.line ? checkPolicy(request, envelope, lookup, span) : [])];
}

/** The directives that the service's policy demands and the request lacks. Each has the `line` to add. */
export function unmetDemands(
  request: Request,
  envelope: Envelope | undefined,
  lookup: TargetLookup,
): DemandedDirective[] {
  const policy = policyFor(lookup);
  if (!policy) return [];
  const directives = request.directives.map((directive) => ({
    name: directive.name,
    args: securityWordsOf(directive),
  }));
  const headers = request.headers.map(({ name }) => name.text);
  return missingDirectives(policy, { directives, headers, envelope: envelope?.root });
}

function checkPolicy(request: Request, envelope: Envelope | undefined, lookup: TargetLookup, span: Span): Problem[] {
  const unsupported = policyFor(lookup)?.unsupported ?? [];
  if (unsupported.length > 0) {
    const message = `The service's policy demands ${listOf(unsupported, "and")}, which Castile cannot do. Choose another port, or write that header by hand.`;
    return [requestProblem("unsupported-policy", span, message)];
  }
  const unmet = unmetDemands(request, envelope, lookup).filter(({ forResponse }) => !forResponse);
  if (unmet.length === 0) return [];
  const reasons = listOf([...new Set(unmet.map(({ reason }) => reason))], "and");
  const lines = listOf(
    unmet.map(({ line }) => `"# ${line}"`),
    "and",
  );
  return [requestProblem("unmet-policy", span, `The service's policy demands ${reasons}. Add ${lines}.`)];
}
