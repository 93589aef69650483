import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import type { Declaration } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { resolve } from "../../symbols/table";
import { describeNamespace, splitName } from "../../xml/names";
import { xmlProblem } from "../../xml/rules";
import { resolveName, undeclaredPrefixMessage } from "../../xml/scopes";
import { nameSpan } from "../../xml/spans";
import { attributeOf, childrenNamed, type XmlElement } from "../../xml/tree";
import { tokenOf } from "../../xsd/syntax";
import { allFaultsOf, allOperationsOf, lineageOf } from "../interfaces";
import { type MemberUse, memberUsesOf } from "../members";
import type { Binding, Operation, PortType, Service } from "../model";
import { bindOperation, type Pairing, pairingsOf, portTypeOf } from "../operations";
import { soapNamespaceFor } from "../read-wsdl20";
import { wsdlProblem } from "../rules";
import { checkExplicitActions, checkSoapAction } from "./actions";
import { checkAmbiguity, requestBodyOf } from "./ambiguity";
import { adviceFor, firstIsAt, repeatsIn, spanOf } from "./reporting";

export function checkInterface(portType: PortType, declaration: Declaration, problems: Problem[]): void {
  for (const reference of portType.extends) {
    const base = resolve(reference);
    if (!base || !lineageOf(base).includes(portType)) continue;
    const message = `Through ${quoted(reference.written)}, this interface extends itself. Remove one step of the circle.`;
    problems.push(wsdlProblem("circular-interface", occurrenceOf(reference).span, message));
  }
  for (const members of [allOperationsOf(portType), allFaultsOf(portType)]) checkRepeats(portType, members, problems);
  for (const operation of portType.operations) {
    checkPattern(operation, problems);
    checkExplicitActions(operation, problems);
  }
  checkRefs(declaration, portType, problems);
}

/** §2.2.1. An inherited member of the same name is allowed where it is equivalent, so only an interface's own can clash. */
function checkRepeats(
  portType: PortType,
  members: readonly { node: XmlElement; name: string }[],
  problems: Problem[],
): void {
  const own = members.filter(({ node }) => node.parent === portType.node);
  for (const [{ node, name }, first] of repeatsIn(own, (member) => member.name)) {
    const message = `This interface already has ${node.localName === "fault" ? "a fault" : "an operation"} ${quoted(name)}. Rename or remove one of them.`;
    problems.push(wsdlProblem("duplicate-member", spanOf(node), message, firstIsAt(first.node)));
  }
}

/** What each pattern of WSDL 2.0 part 2 §2.3 allows. Anyone may define others. */
const PATTERNS = new Map([
  ["in-only", ["input"]],
  ["robust-in-only", ["input", "outfault"]],
  ["in-out", ["input", "output", "outfault"]],
]);

function checkPattern({ node }: Operation, problems: Problem[]): void {
  const written = tokenOf(node, "pattern");
  const pattern = written === undefined ? "in-out" : written.replace(`${node.namespace}/`, "");
  const allowed = PATTERNS.get(pattern);
  if (!allowed) return;
  const children = node.children.filter(
    (child) => child.namespace === node.namespace && /^(?:in|out)(?:put|fault)$/.test(child.localName),
  );
  for (const child of children) {
    const { localName } = child;
    const [label, expected] = [
      tokenOf(child, "messageLabel"),
      localName === "input" || pattern !== "in-out" ? "In" : "Out",
    ];
    const isSecond = localName.endsWith("put") && children.find((other) => other.localName === localName) !== child;
    if (!allowed.includes(localName) || isSecond) {
      const message = `The pattern ${pattern} has no place for ${isSecond ? "a second " : ""}<${child.name}>. Remove it, or change the pattern.`;
      problems.push(wsdlProblem("message-pattern", nameSpan(child), message));
    } else if (label !== undefined && label !== expected) {
      const message = `In the pattern ${pattern}, <${child.name}> goes with the message "${expected}". Write that label.`;
      problems.push(
        wsdlProblem("message-pattern", spanOf(child, "messageLabel"), message, { replacements: [expected] }),
      );
    }
  }
}

function checkRefs(declaration: Declaration, portType: PortType | undefined, problems: Problem[]): void {
  for (const use of memberUsesOf(declaration)) {
    const problem = portType && refProblem(use, portType);
    if (problem) problems.push(problem);
  }
}

function refProblem({ kind, name, span, target, candidates }: MemberUse, portType: PortType): Problem | undefined {
  const code = kind === "operation" ? "unresolved-operation" : "unresolved-fault";
  if (!target) {
    const { advice, replacements } = adviceFor(
      name,
      candidates?.map((member) => member.name) ?? [],
      "Add it there, or correct the name.",
    );
    const message = `Interface ${quoted(portType.name.localName)} has no ${kind} ${quoted(name)}. ${advice}`;
    return candidates && wsdlProblem(code, span, message, { replacements });
  }
  const node = span.anchor as XmlElement;
  const written = tokenOf(node, "ref") ?? "";
  const found = resolveName(node.scope, written)?.namespace;
  if (found === undefined)
    return xmlProblem("undeclared-prefix", spanOf(node, "ref"), undeclaredPrefixMessage(splitName(written).prefix));
  const homes = lineageOf(portType)
    .filter((owner) => [...owner.operations, ...owner.faults].some((member) => member.name === name))
    .map((owner) => owner.name.namespace);
  if (homes.includes(found)) return undefined;
  const message = `${quoted(written)} is in ${describeNamespace(found)}, but that ${kind} is in ${describeNamespace(homes[0] ?? "")}. Correct the prefix.`;
  return wsdlProblem(code, spanOf(node, "ref"), message);
}

export function checkBinding20(binding: Binding, declaration: Declaration, problems: Problem[]): void {
  const { node, operations } = binding;
  const faults = childrenNamed(node, node.namespace, "fault");
  if (!binding.portType && operations.length + faults.length > 0) {
    const message = 'A binding that lists operations or faults must say whose they are. Add interface="…".';
    problems.push(wsdlProblem("wsdl-attribute", nameSpan(node), message));
    return;
  }
  if (binding.protocol === "soap" && !attributeOf(node, "protocol", soapNamespaceFor(node))) {
    const message =
      'This SOAP binding names no transport. Add wsoap:protocol="http://www.w3.org/2003/05/soap/bindings/HTTP/".';
    problems.push(wsdlProblem("binding-protocol", spanOf(node), message));
  }
  for (const nodes of [operations.map((operation) => operation.node), faults]) {
    for (const [repeat, first] of repeatsIn(nodes, (one) => tokenOf(one, "ref") ?? "")) {
      const message = `This ${repeat.localName} is already bound here. Remove one of the two.`;
      problems.push(wsdlProblem("repeated-name", spanOf(repeat, "ref"), message, firstIsAt(first)));
    }
  }
  checkRefs(declaration, portTypeOf(binding), problems);
  const pairings = pairingsOf(binding);
  for (const pairing of pairings) {
    checkSoapAction(bindOperation(pairing), problems);
    for (const side of ["input", "output"] as const) {
      const extra = !pairing.operation[side] && pairing.written[side];
      const message = `In the interface, ${quoted(pairing.operation.name)} has no ${side}. Add one there, or remove this one.`;
      if (extra) problems.push(wsdlProblem("binding-mismatch", nameSpan(extra.node), message));
    }
  }
  if (binding.protocol !== "soap" || isFetched(node)) return;
  const repeats = new Set(repeatsIn(pairings, ({ operation }) => operation.name).map(([repeat]) => repeat));
  const hasKnownBody = ({ operation: { input }, written }: Pairing): boolean =>
    input !== undefined &&
    !isFetched(written.node) &&
    !/^#(?:any|other)$/.test(tokenOf(input.node, "element") ?? "#other");
  const signatures = pairings
    .filter((pairing) => !repeats.has(pairing) && hasKnownBody(pairing))
    .map((pairing) => ({ pairing, body: requestBodyOf(bindOperation(pairing)) }));
  checkAmbiguity(signatures, problems);
}

/** In the SOAP response pattern the request is a GET, which has no body. */
function isFetched({ attributes }: XmlElement): boolean {
  return attributes.some(({ value }) => value.includes("/mep/soap-response"));
}

export function checkEndpoints(service: Service, problems: Problem[]): void {
  const offered = service.portType && resolve(service.portType);
  for (const { binding: reference } of service.ports) {
    const stated = reference && resolve(reference)?.portType;
    const bound = stated && resolve(stated);
    if (!offered || !bound || bound === offered) continue;
    const message = `${quoted(reference.written)} binds interface ${quoted(bound.name.localName)}, but this service offers ${quoted(offered.name.localName)}. Use a binding of that.`;
    problems.push(wsdlProblem("interface-mismatch", occurrenceOf(reference).span, message));
  }
  if (service.ports.length === 0) {
    problems.push(wsdlProblem("irregular-wsdl", spanOf(service.node), "This service has no endpoint. Add one."));
  }
}
