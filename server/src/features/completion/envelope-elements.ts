import { ADDRESSING, readAddressing } from "../../soap/addressing";
import type { Envelope } from "../../soap/envelope";
import { encodingIn, firstInBodyOf, governingIn } from "../../soap/places";
import { sampleMessage } from "../../soap/samples/messages";
import { SOAP } from "../../soap/versions";
import type { SymbolTable } from "../../symbols/table";
import { builtInSymbols } from "../../workspace/built-ins";
import { element, type ElementDraft, verbatim } from "../../xml/draft";
import { qname, sameName } from "../../xml/names";
import type { XmlElement } from "../../xml/tree";
import { contentModelOf } from "../../xsd/content-model/model";
import { type Governing, governingOf } from "../../xsd/governing";
import type { ElementDeclaration } from "../../xsd/model";
import type { InContent } from "../cursor";
import { admittedBy, declaredChoice, withStops } from "./declared-elements";
import { allowedAt, type ElementChoice } from "./elements";
import type { MessageContext } from "./message-context";
import { LAST_STOP } from "./template";

const RANKS = { required: 0, optional: 1, addressing: 2, wildcard: 3 } as const;
const ADDRESSING_HEADERS = ["Action", "To", "MessageID", "ReplyTo", "FaultTo", "From", "RelatesTo"];

export function symbolsIn({ operation }: MessageContext): SymbolTable {
  return operation?.binding.wsdl.symbols ?? builtInSymbols;
}

export function governingAt(node: XmlElement, envelope: Envelope, context: MessageContext): Governing {
  const { operation, direction } = context;
  return operation
    ? governingIn({ envelope, operation, direction }, node)
    : governingOf(node, envelope.root, undefined, builtInSymbols);
}

/** A whole envelope, where the body of a request is yet to be written. */
export function envelopesFor({ operation, endpoints, direction }: MessageContext): ElementChoice[] {
  const offered = (operation ? [operation] : endpoints).map(({ binding }) => binding.soapVersion);
  const versions = new Set(offered.length > 0 ? offered : (["1.1", "1.2"] as const));
  return [...versions].flatMap((version) => {
    if (!version) return [];
    const { namespace } = SOAP[version];
    const name = qname(namespace, "Envelope");
    const empty = element(name, [], [element(qname(namespace, "Body"), [], [verbatim(LAST_STOP)])]);
    const sample = (): ElementDraft | undefined =>
      operation?.binding.soapVersion === version
        ? withStops(() => sampleMessage(operation, direction).envelope)
        : undefined;
    return { name, prefix: "soap", rank: 0, detail: `SOAP ${version}`, draft: () => sample() ?? empty };
  });
}

export function envelopeElementsAt(
  cursor: InContent,
  parent: XmlElement,
  envelope: Envelope,
  context: MessageContext,
): ElementChoice[] {
  const { direction, operation, operations, isNamed } = context;
  const choice = (declaration: ElementDeclaration, rank: number, bound = operation): ElementChoice => {
    const symbols = bound?.binding.wsdl.symbols ?? builtInSymbols;
    const isInBody = envelope.body !== undefined && parent.start >= envelope.body.start;
    const encoding = bound && isInBody ? encodingIn({ envelope, operation: bound, direction }) : undefined;
    return declaredChoice(declaration, rank, symbols, encoding);
  };

  if (parent === envelope.body && cursor.index === 0 && !parent.children.some((child) => child !== cursor.own)) {
    const starts = (isNamed && operation ? [operation] : operations).flatMap((bound) => {
      const first = firstInBodyOf(bound, direction);
      return first ? { ...choice(first, RANKS.required, bound), detail: bound.name } : [];
    });
    const fault =
      direction === "response" ? builtInSymbols.lookup("element", qname(parent.namespace, "Fault")) : undefined;
    return fault ? [...starts, choice(fault, RANKS.optional)] : starts;
  }

  const { type } = governingAt(parent, envelope, context);
  const model = type && contentModelOf(type);
  const allowed = model ? allowedAt(model, parent, cursor) : [];
  const declared = allowed.flatMap(({ leaf, required }) =>
    leaf.kind === "element"
      ? { ...choice(leaf, required ? RANKS.required : RANKS.optional), detail: required ? "required" : undefined }
      : [],
  );
  if (parent === envelope.header) {
    const { namespace } = ADDRESSING[readAddressing(envelope)?.version ?? "1.0"];
    const addressing = ADDRESSING_HEADERS.flatMap(
      (localName) => builtInSymbols.lookup("element", qname(namespace, localName)) ?? [],
    );
    return [...declared, ...addressing.map((header) => choice(header, RANKS.addressing))].filter(
      ({ name }) => !parent.children.some((block) => block !== cursor.own && sameName(block, name)),
    );
  }
  if (parent === envelope.root || parent === envelope.body || !operation) return declared;
  const wildcards = allowed.flatMap(({ leaf }) => (leaf.kind === "wildcard" ? leaf : []));
  return [...declared, ...admittedBy(wildcards, symbolsIn(context)).map((global) => choice(global, RANKS.wildcard))];
}
