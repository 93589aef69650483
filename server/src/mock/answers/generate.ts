import { lineEndOf } from "../../base/lines";
import { contractLocation, inert, plain } from "../../requests/generate";
import { asWord } from "../../requests/syntax/words";
import { faultNamed } from "../../soap/declared-faults";
import { writeEnvelope } from "../../soap/envelope";
import { sampleFault, sampleMessage } from "../../soap/samples/messages";
import type { Contract } from "../../workspace/contract";
import { endpointName, findTarget, type Target } from "../../wsdl/endpoints";
import { answerFileOf } from "./script";

export interface AnswerOptions {
  /** The name of a fault that the operation declares. */
  readonly fault?: string | undefined;
  readonly full?: boolean | undefined;
  /** What the answer file holds so far. */
  readonly existing: string;
}

/** What to append to the contract's answer file to give it one more answer, which is valid as it stands. */
export function generateAnswer(contract: Contract, target: Target, { fault, full, existing }: AnswerOptions): string {
  const { operation, endpoint } = target;
  const sample =
    fault === undefined
      ? operation.output && sampleMessage(operation, "response", { full })
      : sampleFault(operation, faultNamed(operation, fault), { full });
  // Without `@port` it serves every port, as long as the operation's name means the same there.
  const isUsual = findTarget(contract.symbols, operation.name).operation.operation === operation.operation;
  const lines = [
    `### ${plain([operation.name, fault ?? []].flat().join(": "))}`,
    `# @contract ${asWord(contractLocation(contract.uri, answerFileOf(contract.uri)))}`,
    ...(isUsual ? [] : [`# @port ${asWord(plain(endpointName(endpoint)))}`]),
    `# @operation ${asWord(plain(operation.name))}`,
    ...(sample?.attachments ?? []).map(({ id }) => `# For cid:${id}, add a line like "# @attach ${id} ./FILE".`),
    fault !== undefined ? "HTTP/1.1 500 Internal Server Error" : sample ? "HTTP/1.1 200 OK" : "HTTP/1.1 202 Accepted",
    ...(sample ? ["", inert(writeEnvelope(sample.envelope))] : []),
  ];
  const lead = existing.trim() === "" ? INTRODUCTION : /[\r\n]$/.test(existing) ? "\n" : "\n\n";
  return `${lead}${lines.join("\n")}\n`.replaceAll("\n", lineEndOf(existing));
}

const INTRODUCTION = `# Answers of the mock service. Changes apply as soon as they are saved.
# "@when XPATH" chooses an answer by the request.
# "@capture NAME = XPATH" copies a value of the request to {{NAME}}.

`;
