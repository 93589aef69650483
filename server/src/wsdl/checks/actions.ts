import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import { valueSpan } from "../../xml/spans";
import type { Operation, OperationMessage } from "../model";
import type { BoundOperation } from "../operations";
import { wsdlProblem } from "../rules";
import { isAbsoluteUri } from "./reporting";

export function checkExplicitActions({ input, output, faults }: Operation, problems: Problem[]): void {
  checkAction(input, problems);
  checkAction(output, problems);
  for (const fault of faults) checkAction(fault, problems);
}

function checkAction(side: OperationMessage | undefined, problems: Problem[]): void {
  if (side?.action === undefined || isAbsoluteUri(side.action)) return;
  const attribute = side.node.attributes.find(({ localName }) => localName === "Action");
  const message = `The action ${quoted(side.action)} is not an absolute URI. Start it with a scheme, such as "urn:".`;
  if (attribute) problems.push(wsdlProblem("addressing-action", valueSpan(attribute), message));
}

/** WS-Addressing 1.0 SOAP Binding §2.4 and §4.2: a request's SOAP action is empty, or else its addressing action. */
export function checkSoapAction({ soapAction, input, written }: BoundOperation, problems: Problem[]): void {
  const action = input?.abstract.action;
  if (!soapAction || !action || action === soapAction || !isAbsoluteUri(action)) return;
  const attribute = [written.node, ...written.node.children]
    .flatMap(({ attributes }) => attributes)
    .find(({ localName }) => localName === "soapAction" || localName === "action");
  const message = `The input's WS-Addressing action is ${quoted(action, 200)}, and a server that uses addressing refuses a request with another SOAP action. Make the two the same.`;
  if (attribute)
    problems.push(wsdlProblem("addressing-action", valueSpan(attribute), message, { replacements: [action] }));
}
