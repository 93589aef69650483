import type { Problem } from "../../base/problem";
import { listOf } from "../../base/wording";
import type { Encoding } from "../../wsdl/model";
import type { BoundMessage } from "../../wsdl/operations";
import { sameName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { resolveName } from "../../xml/scopes";
import { nameSpan } from "../../xml/spans";
import { childNamed, valueOf, type XmlElement } from "../../xml/tree";
import { describeElement } from "../../xsd/describe";
import type { ElementDeclaration } from "../../xsd/model";
import { mismatchOf, validateElement, type ValidationOptions } from "../../xsd/validate";
import { problemOf } from "../../xsd/validation/mismatches";
import { type Fault, readFault } from "../faults";
import { messageTypesOf } from "../message-types";
import { type Accessor, bodyAccessorsOf, isCarriedBy, messageOf } from "../parts";
import { soapProblem } from "../rules";
import { type Message, symbolsOf } from "./context";
import { EncodedGraph } from "./encoded";

export function checkBody(message: Message, options: ValidationOptions): Problem[] {
  const { envelope, operation, direction } = message;
  const { body } = envelope;
  if (!body || childNamed(body, NS.xenc, "EncryptedData")) return [];
  const fault = direction === "response" && readFault(envelope);
  if (fault) return checkFault(message, fault, options);

  const bound = messageOf(operation, direction);
  const types = messageTypesOf(operation, direction);
  if (bound?.use === "encoded") return new EncodedGraph(message, options).checkBody(body, types);
  const [wrapper, other] = body.children;
  if (!types.wrapper || !wrapper || other || direction === "request") {
    return validateElement(body, types.body, symbolsOf(message), options).map((problem) =>
      softened(problem, message, bound),
    );
  }
  const problems = validateElement(wrapper, types.wrapper, symbolsOf(message), options);
  return [
    ...checkResponseWrapper(wrapper, types.wrapper),
    ...problems.map((problem) => softened(problem, message, bound)),
  ];
}

/** SOAP gives no meaning to the name of a response's wrapper; WS-I does (R2729). */
function checkResponseWrapper(wrapper: XmlElement, meant: ElementDeclaration): Problem[] {
  const { localName, namespace } = meant.name;
  if (wrapper.localName === localName && wrapper.namespace === namespace) return [];
  const message = `By the binding, the wrapper of this response is <${localName}> in the namespace "${namespace}". Some clients refuse any other.`;
  return [soapProblem("irregular-rpc", nameSpan(wrapper), message)];
}

/** Stacks find the parts of an rpc message by name, so their order is no error, nor a namespace that a server gave them. */
function softened(problem: Problem, { envelope, direction }: Message, bound: BoundMessage | undefined): Problem {
  const mismatch = bound?.rpcWrapper && mismatchOf(problem);
  const isSoft = mismatch?.kind === "misplaced" || (mismatch?.kind === "wrong-namespace" && direction === "response");
  if (!isSoft || !("element" in mismatch) || mismatch.element.parent?.parent !== envelope.body) return problem;
  // The same object, so that `mismatchOf` still knows it.
  return Object.assign(problem, { rule: soapProblem("irregular-rpc", problem.span, problem.message).rule });
}

/** A header block or a fault's detail entry. */
export function checkAccessor(
  message: Message,
  element: XmlElement,
  accessor: Accessor,
  { use }: Encoding,
  options: ValidationOptions,
): Problem[] {
  const symbols = symbolsOf(message);
  const declaration = accessor.declaration && (symbols.lookup("element", element) ?? accessor.declaration);
  const expected = declaration ?? accessor.type;
  if (!expected) return [];
  return use === "encoded"
    ? new EncodedGraph(message, options).checkValue(element, expected)
    : validateElement(element, expected, symbols, options);
}

function checkFault(message: Message, { node, detail }: Fault, options: ValidationOptions): Problem[] {
  const symbols = symbolsOf(message);
  const declaration = symbols.lookup("element", node);
  const frame = { ...options, skipElement: (element: XmlElement) => element === detail, ignoreAttribute: () => true };
  const { version, body } = message.envelope;
  // SOAP 1.1 §4.4 lets a fault have further fields, if they are qualified.
  const isExtension = (problem: Problem): boolean => {
    const mismatch = mismatchOf(problem);
    return version === "1.1" && mismatch?.kind === "unexpected" && mismatch.element.namespace !== "";
  };
  const beside = version === "1.2" ? body?.children.find((child) => child !== node) : undefined;
  return [
    ...(declaration
      ? validateElement(node, declaration, symbols, frame).filter((problem) => !isExtension(problem))
      : []),
    ...(beside ? [soapProblem("invalid-envelope", nameSpan(beside), "In SOAP 1.2 a Fault is alone in the Body.")] : []),
    ...(detail ? checkDetail(message, detail, options) : []),
  ];
}

function checkDetail(message: Message, detail: XmlElement, options: ValidationOptions): Problem[] {
  const { operation } = message;
  const declared = operation.faults.flatMap((fault) => bodyAccessorsOf(fault).map((accessor) => ({ fault, accessor })));
  let recognised = false;
  const problems = detail.children.flatMap((entry) => {
    // Faults whose parts have types often share the part's name, and then only `xsi:type` tells them apart.
    const typeName = resolveName(entry.scope, valueOf(entry, "type", NS.xsi) ?? "");
    const named = declared.filter(({ accessor }) => isCarriedBy(accessor, entry));
    const typed = declared.find(
      ({ accessor: { part, type } }) => part.type && type?.name && typeName && sameName(type.name, typeName),
    );
    const exact = named.length === 1 ? named[0] : (typed ?? named[0]);
    const match = exact ?? declared.find(({ accessor }) => accessor.name.localName === entry.localName);
    if (!match) return [];
    recognised = true;
    const meant = match.accessor.declaration;
    if (!exact && meant) return [problemOf({ kind: "wrong-namespace", element: entry, meant })];
    return checkAccessor(message, entry, match.accessor, match.fault, options);
  });
  const [first] = detail.children;
  if (recognised || !first) return problems;
  const names =
    listOf(
      declared.map(({ accessor }) => describeElement(accessor.name)),
      "and",
    ) || "none";
  const text = `<${first.name}> is not the detail of a fault that "${operation.name}" declares. It declares ${names}.`;
  return [soapProblem("undeclared-fault", nameSpan(first), text)];
}
