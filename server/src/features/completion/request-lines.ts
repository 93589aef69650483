import { CompletionItemKind } from "vscode-languageserver";
import type { ArgumentDescription, Grammar, HeaderLine } from "../../requests/syntax/model";
import { contentTypeOf, requestHeadersOf } from "../../soap/http-binding";
import { endpointName } from "../../wsdl/endpoints";
import { documentationFor } from "./documentation";
import type { MessageContext } from "./message-context";
import { type Candidate, candidateOf } from "./suggestions";

/** The headers that SOAP requests have, with their usual values. */
const HEADERS: Readonly<Record<string, readonly string[]>> = {
  "Content-Type": [contentTypeOf("1.1"), contentTypeOf("1.2")],
  SOAPAction: [],
  Accept: ["text/xml", "application/soap+xml", "multipart/related", "application/fastinfoset"],
  "Accept-Encoding": ["gzip, deflate", "identity"],
  "Accept-Language": [],
  Authorization: [],
  "Content-Encoding": ["gzip", "deflate"],
  Cookie: [],
  "User-Agent": [],
};

const STATUS_LINES = ["HTTP/1.1 200 OK", "HTTP/1.1 202 Accepted", "HTTP/1.1 500 Internal Server Error"];

function values(labels: readonly string[]): Candidate[] {
  return labels.map((label) => candidateOf({ label, kind: CompletionItemKind.Value }));
}

export function firstLinesOf({ firstLine }: Grammar, context: MessageContext): Candidate[] {
  if (firstLine === "status") return values(STATUS_LINES);
  const addresses = addressesIn(context);
  return values((addresses.length > 0 ? addresses : ["http://"]).map((address) => `POST ${address}`));
}

export function addressesOf(context: MessageContext): Candidate[] {
  return values(addressesIn(context));
}

/** That of the operation's own binding first. */
function addressesIn({ endpoints, operation }: MessageContext): string[] {
  const own = endpoints.filter(({ binding }) => binding === operation?.binding);
  return [...own, ...endpoints].flatMap(({ port }) =>
    port?.address && /^https?:\/\/\S+$/i.test(port.address) ? port.address : [],
  );
}

/** What the binding demands comes first, and with its value. */
export function headerNamesOf(given: readonly HeaderLine[], context: MessageContext, withValue: boolean): Candidate[] {
  const demanded = context.operation && context.direction === "request" ? requestHeadersOf(context.operation) : [];
  return Object.keys(HEADERS)
    .filter((label) => !given.some(({ name }) => name.text.toLowerCase() === label.toLowerCase()))
    .map((label) => {
      const value = demanded.find(({ name }) => name === label)?.value;
      const text = withValue ? `${label}: ${value ?? ""}` : label;
      return candidateOf(
        { label, kind: CompletionItemKind.Field, text, continues: withValue && !value },
        value ? 0 : 1,
      );
    });
}

export function headerValuesOf(header: string, { operation, operations, direction }: MessageContext): Candidate[] {
  const isIt = (name: string): boolean => name.toLowerCase() === header.toLowerCase();
  const bound = direction === "response" ? [] : operation ? [operation] : operations;
  const demanded = bound.flatMap(requestHeadersOf).flatMap(({ name, value }) => (isIt(name) ? value : []));
  return values(demanded.length > 0 ? demanded : (Object.entries(HEADERS).find(([name]) => isIt(name))?.[1] ?? []));
}

/** The ports, operations or faults that a directive may name. */
export function namesIn(
  { endpoints, operations, operation }: MessageContext,
  directive: string,
  { type }: ArgumentDescription,
): Candidate[] {
  if (type === "port") {
    return endpoints.map((endpoint) =>
      candidateOf({
        label: endpointName(endpoint),
        kind: CompletionItemKind.Interface,
        detail: `SOAP ${endpoint.binding.soapVersion}`,
      }),
    );
  }
  if (directive === "fault") return values(operation?.faults.map(({ name }) => name) ?? []);
  return (type === "operation" ? operations : []).map((bound) =>
    candidateOf(
      { label: bound.name, kind: CompletionItemKind.Method, documentation: documentationFor(bound.operation) },
      bound.operation === operation?.operation ? 0 : 1,
    ),
  );
}
