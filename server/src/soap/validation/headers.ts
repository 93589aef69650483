import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import { listOf } from "../../base/wording";
import { describeNamespace, type QName, sameName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { nameSpan } from "../../xml/spans";
import { isNamed, UNBOUND, type XmlElement } from "../../xml/tree";
import { describeElement } from "../../xsd/describe";
import { validateElement, type ValidationOptions } from "../../xsd/validate";
import { type Envelope, isMandatory } from "../envelope";
import { type HeaderAccessor, headerAccessorsOf, isCarriedBy, messageOf } from "../parts";
import { soapProblem } from "../rules";
import { checkAccessor } from "./body";
import { holdsVariable, type Message, symbolsOf } from "./context";

/** The header blocks that Castile itself acts on. */
const UNDERSTOOD: readonly string[] = [NS.wsa, NS.wsa2004, NS.wsaNone, NS.wsse, NS.env];

export function boundHeadersOf({ operation, direction }: Message): HeaderAccessor[] {
  const bound = messageOf(operation, direction);
  return bound ? headerAccessorsOf(bound) : [];
}

/** The bound headers that are not in the envelope, not even under a near name. */
export function missingHeadersOf(message: Message): HeaderAccessor[] {
  const bound = boundHeadersOf(message);
  const present = message.envelope.headerBlocks.map(
    (block) => accessorFor(block, bound) ?? nearAccessorFor(block, bound),
  );
  return bound.filter((accessor) => !present.includes(accessor));
}

export function checkHeaders(message: Message, options: ValidationOptions): Problem[] {
  const { envelope, direction } = message;
  const bound = boundHeadersOf(message);
  const problems = envelope.headerBlocks.flatMap((block) => {
    const accessor = accessorFor(block, bound);
    return accessor
      ? checkAccessor(message, block, accessor, accessor.encoding, options)
      : checkUnbound(message, block, bound, options);
  });
  const missing =
    direction === "request" && !holdsVariable(envelope.header?.text ?? "") ? missingHeadersOf(message) : [];
  if (missing.length === 0) return problems;
  const names = listOf(
    missing.map(({ name }) => describeElement(name, envelope.root.scope)),
    "and",
  );
  const text = `The binding declares ${names} for the Header. Add what the service needs.`;
  return [soapProblem("missing-header", nameSpan(envelope.header ?? envelope.root), text), ...problems];
}

function accessorFor(block: XmlElement, bound: readonly HeaderAccessor[]): HeaderAccessor | undefined {
  // No specification says which namespace a header part with a type has, and stacks differ.
  return bound.find(
    (accessor) => isCarriedBy(accessor, block) || (accessor.part.type && accessor.name.localName === block.localName),
  );
}

function nearAccessorFor(block: XmlElement, bound: readonly HeaderAccessor[]): HeaderAccessor | undefined {
  if (UNDERSTOOD.includes(block.namespace)) return undefined;
  const names = bound.map(({ name }) => name.localName);
  const near = names.includes(block.localName) ? block.localName : nearestName(block.localName, names);
  return bound.find(({ name }) => name.localName === near);
}

function checkUnbound(
  message: Message,
  block: XmlElement,
  bound: readonly HeaderAccessor[],
  options: ValidationOptions,
): Problem[] {
  // What is inside a Security header is for WS-Security to check.
  if (block.namespace === UNBOUND || isNamed(block, NS.wsse, "Security")) return [];
  const symbols = symbolsOf(message);
  const declaration = symbols.lookup("element", block);
  const meant = declaration ? undefined : nearAccessorFor(block, bound)?.name;
  if (meant) {
    const text = `The binding has no header <${block.localName}> in ${describeNamespace(block.namespace)}. Did you mean ${describeElement(meant, block.scope)} in ${describeNamespace(meant.namespace)}?`;
    return [soapProblem("misnamed-header", nameSpan(block), text)];
  }
  const problems = declaration ? validateElement(block, declaration, symbols, options) : [];
  if (UNDERSTOOD.includes(block.namespace)) return problems;
  if (message.direction === "response")
    return [...checkUnderstood({ ...message.envelope, headerBlocks: [block] }), ...problems];
  if (declaration) return problems;
  const unknown = `The contract does not declare the header <${block.name}>.`;
  return isMandatory(block, message.envelope.version)
    ? [
        soapProblem(
          "header-not-understood",
          nameSpan(block),
          `${unknown} A service that does not know it answers with a MustUnderstand fault.`,
        ),
      ]
    : [soapProblem("unknown-header", nameSpan(block), `${unknown} The service may ignore it.`)];
}

/** The header blocks that their receiver must understand, and that are neither `known` nor of a standard that Castile speaks. */
export function notUnderstoodIn({ headerBlocks, version }: Envelope, known: readonly QName[] = []): XmlElement[] {
  return headerBlocks.filter(
    (block) =>
      isMandatory(block, version) &&
      !UNDERSTOOD.includes(block.namespace) &&
      !known.some((name) => sameName(name, block)),
  );
}

/** For a response. */
export function checkUnderstood(envelope: Envelope): Problem[] {
  return notUnderstoodIn(envelope).map((block) => {
    const text = `The header <${block.name}> in ${describeNamespace(block.namespace)} is marked mustUnderstand, and nothing here acts on it. A client that does not know it has to refuse this response.`;
    return soapProblem("header-not-understood", nameSpan(block), text);
  });
}
