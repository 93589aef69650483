import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import { nameSpan } from "../../xml/spans";
import { partUsesOf } from "../members";
import type { Binding } from "../model";
import type { BoundMessage, BoundOperation } from "../operations";
import { wsdlProblem } from "../rules";
import { adviceFor, firstIsAt, listNames, repeatsIn, spanOf, tagBeside } from "./reporting";

/** WSDL 1.1 §2.5: a bound operation has the input, output and faults of the port type's. */
export function checkAgainstPortType(bound: BoundOperation, problems: Problem[]): void {
  const { operation, written } = bound;
  // An operation without messages is reported in the port type.
  if (!operation.input && !operation.output) return;
  checkSide(bound, "input", problems);
  checkSide(bound, "output", problems);
  if (operation.faults.length + written.faults.length > 0) checkFaults(bound, problems);
}

function checkSide({ name, operation, written }: BoundOperation, side: "input" | "output", problems: Problem[]): void {
  const abstract = operation[side];
  const concrete = written[side];
  if (abstract && !concrete) {
    const message = `The ${side} of ${quoted(name)} is not bound. Add ${tagBeside(written.node, side)}.`;
    problems.push(wsdlProblem("binding-mismatch", spanOf(written.node), message));
  } else if (concrete && !abstract) {
    const message = `In the port type, ${quoted(name)} has no ${side}. Add one there, or remove this one.`;
    problems.push(wsdlProblem("binding-mismatch", nameSpan(concrete.node), message));
  } else if (abstract && concrete?.name && concrete.name !== abstract.name) {
    const message = `In the port type, this ${side} is named ${quoted(abstract.name)}, and some tools then fail to match the operation. Use that name.`;
    problems.push(wsdlProblem("binding-mismatch", spanOf(concrete.node), message, { replacements: [abstract.name] }));
  }
}

function checkFaults({ name, operation, written, binding }: BoundOperation, problems: Problem[]): void {
  const declared = operation.faults.map((fault) => fault.name);
  const isAlike =
    declared.length === written.faults.length && written.faults.every((fault, index) => fault.name === declared[index]);
  if (isAlike || declared.includes("")) return;
  const unbound = [...new Set(declared)].filter((fault) => !written.faults.some((other) => other.name === fault));
  const strays = written.faults.filter((fault) => !declared.includes(fault.name ?? ""));
  for (const stray of strays) {
    const { advice, replacements } = adviceFor(stray.name ?? "", unbound, "Add it there, or remove it here.");
    const message = `In the port type, ${quoted(name)} has no fault ${quoted(stray.name ?? "")}. ${advice}`;
    problems.push(wsdlProblem("unresolved-fault", spanOf(stray.node), message, { replacements }));
  }
  const repeats =
    new Set(declared).size < declared.length ? [] : repeatsIn(written.faults, (fault) => fault.name ?? "");
  for (const [fault, first] of repeats) {
    const message = `Fault ${quoted(fault.name ?? "")} is already bound here. Remove or rename one of the two.`;
    problems.push(wsdlProblem("repeated-name", spanOf(fault.node), message, firstIsAt(first.node)));
  }
  // The HTTP binding has no way to bind a fault.
  if (unbound.length <= strays.length + repeats.length || binding.protocol !== "soap") return;
  const message = `${quoted(name)} has a fault that is not bound. Add ${tagBeside(written.node, "fault")} for ${listNames(unbound)}.`;
  problems.push(wsdlProblem("binding-mismatch", spanOf(written.node), message));
}

export function checkPartNames(side: BoundMessage, { protocol }: Binding, problems: Problem[]): void {
  const { written } = side;
  if (!written) return;
  const hasAll = !written.parts && written.mimeContents.length === 0 && side.headers.length === written.headers.length;
  if (hasAll && written.headers.every(({ headerFaults }) => headerFaults.length === 0)) return;
  // Axis2 names the part's element in every HTTP binding that it publishes, and stacks load those contracts.
  const code = protocol === "http" ? "binding-mismatch" : "unresolved-part";
  for (const { name, span, target, candidates } of partUsesOf(written, side.abstract)) {
    const names = candidates?.map((part) => part.name);
    if (target || !names || names.includes("")) continue;
    const otherwise = names.length > 0 ? `It has ${listNames(names)}.` : "It has no parts: add one, or remove this.";
    const { advice, replacements } = adviceFor(name, names, otherwise);
    problems.push(wsdlProblem(code, span, `The message has no part ${quoted(name)}. ${advice}`, { replacements }));
  }
}
