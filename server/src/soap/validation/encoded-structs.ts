import { nearestName } from "../../base/nearest";
import { sameName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { isNamed, UNBOUND, type XmlElement } from "../../xml/tree";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { type ContentModel, contentModelOf, type Missing } from "../../xsd/content-model/model";
import { leavesOf } from "../../xsd/content-model/tree";
import type { ElementDeclaration, TypeDefinition } from "../../xsd/model";
import { problemOf } from "../../xsd/validation/mismatches";
import { pointerOf } from "../references";
import { soapProblem } from "../rules";
import type { EncodedGraph } from "./encoded";

/** The members of a struct are known by their local names, in any order (SOAP 1.1 §5.4.1). So are the parts of a message. */
export function checkMembers(
  graph: EncodedGraph,
  parent: XmlElement,
  children: readonly XmlElement[],
  type: TypeDefinition,
  role: "body" | "wrapper" | "struct",
): void {
  const model = contentModelOf(type);
  const members = model?.elements ?? [];
  const isOpen = model !== undefined && leavesOf(model.root).some(({ term }) => term.kind === "wildcard");
  const isResponse = graph.message.direction === "response";
  // Delphi writes a value beside the reference to it, and not at the end of the body.
  const hasPointer = children.some((child) => pointerOf(child));
  const isIndependent = (child: XmlElement): boolean =>
    graph.isTarget(child) &&
    hasPointer &&
    !members.some(
      ({ name }) => name.localName === child.localName && (child.namespace === "" || sameName(name, child)),
    );
  const given = children.filter((child) => !isNamed(child, NS.rpc, "result") && !isIndependent(child));
  const present = new Set<ElementDeclaration>();
  for (const element of given) {
    const named = members.find(({ name }) => name.localName === element.localName);
    // SOAP 1.1 §7.1: the return value comes first, under any name.
    const member = named ?? (role === "wrapper" && isResponse && element === given[0] ? members[0] : undefined);
    if (member) {
      if (role === "body" && !sameName(member.name, element) && element.namespace !== UNBOUND) {
        graph.problems.push(problemOf({ kind: "wrong-namespace", element, meant: member }));
      } else if (role !== "struct" && present.has(member)) {
        graph.problems.push(problemOf({ kind: "too-many", element, expected: [] }));
      }
      present.add(member);
      graph.expect(element, member);
    } else if (isOpen) graph.expect(element, ANY_TYPE);
    else {
      const near = nearestName(
        element.localName,
        members.map(({ name }) => name.localName),
      );
      const meant = members.find(({ name }) => name.localName === near);
      if (meant) present.add(meant);
      const expected = model?.expected(model.start) ?? [];
      graph.problems.push(
        problemOf(meant ? { kind: "misspelt", element, meant } : { kind: "unexpected", element, expected }),
      );
    }
  }
  const isReplaced = role === "body" && given.length > 0 && present.size === 0;
  if (!model || isReplaced || graph.options.skipValue?.(parent, parent.text, undefined)) return;
  // SOAP 1.1 §5.5: an accessor that is left out stands for a null or a default. A call needs its parameters, though.
  const isCall = role === "body" || (role === "wrapper" && !isResponse);
  const missing = missingFrom(model, present, isCall);
  if (missing.length === 0) return;
  const problem = problemOf({ kind: "missing", parent, before: undefined, missing });
  graph.problems.push(isCall ? problem : soapProblem("irregular-encoding", problem.span, problem.message));
}

function missingFrom(model: ContentModel, present: ReadonlySet<ElementDeclaration>, nillableToo: boolean): Missing[] {
  if (model.canEnd(model.start)) return [];

  return model.missing(model.start).filter(({ particle, options }) => {
    // Which members a choice's other branches have is not known here, so any choice counts as made.
    if (particle.term.kind === "choice") return false;
    return options.every((leaf) => leaf.kind === "element" && !present.has(leaf) && (nillableToo || !leaf.nillable));
  });
}
