import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import { nameSpan } from "../../xml/spans";
import { attributeOf } from "../../xml/tree";
import { parameterOrderOf } from "../members";
import type { Message, Operation, OperationMessage, PortType } from "../model";
import { messageUsed } from "../operations";
import { wsdlProblem } from "../rules";
import { profileProblem } from "../ws-i/rules";
import { checkExplicitActions } from "./actions";
import { adviceFor, firstIsAt, listNames, repeatsIn, spanOf, tagBeside } from "./reporting";
import type { Structure } from "./structure";

export function checkMessage({ parts }: Message, problems: Problem[]): void {
  if (parts.length < 2) return;
  for (const [{ node, name }, first] of repeatsIn(parts, (part) => part.name)) {
    const message = `This message already has a part ${quoted(name)}. Rename or remove one of them.`;
    problems.push(wsdlProblem("duplicate-member", spanOf(node), message, firstIsAt(first.node)));
  }
}

/** All that tells an operation from its namesakes (WSDL 1.1 §2.5). */
export function overloadKeyOf({ name, input, output }: Operation): string {
  return name && `${name} ${input?.name ?? ""} ${output?.name ?? ""}`;
}

export function checkPortType({ operations }: PortType, { spoiled }: Structure, problems: Problem[]): void {
  const overloads = repeatsIn(operations, ({ name }) => name);
  const twins = new Map(overloads.length > 0 ? repeatsIn(operations, overloadKeyOf) : []);
  for (const [operation, first] of overloads) {
    const [span, twin] = [spanOf(operation.node), twins.get(operation)];
    const already = `This port type already has an operation ${quoted(operation.name)}`;
    if (twin) {
      const message = `${already}. Rename one, or tell them apart by the names of their inputs and outputs.`;
      problems.push(wsdlProblem("duplicate-member", span, message, firstIsAt(twin.node)));
    } else {
      const message = `${already}, and many tools refuse overloading. Rename one of them.`;
      problems.push(profileProblem("R2304", span, message, firstIsAt(first.node)));
    }
  }
  checkMessageNames(operations, new Set(overloads.map(([{ name }]) => name)), problems);
  for (const operation of operations) {
    if (!spoiled.has(operation.node)) checkPattern(operation, problems);
    for (const [{ node, name }, first] of operation.faults.length > 1
      ? repeatsIn(operation.faults, (fault) => fault.name)
      : []) {
      const message = `This operation already has a fault ${quoted(name)}. Rename or remove one of them.`;
      problems.push(wsdlProblem("repeated-name", spanOf(node), message, firstIsAt(first.node)));
    }
    checkParameterOrder(operation, problems);
    checkExplicitActions(operation, problems);
  }
}

/** WSDL 1.1 §2.4.5. */
function checkMessageNames(
  operations: readonly Operation[],
  overloaded: ReadonlySet<string>,
  problems: Problem[],
): void {
  const named: OperationMessage[] = [];
  for (const { name, input, output } of operations) {
    if (input && attributeOf(input.node, "name") && !overloaded.has(name)) named.push(input);
    if (output && attributeOf(output.node, "name") && !overloaded.has(name)) named.push(output);
  }
  for (const [{ node, name }, first] of repeatsIn(named, (side) => side.name)) {
    const message = `Another input or output of this port type is named ${quoted(name)}. Rename this one, here and in its bindings.`;
    problems.push(wsdlProblem("repeated-name", spanOf(node), message, firstIsAt(first.node)));
  }
}

function checkPattern({ node, name, pattern, input, output, faults: [fault] }: Operation, problems: Problem[]): void {
  if (!input && !output) {
    const message = `Operation ${quoted(name)} has no messages. Add ${tagBeside(node, "input")}.`;
    problems.push(wsdlProblem("wsdl-element", spanOf(node), message));
  } else if (output && (pattern === "notification" || pattern === "solicit-response")) {
    const advice = input
      ? "If the client speaks first, put the input first."
      : "If the client speaks first, add an input.";
    const message = `Operation ${quoted(name)} starts with its output, which no standard binding can send. ${advice}`;
    problems.push(profileProblem("R2303", nameSpan(output.node), message));
  } else if (fault && !output) {
    const message = `Operation ${quoted(name)} is one-way, so it has no reply to carry a fault. Add an output, or remove the fault.`;
    problems.push(wsdlProblem("irregular-wsdl", nameSpan(fault.node), message));
  }
}

function checkParameterOrder(operation: Operation, problems: Problem[]): void {
  const uses = parameterOrderOf(operation);
  const candidates = uses[0]?.candidates;
  if (!candidates) return;
  const listed = uses.map(({ name }) => name);
  const isLeftOut = ({ name }: { name: string }): boolean => !listed.includes(name);
  const before = problems.length;
  for (const [index, { name, span, target }] of uses.entries()) {
    if (!target) {
      const others = candidates.filter(isLeftOut).map((part) => part.name);
      const { advice, replacements } = adviceFor(name, others, "Correct or remove it.");
      const message = `Neither message of this operation has a part ${quoted(name)}. ${advice}`;
      problems.push(wsdlProblem("parameter-order", span, message, { replacements }));
    } else if (listed.indexOf(name) < index) {
      problems.push(wsdlProblem("parameter-order", span, `${quoted(name)} is listed twice. Remove this one.`));
    }
  }
  const results = messageUsed(operation.output?.message)?.parts.filter(isLeftOut) ?? [];
  if (new Set(results.map(({ name }) => name)).size < 2 || problems.length > before) return;
  const message = `Only one output part, the result, may be left out, but ${listNames(results.map(({ name }) => name))} are. List the others.`;
  problems.push(profileProblem("R2305", spanOf(operation.node, "parameterOrder"), message));
}
