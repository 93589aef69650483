import type { Binding } from "../../wsdl/model";
import { type Pairing, pairingsOf, portTypeOf } from "../../wsdl/operations";
import type { ElementDraft } from "../../xml/draft";
import { valueSpan } from "../../xml/spans";
import { attributeOf } from "../../xml/tree";
import type { Action } from "./action";
import {
  boundFaultDraft,
  boundMessageDraft,
  boundOperationDraft,
  type Manner,
  mannerOf,
  shapeOf,
  sidesOf,
} from "./binding-drafts";
import { Change } from "./change";

/** Adds what a WSDL 1.1 binding lacks of its port type, and removes what the port type does not have. */
export function alignBinding(binding: Binding): Action[] {
  const portType = portTypeOf(binding);
  if (!portType || binding.wsdl.version !== "1.1") return [];
  const change = new Change();
  const manner = mannerOf(binding);
  const pairings = pairingsOf(binding);
  const paired = new Set(pairings.flatMap(({ operation, written }) => [operation, written]));
  for (const written of binding.operations) if (!paired.has(written)) change.remove(written.node);
  for (const pairing of pairings) alignOperation(pairing, manner, change);
  const unbound = portType.operations.filter((operation) => !paired.has(operation));
  change.append(binding.node, ...unbound.map((operation) => boundOperationDraft(shapeOf(operation), manner)));
  return [{ title: `Bring the binding in line with "${portType.name.localName}"`, change }];
}

function alignOperation({ binding, operation, written }: Pairing, manner: Manner, change: Change): void {
  const { node } = written;
  const sides = sidesOf(operation.pattern);
  for (const side of ["input", "output"] as const) {
    const [abstract, bound] = [operation[side], written[side]];
    const name = bound && attributeOf(bound.node, "name");
    if (bound && !abstract) change.remove(bound.node);
    else if (name && abstract && bound.name !== abstract.name) change.replace(valueSpan(name), abstract.name);
  }
  const declared = operation.faults.map((fault) => fault.name);
  for (const fault of written.faults) if (!declared.includes(fault.name ?? "")) change.remove(fault.node);

  // Each new message goes before the first that is written and should follow it.
  const byIndex = new Map<number, ElementDraft[]>();
  const add = (index: number, draft: ElementDraft): void =>
    void byIndex.set(index, [...(byIndex.get(index) ?? []), draft]);
  sides.forEach((side, order) => {
    if (written[side]) return;
    const follower = sides.slice(order + 1).map((later) => written[later])[0] ?? written.faults[0];
    add(follower ? node.children.indexOf(follower.node) : node.children.length, boundMessageDraft(side, manner));
  });
  for (const name of binding.protocol === "soap" ? declared : []) {
    if (!written.faults.some((fault) => fault.name === name)) add(node.children.length, boundFaultDraft(name, manner));
  }
  for (const [index, drafts] of byIndex) change.insert(node, index, ...drafts);
}
