// Parts, operations and faults: the names that are local to a WSDL component.

import type { Span } from "../base/spans";
import { memoised } from "../symbols/memo";
import type { Declaration } from "../symbols/model";
import { splitName } from "../xml/names";
import { tokenSpans, valuePartSpan } from "../xml/spans";
import { attributeOf, walk, type XmlElement } from "../xml/tree";
import { allFaultsOf, allOperationsOf, isWhollyKnown } from "./interfaces";
import type { Binding, BindingHeader, BindingMessage, Operation, OperationMessage, Part, PortType } from "./model";
import { messageUsed, operationBoundBy, portTypeOf } from "./operations";

// Parts, operations, inputs, outputs and faults have names that count only inside what holds them, so the
// symbol table does not know them.

export type Member = Part | Operation | OperationMessage;
export type MemberKind = "part" | "operation" | "input" | "output" | "fault";

/** A place where a member's name is written. */
export interface MemberName {
  readonly kind: MemberKind;
  readonly name: string;
  /** Just the text that a rename changes. */
  readonly span: Span;
  /** Undefined where the name is wrong, or what should hold it is unresolved. Compare members by their `node`. */
  readonly target: Member | undefined;
}

export interface MemberUse extends MemberName {
  /** All that could be named here. Undefined where what holds them is unresolved. */
  readonly candidates: readonly Member[] | undefined;
}

/** Where the members of a message or a port type are named. A default name has no place, so it is left out. */
export function memberDefinitionsOf({ definitions }: Declaration): MemberName[] {
  const named = (kind: MemberKind, target: Member | undefined): MemberName[] =>
    target ? namesIn(target.node, "name").map((written) => ({ kind, target, ...written })) : [];
  const component = definitions[0]?.component;
  if (component?.kind === "message") return component.parts.flatMap((part) => named("part", part));
  if (component?.kind !== "portType") return [];
  return [
    ...component.faults.flatMap((fault) => named("fault", fault)),
    ...component.operations.flatMap((operation) => [
      ...named("operation", operation),
      ...named("input", operation.input),
      ...named("output", operation.output),
      ...operation.faults.flatMap((fault) => named("fault", fault)),
    ]),
  ];
}

/** Where a port type or a binding uses the names of members. */
export const memberUsesOf = memoised(({ definitions }: Declaration): readonly MemberUse[] => {
  const component = definitions[0]?.component;
  if (component?.kind !== "portType" && component?.kind !== "binding") return [];
  if (component.wsdl.version === "2.0") return refsIn(component);
  return component.kind === "binding" ? usesInBinding(component) : component.operations.flatMap(parameterOrderOf);
});

/** WSDL 2.0 names operations and faults by QName. A rename changes the local part, so that is the span. */
function refsIn(holder: PortType | Binding): MemberUse[] {
  const portType = holder.kind === "binding" ? portTypeOf(holder) : holder;
  const known = portType && isWhollyKnown(portType);
  const [operations, faults] = portType ? [allOperationsOf(portType), allFaultsOf(portType)] : [];
  const found: MemberUse[] = [];
  walk(holder.node, (node) => {
    if (node.namespace !== holder.node.namespace || node.localName === "documentation") return false;
    const [kind, members] =
      node.localName === "operation" ? (["operation", operations] as const) : (["fault", faults] as const);
    for (const use of uses(kind, node, "ref", members)) found.push(known ? use : { ...use, candidates: undefined });
    return true;
  });
  return found;
}

export function parameterOrderOf({ node, input, output }: Operation): MemberUse[] {
  if (!attributeOf(node, "parameterOrder")) return [];
  const messages = [input, output].flatMap((side) => (side ? [messageUsed(side.message)] : []));
  const parts = messages.includes(undefined) ? undefined : messages.flatMap((message) => message?.parts ?? []);
  return uses("part", node, "parameterOrder", parts);
}

function usesInBinding(binding: Binding): MemberUse[] {
  const portType = portTypeOf(binding);
  return binding.operations.flatMap((written) => {
    const operation = portType && operationBoundBy(written, portType);
    const side = (kind: "input" | "output"): MemberUse[] => {
      const [bound, abstract] = [written[kind], operation?.[kind]];
      if (!bound) return [];
      return [...uses(kind, bound.node, "name", abstract && [abstract]), ...partUsesOf(bound, abstract)];
    };
    return [
      ...namesIn(written.node, "name").map((name): MemberUse => ({
        kind: "operation",
        ...name,
        target: operation,
        candidates: portType?.operations,
      })),
      ...side("input"),
      ...side("output"),
      ...written.faults.flatMap(({ node, bodyNode }) => [
        ...uses("fault", node, "name", operation?.faults),
        ...uses("fault", bodyNode, "name", operation?.faults),
      ]),
    ];
  });
}

/** The parts that a binding's input or output names: in its body, its headers and its attachments. */
export function partUsesOf(bound: BindingMessage, abstract: OperationMessage | undefined): MemberUse[] {
  const parts = messageUsed(abstract?.message)?.parts;
  const inHeader = ({ node, message, headerFaults }: BindingHeader): MemberUse[] => [
    ...uses("part", node, "part", messageUsed(message)?.parts),
    ...headerFaults.flatMap(inHeader),
  ];
  return [
    ...uses("part", bound.bodyNode, "parts", parts),
    ...bound.headers.flatMap(inHeader),
    ...bound.mimeContents.flatMap(({ node }) => uses("part", node, "part", parts)),
  ];
}

function uses(
  kind: MemberKind,
  node: XmlElement | undefined,
  attributeName: string,
  candidates: readonly Member[] | undefined,
): MemberUse[] {
  return namesIn(node, attributeName).map(({ name, span }) => {
    return { kind, name, span, target: candidates?.find((member) => member.name === name), candidates };
  });
}

function namesIn(node: XmlElement | undefined, attributeName: string): { name: string; span: Span }[] {
  const attribute = node && attributeOf(node, attributeName);
  if (!attribute) return [];
  if (attributeName === "parts" || attributeName === "parameterOrder") {
    return tokenSpans(attribute).map(({ token, span }) => ({ name: token, span }));
  }
  const written = attribute.value.trim();
  const name = attributeName === "ref" ? splitName(written).localName : written;
  const start = attribute.value.lastIndexOf(name);
  return [{ name, span: valuePartSpan(attribute, start, start + name.length) }];
}
