// How two complex types differ in their attributes and children. Their text is compared with its element.
import { arrayShapeOf, bracketsOf } from "../soap/arrays";
import { qname } from "../xml/names";
import { contentOf } from "../xsd/content";
import type { TypeDefinition } from "../xsd/model";
import { compareAttributes } from "./attributes";
import { compareChildren } from "./children/differences";
import type { Context } from "./context";
import { labelOf } from "./labels";
import { type Both, both, type Outcome, SIDES, type Slot } from "./model";

export function compareTypes(types: Both<TypeDefinition>, context: Context): Outcome {
  const outcome: Outcome = { differences: [], next: [] };
  if (context.isEncoded && SIDES.some((side) => arrayShapeOf(types[side]))) return compareArrays(types);
  outcome.differences.push(...compareAttributes(types, context));
  if (SIDES.every((side) => contentOf(types[side])?.kind !== "simple")) compareChildren(types, context, outcome);
  return outcome;
}

/** In SOAP encoding an array is its items' type and its dimensions (SOAP 1.1 §5.4.2). */
function compareArrays(types: Both<TypeDefinition>): Outcome {
  const shapes = both((side) => arrayShapeOf(types[side]));
  const items = both((side): Slot => ({ name: qname("", "item"), type: shapes[side]?.item }));
  const [from, to] = SIDES.map((side) => (shapes[side] ? `an array ${bracketsOf(shapes[side].ranks)}` : "no array"));
  if (from === to) {
    const nodes = both((side) => types[side].node);
    const subject = { kind: "elements", slots: both((side) => ({ ...items[side], node: nodes[side] })) } as const;
    return { differences: [], next: [{ subject, way: (side) => ({ children: [items[side]], at: 0 }) }] };
  }
  const nodes = both((side) => types[side].node);
  const subject = labelOf(nodes.new ?? nodes.old);
  const only = both((side) => ({ example: () => (shapes[side] ? { children: [items[side]] } : {}) }));
  const message = `${subject} was ${from}, and is now ${to}.`;
  return { differences: [{ code: "content-changed", subject, detail: to, message, nodes, only }], next: [] };
}
