import type { Problem } from "../base/problem";
import { rangeOf, spanAt } from "../base/spans";
import type { Endpoint, Target } from "../wsdl/endpoints";
import { NS } from "../xml/namespaces";
import { nameSpan, valueSpan } from "../xml/spans";
import { childNamed, declarationsOf, UNBOUND, type XmlDocument } from "../xml/tree";
import { targetsOf } from "./dispatch";
import { type Envelope, type NotAnEnvelope, readEnvelope } from "./envelope";
import { readFault } from "./faults";
import { actionOf, versionOf } from "./http-binding";
import { soapProblem } from "./rules";
import { checkBody } from "./validation/body";
import { type Message, validationOptionsOf } from "./validation/context";
import { toleratingHabits } from "./validation/habits";
import { checkHeaders, checkUnderstood } from "./validation/headers";
import { checkAddressingAction, checkHttpHeaders, type WrittenHeaders } from "./validation/http-headers";
import { checkStructure } from "./validation/structure";
import { likelyTargetOf, reportUnknownOperation } from "./validation/unknown-operation";
import { SOAP } from "./versions";

export type { Message } from "./validation/context";
export type { WrittenHeaders } from "./validation/http-headers";

/** What is wrong with an envelope as a message of its operation, in document order. Well-formedness is not repeated. */
export function validateMessage(message: Message): Problem[] {
  const notes: Problem[] = [];
  const options = { ...validationOptionsOf(message), ...toleratingHabits(message, notes) };
  return [
    ...checkVersion(message),
    ...checkStructure(message.envelope),
    ...checkHeaders(message, options),
    ...(message.direction === "request" ? checkAddressingAction(message) : []),
    ...checkBody(message, options),
    ...notes,
  ].sort((a, b) => rangeOf(a.span).start - rangeOf(b.span).start);
}

export interface Circumstances extends Pick<Message, "direction" | "authored"> {
  /** The operation, where it is known. */
  readonly target?: Target | undefined;
  /** Otherwise, where to look for it. With neither, only SOAP's own rules are checked. */
  readonly endpoints?: readonly Endpoint[] | undefined;
  /** Of a request. */
  readonly http?: WrittenHeaders | undefined;
}

export interface Verdict {
  readonly envelope: Envelope | undefined;
  /** The one given, or found, or most likely meant. */
  readonly target: Target | undefined;
  /** Without `document.problems`. */
  readonly problems: readonly Problem[];
}

/** All checks of a document that should be a SOAP message. */
export function checkMessage(document: XmlDocument, circumstances: Circumstances): Verdict {
  const { direction, authored, endpoints, http } = circumstances;
  const envelope = readEnvelope(document);
  if (envelope.kind === "not-envelope") {
    return { envelope: undefined, target: circumstances.target, problems: reportNotAnEnvelope(document, envelope) };
  }
  const isOpaque =
    (direction === "response" && readFault(envelope)) ||
    (envelope.body && childNamed(envelope.body, NS.xenc, "EncryptedData"));
  const action = http && actionOf(http.headers);
  const target =
    circumstances.target ??
    (endpoints &&
      (targetsOf(endpoints, envelope, { direction, action })[0] ??
        (isOpaque ? undefined : likelyTargetOf(endpoints, envelope, direction, action))));
  const operation = target?.operation;
  const problems = operation
    ? validateMessage({ envelope, operation, direction, authored })
    : [
        ...checkStructure(envelope),
        ...(direction === "response" ? checkUnderstood(envelope) : []),
        ...(endpoints && !isOpaque ? reportUnknownOperation(endpoints, envelope, direction) : []),
      ];
  // With an envelope of the wrong version, what the headers should be is anyone's guess.
  const hasRightVersion = !operation || versionOf(operation) === envelope.version;
  return {
    envelope,
    target,
    problems: [...(http && hasRightVersion ? checkHttpHeaders(http, envelope, operation) : []), ...problems],
  };
}

function reportNotAnEnvelope(document: XmlDocument, { reason, cause }: NotAnEnvelope): Problem[] {
  const { root, extent, problems } = document;
  if ((!root && problems.length > 0) || root?.namespace === UNBOUND) return [];
  const declaration = root && cause === "version" && declarationsOf(root).find(({ value }) => value === root.namespace);
  if (declaration)
    return [soapProblem("not-an-envelope", valueSpan(declaration), reason, { replacements: [NS.soapenv, NS.env] })];
  return [soapProblem("not-an-envelope", root ? nameSpan(root) : spanAt(document, extent.start, extent.start), reason)];
}

function checkVersion({ envelope, operation }: Message): Problem[] {
  const { root, version } = envelope;
  const wanted = versionOf(operation);
  // SOAP 1.2 part 1, appendix A: a server answers an envelope that it cannot read in SOAP 1.1.
  if (version === wanted || readFault(envelope)?.code.localName === "VersionMismatch") return [];
  const { namespace } = SOAP[wanted];
  const declaration = declarationsOf(root).find(({ value }) => value === root.namespace);
  const message = `This is a SOAP ${version} envelope, but the binding "${operation.binding.name.localName}" is for SOAP ${wanted}. Use the namespace "${namespace}".`;
  return [
    soapProblem(
      "wrong-soap-version",
      declaration ? valueSpan(declaration) : nameSpan(root),
      message,
      declaration && { replacements: [namespace] },
    ),
  ];
}
