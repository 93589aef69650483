// Names that are local to a WSDL component: parts, operations and faults.

import { CompletionItemKind } from "vscode-languageserver";
import type { Declaration, Module } from "../../symbols/model";
import { type Member, type MemberUse, memberUsesOf } from "../../wsdl/members";
import type { Part } from "../../wsdl/model";
import { messageUsed, operationsOf } from "../../wsdl/operations";
import { qname } from "../../xml/names";
import { valueOf, type XmlAttribute } from "../../xml/tree";
import { tokensOf } from "../../xml/white-space";
import { Prefixes } from "../edits/prefixes";
import { documentationFor, proseOf } from "./documentation";
import { lineageOf } from "./extensions";
import type { Candidate } from "./suggestions";

/** The operations, faults and parts that a binding or a port type may name in an attribute. */
export function memberCandidates(attribute: XmlAttribute, module: Module): Candidate[] {
  const { owner, name } = attribute;
  const [, top] = lineageOf(owner);
  const declaration = module.declarations.find(({ node }) => node === top);
  if (!declaration) return [];
  const isList = name === "parts" || name === "parameterOrder";
  const members = isList ? unlistedParts(attribute, declaration) : unbound(attribute, memberUsesOf(declaration));
  return members.map((member) => ({
    name: member.name,
    suggest: () => {
      const prefixes = new Prefixes(owner);
      // WSDL 2.0 names operations and faults by QName.
      const namespace = valueOf(lineageOf(member.node)[0] ?? member.node, "targetNamespace") ?? "";
      const label = name === "ref" ? prefixes.write(qname(namespace, member.name)) : member.name;
      const isOperation = "kind" in member && member.kind === "operation";
      const kind = isOperation ? CompletionItemKind.Method : CompletionItemKind.Field;
      const documentation = "kind" in member ? documentationFor(member) : () => proseOf(member.node);
      return label ? { label, kind, edits: prefixes.edits, documentation } : undefined;
    },
  }));
}

/** Without the operations and faults that a sibling names already. */
function unbound({ owner, valueFrom, valueTo }: XmlAttribute, uses: readonly MemberUse[]): readonly Member[] {
  const own = uses.find(({ span }) => span.anchor === owner && valueFrom <= span.from && span.to <= valueTo);
  if (!own || own.kind === "part") return own?.candidates ?? [];
  const siblings = new Set<object>(
    owner.parent?.children.filter((other) => other !== owner && other.name === owner.name),
  );
  const taken = new Set(uses.filter(({ span }) => siblings.has(span.anchor)).map(({ target }) => target));
  return own.candidates?.filter((member) => !taken.has(member)) ?? [];
}

/** An empty list holds no use of a name, so its message is found from the element. */
function unlistedParts({ owner, value }: XmlAttribute, { definitions }: Declaration): Part[] {
  const component = definitions[0]?.component;
  const ordered = component?.kind === "portType" ? component.operations.find(({ node }) => node === owner) : undefined;
  const bound = (component?.kind === "binding" ? operationsOf(component) : [])
    .flatMap(({ input, output }) => [input, output])
    .find((message) => message?.written?.bodyNode === owner);
  // The last item may be the one that is being typed.
  const listed = tokensOf(value.replace(/\S+$/, ""));
  return [ordered?.input, ordered?.output, bound?.abstract]
    .flatMap((side) => messageUsed(side?.message)?.parts ?? [])
    .filter(({ name }) => !listed.includes(name));
}
