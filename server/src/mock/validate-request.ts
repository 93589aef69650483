import { positionAt } from "../base/lines";
import { type Problem, severityOf, type Strictness } from "../base/problem";
import { rangeOf, sourceOf } from "../base/spans";
import { listOf } from "../base/wording";
import { ADDRESSING, readAddressing } from "../soap/addressing";
import { targetsOf } from "../soap/dispatch";
import type { Envelope } from "../soap/envelope";
import { headerAccessorsOf } from "../soap/parts";
import { validateMessage } from "../soap/validate";
import { notUnderstoodIn } from "../soap/validation/headers";
import { checkStructure } from "../soap/validation/structure";
import { likelyTargetOf, reportUnknownOperation } from "../soap/validation/unknown-operation";
import { SOAP } from "../soap/versions";
import type { Endpoint, Target } from "../wsdl/endpoints";
import type { SoapVersion } from "../wsdl/model";
import { element } from "../xml/draft";
import { describeNamespace, qname } from "../xml/names";
import { NS } from "../xml/namespaces";
import { childNamed, type XmlElement } from "../xml/tree";
import { type Refusal, refusal } from "./exchange";

export interface Validation {
  /** The operation that the request is for, or was most likely meant for. */
  readonly target: Target | undefined;
  readonly refusal: Refusal | undefined;
  readonly warnings: readonly string[];
}

/** Dispatches and validates a well-formed request, in the order of SOAP 1.2 part 1 §2.6: headers, then the body. */
export function validateRequest(
  envelope: Envelope,
  endpoints: readonly Endpoint[],
  action: () => string | undefined,
  strictness: Strictness,
): Validation {
  const candidates = targetsOf(endpoints, envelope);
  const exact = candidates.length > 1 ? targetsOf(endpoints, envelope, { action: action() })[0] : candidates[0];
  const target = exact ?? likelyTargetOf(endpoints, envelope, "request", action());
  const refused = (why: Refusal): Validation => ({ target, refusal: why, warnings: [] });

  const strangers = notUnderstoodIn(envelope).filter((block) => !isKnown(block, endpoints, target));
  if (strangers.length > 0) return refused(notUnderstood(strangers, envelope.version));
  if (envelope.body && childNamed(envelope.body, NS.xenc, "EncryptedData")) {
    return refused(refusal("The body is encrypted, and the mock has no key. Send it without @wss encrypt."));
  }
  const problems = [
    ...(exact ? [] : reportUnknownOperation(endpoints, envelope, "request")),
    ...(target
      ? validateMessage({ envelope, operation: target.operation, direction: "request", authored: false })
      : checkStructure(envelope)),
  ];
  const withSeverity = (severity: string): Problem[] =>
    problems.filter(({ rule }) => severityOf(rule, strictness) === severity);
  const errors = withSeverity("error");
  const addressing = errors.some(({ rule }) => rule.code === "wrong-action") ? readAddressing(envelope) : undefined;
  const subcodes = addressing && [qname(ADDRESSING[addressing.version].namespace, "ActionNotSupported")];
  if (errors.length > 0) return refused(refusal(describeProblems(errors), { subcodes }));
  if (!exact) return refused(refusal("No operation of the contract has this body as its request."));
  return { target, refusal: undefined, warnings: withSeverity("warning").map((one) => describeProblems([one])) };
}

const SHOWN_PROBLEMS = 5;

/** A line each, as the editor words them. */
export function describeProblems(problems: readonly Problem[]): string {
  const lines = problems.slice(0, SHOWN_PROBLEMS).map(({ span, message }) => {
    const { line, character } = positionAt(sourceOf(span), rangeOf(span).start);
    return `Line ${line + 1}, column ${character + 1}: ${message}`;
  });
  const more = problems.length - lines.length;
  return [...lines, ...(more > 0 ? [`And ${more} more.`] : [])].join("\n");
}

/** Many contracts declare their headers' elements without binding them. */
function isKnown(block: XmlElement, endpoints: readonly Endpoint[], target: Target | undefined): boolean {
  const input = target?.operation.input;
  const bound = input ? headerAccessorsOf(input) : [];
  return (
    endpoints[0]?.binding.wsdl.symbols.lookup("element", block) !== undefined ||
    bound.some(({ part, name }) => part.type && name.localName === block.localName)
  );
}

/** SOAP 1.2 part 1 §5.4.8. */
function notUnderstood(blocks: readonly XmlElement[], version: SoapVersion): Refusal {
  const names = blocks.map(({ localName, namespace }) => `<${localName}> in ${describeNamespace(namespace)}`);
  const headerBlocks = blocks.map(({ namespace, localName }) =>
    element(qname(NS.env, "NotUnderstood"), { qname: qname(namespace, localName) }),
  );
  return refusal(
    `The contract does not declare the header ${listOf(names, "and")}. Remove it, or its mustUnderstand.`,
    { code: "MustUnderstand", headerBlocks: version === "1.2" ? headerBlocks : [] },
  );
}

/** SOAP 1.2 part 1 §5.4.7. */
export function versionMismatch(reason: string, supported: SoapVersion): Refusal {
  const offer = element(qname(NS.env, "SupportedEnvelope"), { qname: qname(SOAP[supported].namespace, "Envelope") });
  return refusal(reason, { code: "VersionMismatch", headerBlocks: [element(qname(NS.env, "Upgrade"), [], [offer])] });
}
