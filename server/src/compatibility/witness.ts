// Grows the smallest element that leads to a difference and shows it. The sampler fills in all around it.
import { arrayShapeOf } from "../soap/arrays";
import { arrayAttributes, XSI_NIL, XSI_TYPE } from "../soap/samples/encoded";
import { Growth } from "../soap/samples/growth";
import { mendIdentities } from "../soap/samples/identities";
import { type SampleElement, sampleElement } from "../soap/samples/nodes";
import type { Plan } from "../soap/samples/plan";
import { addAttributes, fillSample } from "../soap/samples/sampler";
import { Values } from "../soap/samples/values";
import type { SoapVersion } from "../wsdl/model";
import { type QName, qname, sameName } from "../xml/names";
import type { Context } from "./context";
import type { Route } from "./graph";
import type { Example, Side, Slot } from "./model";

/** Undefined where no example is known, or it would be too large. */
export function growWitness<Root>(
  route: Route<Root>,
  top: Slot,
  side: Side,
  context: Context,
  encoding: SoapVersion | undefined,
): SampleElement | undefined {
  // An element's type, and then what that type holds, are two steps of the route.
  const examples: Example[] = [{}];
  for (const { way } of [...route.steps(), { way: route.site.difference.only[side]?.example }]) {
    const example = way?.(side);
    if (!example) return undefined;
    const last = examples.at(-1) as Example;
    if (last.at === undefined) examples.splice(-1, 1, { ...last, ...example });
    else examples.push(example);
  }
  const plan = planFor(side, context, encoding);
  const root = growElement(top, examples[0] ?? {}, undefined, 0, plan);
  let holder = root;
  for (const [index, { children, at }] of examples.entries()) {
    const parent = holder.inner;
    const counts = new Map<string, number>();
    for (const [position, slot] of (children ?? []).entries()) {
      const ordinal = counts.get(slot.name.localName) ?? 0;
      counts.set(slot.name.localName, ordinal + 1);
      const next = position === at ? examples[index + 1] : undefined;
      const child = growElement(slot, next ?? slot.example, parent, ordinal, plan);
      if (next) holder = child;
    }
  }
  mendIdentities(root.node);
  return root.node;
}

/** The least that an element requires. */
export function growSlot(slot: Slot, side: Side, context: Context, encoding: SoapVersion | undefined): SampleElement {
  const { node } = growElement(slot, undefined, undefined, 0, planFor(side, context, encoding));
  mendIdentities(node);
  return node;
}

function planFor(side: Side, { versions, costs }: Context, encoding: SoapVersion | undefined): Plan {
  const size = { extent: "required", depth: 0, level: 1, budget: 0 } as const;
  const { symbols } = versions[side];
  return { ...size, symbols, costs: costs[side], values: new Values(), encoding, needs: () => false, repeats: () => 1 };
}

interface Grown {
  readonly node: SampleElement;
  /** What gets the children: in an array of arrays, the innermost. */
  readonly inner: SampleElement;
}

function growElement(
  slot: Slot,
  example: Example | undefined,
  parent: SampleElement | undefined,
  ordinal: number,
  plan: Plan,
): Grown {
  const type = example?.type ?? slot.type;
  const { declaration } = slot;
  const node = sampleElement(slot.name, { parent, declaration, type, ordinal, level: 1 });
  // With nothing to spend, the sampler makes nil whatever it can. That suits all but the way to the difference.
  const budget = example && type && declaration?.nillable ? plan.costs.of(type) : 0;
  if (type && example?.children && !plan.encoding) addAttributes(node, type, new Growth(plan));
  else fillSample(node, { ...plan, budget });
  if (!example) return { node, inner: node };
  const set = (name: QName, value: SampleElement["attributes"][number]["value"] | undefined): void => {
    node.attributes = node.attributes.filter((attribute) => !sameName(attribute.name, name));
    if (value !== undefined) node.attributes.push({ name, value });
  };
  if (type?.name && type !== slot.type) set(XSI_TYPE, type.name);
  if (example.children || example.nil) node.children = [];
  if (example.children || example.nil || example.text !== undefined) set(XSI_NIL, example.nil ? "true" : undefined);
  if (example.attribute) set(example.attribute.name, example.attribute.value);
  if (example.text !== undefined) {
    node.children = node.children.filter(({ kind }) => kind === "element");
    if (example.text !== "") node.children.unshift({ kind: "text", value: example.text });
  }
  const shape = plan.encoding && type && example.children && arrayShapeOf(type);
  if (!shape || !plan.encoding) return { node, inner: node };
  let inner = node;
  for (const level of shape.ranks.keys()) {
    if (level > 0) inner = sampleElement(qname("", "item"), { parent: inner });
    inner.attributes = arrayAttributes({ ...shape, ranks: shape.ranks.slice(level) }, 1, plan.encoding);
  }
  return { node, inner };
}
