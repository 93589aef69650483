import { CompletionItemKind } from "vscode-languageserver";
import type { Module } from "../../symbols/model";
import { localNameOf } from "../../symbols/reader";
import type { Binding, Message, Operation, OperationMessage, Part, PortType } from "../../wsdl/model";
import { messageUsed, operationsByName, portTypeOf } from "../../wsdl/operations";
import { qname, splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { resolveName } from "../../xml/scopes";
import { valueOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { tokensOf } from "../../xml/white-space";
import { Prefixes } from "../prefix-edits";
import { documentationFor, proseOf } from "./documentation";
import { lineageOf } from "./extensions";
import type { Candidate } from "./suggestions";

type Member = Operation | OperationMessage | Part;

/** The operations, faults and parts that a binding names, and the parts of a `parameterOrder`. */
export function memberCandidates(attribute: XmlAttribute, module: Module): Candidate[] {
  const { owner } = attribute;
  const [, top] = lineageOf(owner);
  const component = module.declarations.find(({ node }) => node === top)?.definitions[0]?.component;
  if (component?.kind !== "binding" && component?.kind !== "portType") return [];
  const portType = component.kind === "binding" ? portTypeOf(component) : component;
  const members =
    component.kind === "binding" ? boundBy(attribute, component, portType) : namedIn(attribute, component);
  // WSDL 2.0 names operations and faults by QName.
  const namespace = attribute.name === "ref" ? portType?.name.namespace : undefined;
  return members.map((member) => ({
    name: member.name,
    suggest: () => {
      const prefixes = new Prefixes(owner);
      const label = namespace === undefined ? member.name : prefixes.write(qname(namespace, member.name), "tns");
      const isOperation = "kind" in member && member.kind === "operation";
      const kind = isOperation ? CompletionItemKind.Method : CompletionItemKind.Field;
      const documentation = "kind" in member ? documentationFor(member) : () => proseOf(member.node);
      return label ? { label, kind, edits: prefixes.edits, documentation } : undefined;
    },
  }));
}

function namedIn({ owner, name, value }: XmlAttribute, portType: PortType): readonly Member[] {
  if (name === "ref") return interfaceFaultsOf(portType);
  const operation = name === "parameterOrder" ? portType.operations.find(({ node }) => node === owner) : undefined;
  return unlisted([operation?.input, operation?.output].flatMap(partsOf), value);
}

function boundBy(attribute: XmlAttribute, binding: Binding, portType: PortType | undefined): readonly Member[] {
  const { owner, name, value } = attribute;
  const [, , bound, direction] = lineageOf(owner);
  if (name === "part" && owner.localName.startsWith("header")) return headerMessageOf(owner, binding)?.parts ?? [];
  if (!portType || !bound) return [];
  if (name === "ref" && owner.localName.endsWith("fault")) return interfaceFaultsOf(portType);
  if (owner === bound)
    return owner.localName === "operation" && /^(?:name|ref)$/.test(name) ? unbound(portType.operations, owner) : [];

  const operations = operationsByName(portType).get(localNameOf(bound)) ?? [];
  const messages = operations.flatMap(({ input, output, faults }) =>
    direction?.localName === "fault" ? faults : ((direction?.localName === "input" ? input : output) ?? []),
  );
  if (name === "parts") return unlisted(messages.flatMap(partsOf), value);
  if (name === "part") return messages.flatMap(partsOf);
  if (name !== "name" || !direction) return [];
  if (owner === direction) return unbound(messages, owner);
  return owner.localName === "fault" ? messages.filter((fault) => fault.name === localNameOf(direction)) : [];
}

/** Without those that a sibling binds already. An overloaded name stays until all of its operations are bound. */
function unbound<Named extends Member>(members: readonly Named[], owner: XmlElement): Named[] {
  const taken = new Map<string, number>();
  for (const sibling of owner.parent?.children ?? []) {
    if (sibling === owner || sibling.localName !== owner.localName) continue;
    const name = localNameOf(sibling) || splitName(valueOf(sibling, "ref") ?? "").localName;
    taken.set(name, (taken.get(name) ?? 0) + 1);
  }
  return members.filter(({ name }) => {
    const count = taken.get(name) ?? 0;
    if (count > 0) taken.set(name, count - 1);
    return count === 0;
  });
}

/** The last item of the list may be the one that is being typed. */
function unlisted(parts: readonly Part[], list: string): Part[] {
  const listed = tokensOf(list.replace(/\S+$/, ""));
  return parts.filter(({ name }) => !listed.includes(name));
}

function partsOf(message: OperationMessage | undefined): readonly Part[] {
  return messageUsed(message?.message)?.parts ?? [];
}

function headerMessageOf(header: XmlElement, { wsdl }: Binding): Message | undefined {
  const name = resolveName(header.scope, valueOf(header, "message") ?? "");
  return name && wsdl.symbols.lookup("message", name);
}

function interfaceFaultsOf({ node }: PortType): OperationMessage[] {
  return node.children
    .filter(({ namespace, localName }) => namespace === NS.wsdl2 && localName === "fault")
    .map((fault) => ({ node: fault, name: localNameOf(fault), message: undefined, action: undefined }));
}
