// The last stage of a send: validates the response and tries the expectations.

import { type Problem, severityOf, type Strictness } from "../../base/problem";
import { spanAt } from "../../base/spans";
import { quoted } from "../../base/wording";
import { checkRelatesTo } from "../../soap/addressing";
import { checkMessage } from "../../soap/validate";
import { type Diagnostic, diagnosticsOf } from "../../workspace/diagnostics";
import { spanOfRequest } from "../checks/request";
import { type RequestCode, requestProblem } from "../rules";
import type { Directive, Request, RequestFile } from "../syntax/model";
import type { Composed } from "./compose";
import { capture, evaluateExpectation, type Evidence, xpathOn } from "./expectations";
import { whyNotSoap } from "./not-soap";
import type { Capture, ExpectationResult, Outcome } from "./outcome";
import type { Received } from "./receive";

export interface Case {
  readonly file: RequestFile;
  readonly request: Request;
  readonly composed: Composed;
  readonly strictness: Strictness;
}

/**
 * What the contract has against a message. It fails the request only where that names its contract and has no
 * `@expect`: whoever states expectations may be sending a wrong request on purpose, and has `@expect valid`.
 */
export function contractFindings({ composed, strictness }: Case, problems: readonly Problem[]): Diagnostic[] {
  const counts = composed.lookup.named && !composed.directives.some(({ name }) => name === "expect");
  return diagnosticsOf(problems, strictness, (uri) => uri).map((diagnostic) =>
    diagnostic.severity === "error" && !counts ? { ...diagnostic, severity: "warning" } : diagnostic,
  );
}

/** Holds a whole response against SOAP, the contract and the request's directives. */
export async function assessResponse(
  subject: Case,
  received: Received,
  ms: number,
): Promise<Pick<Outcome, "diagnostics" | "expectations" | "captures">> {
  const { file, request, composed } = subject;
  const { directives, messageId } = composed;
  const { response, document, envelope, fault, security } = received;
  const problems: Problem[] = [];
  const report = (code: RequestCode, message: string, at?: Directive): void => {
    problems.push(requestProblem(code, at ? spanAt(file, at.start, at.end) : spanOfRequest(file, request), message));
  };

  const [illFormed] = envelope && document ? document.problems : [];
  const notSoap =
    whyNotSoap(composed, received) ?? (illFormed && `The response is not well-formed XML. ${illFormed.message}`);
  const findings = notSoap ? [] : checkResponse(received, composed);
  const needsXPath = directives.some((one) =>
    one.arguments.some(({ description }) => description?.type === "xpath" || description?.name === "XML"),
  );
  const xpath = needsXPath ? await xpathOn(received, composed.envelope?.root) : undefined;
  const invalid = notSoap ? `no SOAP answer (status ${response.status})` : errorsAmong(findings, subject);
  const evidence: Evidence = { received, ms, notSoap, invalid, xpath };

  const stated = directives.filter(({ name }) => name === "expect");
  const expectations: ExpectationResult[] = [];
  for (const directive of stated) {
    const result = await evaluateExpectation(file, directive, evidence);
    const message = `Expected ${result.expected}, but got ${result.actual.replace(/\.$/, "")}.`;
    if (!result.passed) report("failed-expectation", message, directive);
    expectations.push(result);
  }
  const keywords = stated.map(({ form }) => form?.keyword);
  const hasWantedStatus = expectations.some(({ passed }, index) => passed && keywords[index] === "status");
  // Whoever expects a 404 expects no envelope. With a 200, a login page is still a surprise.
  const isForeseen =
    keywords.includes("answer") || (hasWantedStatus && (response.status >= 300 || response.kind === "empty"));
  if (notSoap && (!isForeseen || received.damage !== undefined || illFormed)) report("not-soap", notSoap);
  if (fault && !isForeseen && !keywords.some((word) => word === "fault" || word === "no-fault" || word === "soap")) {
    const message = `The service answered with the fault ${quoted(fault.code.written)}: ${quoted(fault.reason, 300)}.`;
    report("unexpected-fault", stated.length > 0 ? `${message} If that is meant, add "# @expect fault".` : message);
  }
  for (const { message } of security?.failures ?? []) report("security-failure", message);
  for (const warning of received.warnings) report("exchange-warning", warning);
  if (envelope && messageId !== undefined)
    for (const problem of checkRelatesTo(envelope, messageId)) problems.push(problem);

  // What a response that cannot be trusted says must not flow into later requests.
  const isTrusted = !security?.failures.length;
  const captures: Capture[] = [];
  for (const directive of directives.filter(({ name }) => name === "capture")) {
    const { fault: cause, ...result } = await capture(file, directive, xpath, response);
    const why = isTrusted ? cause : "The response failed its security checks.";
    if (why) report("failed-capture", `{{${result.name}}} was not captured. ${why}`, directive);
    captures.push(isTrusted ? result : { ...result, value: undefined });
  }
  const diagnostics = [...contractFindings(subject, findings), ...diagnosticsOf(problems, {}, (uri) => uri)];
  return { diagnostics, expectations, captures };
}

function checkResponse({ document, envelope }: Received, { lookup: { target } }: Composed): readonly Problem[] {
  return document && envelope ? checkMessage(document, { direction: "response", target }).problems : [];
}

function errorsAmong(findings: readonly Problem[], { composed: { lookup }, strictness }: Case): Evidence["invalid"] {
  if (lookup.target) return findings.filter(({ rule }) => severityOf(rule, strictness) === "error");
  const advice = lookup.contract ? "Name the @operation." : "Name a @contract.";
  return `no operation to check it by. ${lookup.problems[0]?.message ?? advice}`;
}
