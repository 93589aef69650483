import { Failure } from "../../base/problem";
import type { Range } from "../../base/source";
import { type Span, spanAt, textOf } from "../../base/spans";
import { envelopeIn } from "../../requests/checks/request";
import { type Resolved, resolveRequest } from "../../requests/checks/resolve";
import { discoverContract } from "../../requests/discovery";
import type { Argument, Directive, Request, RequestFile, Word } from "../../requests/syntax/model";
import { parseRequestFile } from "../../requests/syntax/parse";
import { hasVariable } from "../../requests/syntax/words";
import { directionOf } from "../../requests/target";
import { type Environments, environmentsFor } from "../../requests/variables/environments";
import { detailTypeOf, messageTypesOf } from "../../soap/message-types";
import type { Message } from "../../soap/validation/context";
import type { Contract } from "../../workspace/contract";
import type { TextFile } from "../../workspace/documents";
import type { Workspace } from "../../workspace/workspace";
import { endpointsOf } from "../../wsdl/endpoints";
import { NAME_PART, NAME_START } from "../../xml/names";
import type { XmlDocument } from "../../xml/tree";
import { EnvelopeNames } from "./envelopes";
import { localsHeldBy } from "./locals";
import { type Component, EVERYWHERE, type Occurrence, qualifiedOccurrence, type Region } from "./occurrence";
import { reachableFrom, soleAmong } from "./paths";
import { firstDeclarationOf, withoutLiterals } from "./prefixes";

export async function envelopeRegionOf(workspace: Workspace, file: TextFile): Promise<Region> {
  const envelope = envelopeIn(file.xml);
  const found =
    envelope && (await discoverContract(workspace, file.uri, envelope, { directions: ["request", "response"] }));
  const message = found && { envelope, operation: found.target.operation, direction: found.direction };
  return regionOver(file.xml, message, found?.contract);
}

/** One for each request in the range. The directives above the first `###` count as the first request's. */
export async function requestRegionsOf(workspace: Workspace, source: TextFile, within: Range): Promise<Region[]> {
  const file = parseRequestFile(source);
  const environments = file.uses.length > 0 ? await environmentsOf(workspace, file.uri) : undefined;
  const touched = file.requests.filter(
    ({ start, end }, index) => end >= within.start && (index === 0 || start <= within.end),
  );
  const regions: Region[] = [];
  for (const request of touched) {
    regions.push(regionOf(file, request, await resolveRequest(workspace, file, request, { environments })));
  }
  return regions;
}

/** A faulty file has its own diagnostic, and counts as none here. */
export function environmentsOf(workspace: Workspace, uri: string): Promise<Environments | undefined> {
  return environmentsFor(workspace, uri).catch((error: unknown) => {
    if (error instanceof Failure) return undefined;
    throw error;
  });
}

export function regionOver(
  xml: XmlDocument | undefined,
  message: Message | undefined,
  contract: Contract | undefined,
): Region {
  const names = xml?.root && new EnvelopeNames(xml.root, message, contract?.symbols);
  return {
    xml,
    contract,
    occurrencesIn: (range) => names?.occurrencesIn(range) ?? [],
    typeOf: (node) => names?.typeOf(node),
  };
}

function regionOf(file: RequestFile, request: Request, resolved: Resolved): Region {
  const { lookup, document, envelope } = resolved;
  const operation = lookup.target?.operation;
  const body = regionOver(
    document,
    operation && envelope && { envelope, operation, direction: directionOf(file) },
    lookup.contract,
  );
  const spanOf = ({ start, end }: Range): Span => spanAt(file, start, end);
  const written = request.directives.flatMap((directive) =>
    directive.arguments.map((argument) => ({ directive, argument })),
  );
  const paths = written.flatMap(({ argument: { description, value } }) => (description?.type === "xpath" ? value : []));
  const inDirectives = [
    ...written.flatMap(({ directive, argument }) => {
      const component = namedBy(directive, argument, resolved);
      return component
        ? qualifiedOccurrence(unquotedSpan(file, argument.value), argument.value.text, () => component)
        : [];
    }),
    ...paths.flatMap((path) => xpathOccurrences(unquotedSpan(file, path), file, resolved)),
  ];
  if (request.body?.kind !== "xml") {
    const elsewhere = (): readonly Occurrence[] => body.occurrencesIn(EVERYWHERE);
    return { xml: undefined, contract: lookup.contract, occurrencesIn: () => inDirectives, elsewhere };
  }
  const expressions = paths.filter(({ start }) => start >= request.start).map(spanOf);
  return { ...body, expressions, occurrencesIn: (range) => [...inDirectives, ...body.occurrencesIn(range)] };
}

export function unquotedSpan(file: RequestFile, { start, end }: Word): Span {
  const quotes = Number(end - start > 1 && file.text[start] === '"' && file.text[end - 1] === '"');
  return spanAt(file, start + quotes, end - quotes);
}

function namedBy(
  directive: Directive,
  { description, value: { text } }: Argument,
  { lookup }: Resolved,
): Component | undefined {
  const operation = lookup.target?.operation.operation;
  if (hasVariable(text) || !lookup.contract) return undefined;
  if (description?.type === "operation") return operation?.name === text ? operation : undefined;
  if (directive.name === "fault") {
    const fault = operation?.faults.find(({ name }) => name === text);
    return fault && { ...fault, kind: "fault" };
  }
  const endpoints = description?.type === "port" ? endpointsOf(lookup.contract.symbols) : [];
  const port = endpoints.find((endpoint) => endpoint.port?.name === text)?.port;
  return port ?? endpoints.find((endpoint) => endpoint.binding.name.localName === text)?.binding;
}

const NAME = `[${NAME_START}][${NAME_PART}]*`;
/** A name after `/`, `@` or `[`, or one with a prefix. No function, axis or operator is written so. */
const NAME_TEST = new RegExp(
  `(?<![$${NAME_PART}])(?:(${NAME}|\\*):|(?<=[/@[]))(${NAME})(?![:${NAME_PART}]|\\s*\\()`,
  "gu",
);

/** The XPaths of a request are about its response, and those of a mock's answer about its request. */
function xpathOccurrences(span: Span, file: RequestFile, { lookup, document }: Resolved): Occurrence[] {
  const operation = lookup.target?.operation;
  if (!operation) return [];
  const { header, body } = messageTypesOf(operation, directionOf(file) === "request" ? "response" : "request");
  const text = withoutLiterals(textOf(span));
  return [...text.matchAll(NAME_TEST)].map(({ 0: test, 1: prefix, 2: localName, index }) =>
    qualifiedOccurrence({ ...span, from: span.from + index, to: span.from + index + test.length }, test, () => {
      const namespace = prefix === undefined ? "" : document?.root && firstDeclarationOf(document.root, prefix)?.value;
      const kind = text[index - 1] === "@" ? "attribute" : "element";
      const fitting = reachableFrom([header, body, detailTypeOf(operation)].flatMap(localsHeldBy)).filter(
        (one) =>
          one.kind === kind && one.name.localName === localName && (prefix === "*" || one.name.namespace === namespace),
      );
      const sole = soleAmong(fitting);
      const parts = [operation.input, operation.output].flatMap((bound) => bound?.message?.parts ?? []);
      return sole?.node.localName === kind ? sole : parts.find(({ node }) => node === sole?.node);
    }),
  );
}
