import { type Speller, spellerOf } from "../../base/nearest";
import { NONE } from "../../base/lists";
import type { Problem } from "../../base/problem";
import { counted, quoted } from "../../base/wording";
import { memoised } from "../../symbols/memo";
import { definitionOf } from "../../symbols/table";
import type { Binding, BindingOperation, PortType } from "../model";
import {
  bindOperation,
  type BoundMessage,
  operationsByName,
  type Pairing,
  pairingsOf,
  portTypeOf,
} from "../operations";
import { wsdlProblem } from "../rules";
import { checkAttachments } from "../ws-i/attachments";
import { checkBindingProfile, checkOperationProfile } from "../ws-i/bindings";
import { checkSoapAction } from "./actions";
import { checkAmbiguity, requestBodyOf, type WireSignature } from "./ambiguity";
import { checkAgainstPortType, checkPartNames } from "./bound-operations";
import { overloadKeyOf } from "./port-types";
import { checkHttpOperation, checkProtocol, checkSoapOperation } from "./protocols";
import { adviceFor, firstIsAt, listNames, repeatsIn, spanOf } from "./reporting";
import { type Structure, structureOf } from "./structure";

export function checkBinding(binding: Binding, structure: Structure, problems: Problem[]): void {
  for (const problem of ownProblemsOf(binding)) problems.push(problem);
  if (!structure.spoiled.has(binding.node)) checkProtocolIsStated(binding, problems);
  const portType = portTypeOf(binding);
  if (!portType) return;
  const pairings = pairingsOf(binding);
  const repeats = checkOperationSet(binding, portType, structure, problems);
  const isSound = soundnessIn(structure, binding);
  const declaration = binding.portType && definitionOf(binding.portType)?.declaration;
  const spoiled = declaration && structureOf(declaration).spoiled;
  const verdicts: Verdict[] = [];
  for (const pairing of pairings) {
    const { written, operation } = pairing;
    if (repeats.has(written) || !isSound(written) || spoiled?.has(operation.node)) continue;
    const verdict = verdictOn(pairing);
    verdicts.push(verdict);
    for (const problem of verdict.problems) problems.push(problem);
  }
  if (binding.protocol === "soap") checkAmbiguity(verdicts, problems);
}

interface Verdict extends WireSignature {
  readonly problems: readonly Problem[];
}

/** What takes nothing but the binding itself to see. */
const ownProblemsOf = memoised((binding: Binding): readonly Problem[] => [
  ...checkProtocol(binding),
  ...checkBindingProfile(binding),
]);

/** Memoised on its own, so that an edit of one message re-checks only the operations that use it. */
const verdictOn = memoised((pairing: Pairing): Verdict => {
  const operation = bindOperation(pairing);
  const problems: Problem[] = [];
  checkAgainstPortType(operation, problems);
  const { input, output, faults, binding } = operation;
  if (input) checkPartNames(input, binding, problems);
  if (output) checkPartNames(output, binding, problems);
  // What has an error, here or in a message, cannot be checked for its style.
  const isWhole =
    problems.every(({ rule }) => rule.severity !== "error") &&
    !hasDuplicatePart(input) &&
    !hasDuplicatePart(output) &&
    !faults.some(hasDuplicatePart);
  if (isWhole && binding.protocol === "http") checkHttpOperation(operation, problems);
  if (isWhole && binding.protocol === "soap") {
    checkSoapOperation(operation, problems);
    checkSoapAction(operation, problems);
    checkOperationProfile(operation, problems);
    checkAttachments(operation, problems);
  }
  return { pairing, body: requestBodyOf(operation), problems: problems.length > 0 ? problems : NONE };
});

function hasDuplicatePart(side: BoundMessage | undefined): boolean {
  const parts = side?.message?.parts ?? [];
  return parts.length > 1 && new Set(parts.map(({ name }) => name)).size < parts.length;
}

function soundnessIn({ spoiled }: Structure, binding: Binding): (written: BindingOperation) => boolean {
  const unsound = new Set();
  for (let node of spoiled) {
    while (node.parent && node.parent !== binding.node) node = node.parent;
    unsound.add(node);
  }
  return ({ node }) => !unsound.has(node);
}

function checkProtocolIsStated({ node, protocol, name }: Binding, problems: Problem[]): void {
  if (protocol !== "other") return;
  const isStated = node.children.some(
    (child) => child.namespace !== node.namespace && !/^(?:Policy|Using)/.test(child.localName),
  );
  if (isStated) return;
  const message = `Binding ${quoted(name.localName)} names no protocol, so tools pass over it. Add <soap:binding transport="http://schemas.xmlsoap.org/soap/http"/>.`;
  problems.push(wsdlProblem("binding-protocol", spanOf(node), message));
}

/** Gives the operations that are bound for a second time. */
function checkOperationSet(
  binding: Binding,
  portType: PortType,
  { spoiled }: Structure,
  problems: Problem[],
): Set<BindingOperation> {
  const pairings = pairingsOf(binding);
  const bound = new Set(pairings.map(({ operation }) => operation));
  if (bound.size === binding.operations.length && bound.size === portType.operations.length) return new Set();
  const paired = new Set(pairings.map(({ written }) => written));
  const strays = binding.operations.filter((written) => !paired.has(written));
  let unbound = portType.operations.filter((operation) => !bound.has(operation) && operation.name !== "");
  if (unbound.length > 0) {
    const keys = new Set([...bound].map(overloadKeyOf));
    unbound = unbound.filter((operation) => !keys.has(overloadKeyOf(operation)));
  }
  // An operation of the port type that has lost its name is reported there.
  const isNameless = portType.operations.some(({ name }) => name === "");
  const names = unbound.map(({ name }) => name);
  const speller = spellerOf(names);
  for (const stray of strays)
    if (stray.name !== "" && !isNameless) problems.push(strayProblem(stray, portType, names, speller));

  const repeats = bound.size < pairings.length ? repeatsIn(pairings, ({ operation }) => overloadKeyOf(operation)) : [];
  for (const [{ written }, first] of repeats) {
    // Where the port type has the twins too, that is the cause.
    const twins = operationsByName(portType)
      .get(written.name)
      ?.filter((other) => overloadKeyOf(other) === overloadKeyOf(first.operation));
    if (twins?.length !== 1) continue;
    const message = `Operation ${quoted(written.name)} is already bound here. Remove or rename one of the two.`;
    problems.push(wsdlProblem("repeated-name", spanOf(written.node), message, firstIsAt(first.written.node)));
  }

  // An operation under a wrong name stands for one that seems to be missing.
  if (unbound.length > strays.length + repeats.length && !spoiled.has(binding.node)) {
    const what = names.length === 1 ? "operation" : counted(names.length, "operation") + ":";
    const message = `This binding lacks ${what} ${listNames(names)} of port type ${quoted(portType.name.localName)}. Bind ${names.length === 1 ? "it" : "them"} too (WS-I R2718).`;
    const related = unbound
      .slice(0, 20)
      .map(({ node }) => ({ span: spanOf(node), message: "This operation is not bound." }));
    problems.push(wsdlProblem("unbound-operation", spanOf(binding.node), message, { related }));
  }
  return new Set(repeats.map(([{ written }]) => written));
}

function strayProblem(
  { node, name }: BindingOperation,
  portType: PortType,
  unbound: readonly string[],
  speller: Speller,
): Problem {
  const owner = `Port type ${quoted(portType.name.localName)}`;
  const namesakes = operationsByName(portType).get(name);
  if (namesakes) {
    const inputs = listNames(
      namesakes.flatMap(({ input }) => input?.name ?? []),
      "or",
    );
    const message = `${owner} overloads ${quoted(name)}, and none of those operations has this one's input and output names. Use the names that go with input ${inputs}.`;
    return wsdlProblem("unresolved-operation", spanOf(node), message);
  }
  const { advice, replacements } = adviceFor(name, unbound, "Add it there, or remove it here.", speller);
  return wsdlProblem("unresolved-operation", spanOf(node), `${owner} has no operation ${quoted(name)}. ${advice}`, {
    replacements,
  });
}
