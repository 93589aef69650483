// How two elements in the same place differ: nil, the types that they may have, their text and their keys.
import { arrayShapeOf } from "../soap/arrays";
import { qname } from "../xml/names";
import type { XmlElement } from "../xml/tree";
import { ANY_TYPE } from "../xsd/built-in-types";
import { type Content, contentOf } from "../xsd/content";
import { contentModelOf } from "../xsd/content-model/model";
import { knownDatatype } from "../xsd/datatypes/builtins";
import { sampleValue } from "../xsd/datatypes/sample";
import { constraintsOf } from "../xsd/derivation";
import { describeType } from "../xsd/describe";
import type { IdentityConstraint, TypeDefinition } from "../xsd/model";
import { compareAlternatives, compareConditions } from "./assertions";
import { FOREIGN_NAMESPACE } from "./children/alphabet";
import { anyChildrenOf } from "./children/differences";
import type { Context } from "./context";
import { doubtOnBothSides, labelOf, notCompared, sourceTextOf, UNRESOLVED } from "./labels";
import { type Both, both, type Difference, type Example, type Gap, otherThan, type Outcome } from "./model";
import { type Side, SIDES, type Slot } from "./model";
import { accepts, excessOf } from "./values/excess";

export function compareElements(slots: Both<Slot>, context: Context): Outcome {
  const outcome: Outcome = { differences: [], next: [] };
  const nodes = both((side) => slots[side].declaration?.node ?? slots[side].node ?? slots[side].type?.node);
  const [old, now] = [slots.old.type, slots.new.type];
  if (!old || !now || !contentOf(old) || !contentOf(now)) {
    const [from, to] = SIDES.map((side) => {
      const { type } = slots[side];
      return type && contentOf(type) ? side : sourceTextOf(nodes[side]) + sourceTextOf(type?.node);
    });
    if (from !== to) outcome.differences.push(notCompared(nodes, UNRESOLVED));
    return outcome;
  }
  const types = { old, new: now };
  // SOAP 1.1 §5.1: in an encoded message any accessor may be null.
  if (!context.isEncoded) outcome.differences.push(...compareNil(slots, nodes));
  outcome.differences.push(...compareConstraints(slots, nodes));
  const alternatives = compareAlternatives(slots, nodes);
  outcome.differences.push(...alternatives.differences);
  for (const pair of alternatives.pairs)
    compareAs(
      pair,
      slots,
      both((side) => pair[side].node ?? nodes[side]),
      context,
      outcome,
    );
  const before = outcome.differences.length;
  const isAbstract = both((side) => types[side].kind === "complexType" && types[side].abstract);
  if (!isAbstract.old && !isAbstract.new) compareAs(types, slots, nodes, context, outcome);
  else if (isAbstract.old !== isAbstract.new) {
    const subject = labelOf(now.node ?? nodes.new);
    outcome.differences.push({
      code: "abstract-changed",
      subject,
      message: `${subject} is ${isAbstract.new ? "now" : "no longer"} abstract.`,
      nodes: both((side) => types[side].node),
      only: { [isAbstract.new ? "old" : "new"]: { example: () => ({}), tolerable: true } },
    });
  }
  if (outcome.differences.length === before) outcome.differences.push(...compareNames(types, nodes, context));
  if (old !== ANY_TYPE && now !== ANY_TYPE) compareSubtypes(types, slots, context, outcome);
  return outcome;
}

type Nodes = Both<XmlElement | undefined>;

function compareNil(slots: Both<Slot>, nodes: Nodes): Difference[] {
  const nillable = both((side) => slots[side].declaration?.nillable && slots[side].declaration.value?.kind !== "fixed");
  if (Boolean(nillable.old) === Boolean(nillable.new)) return [];
  const subject = labelOf(nodes.new);
  const message = `${subject} is ${nillable.new ? "now" : "no longer"} nillable.`;
  const only = { [nillable.new ? "new" : "old"]: { example: () => ({ nil: true }) } };
  return [{ code: "nillable-changed", subject, message, nodes, only }];
}

function compareConstraints(slots: Both<Slot>, nodes: Nodes): Difference[] {
  const constraints = both((side) => (slots[side].declaration ? constraintsOf(slots[side].declaration) : []));
  const meaningOf = ({ kind, selector, fields }: IdentityConstraint): string =>
    [kind, ...[selector, ...fields].map((path) => path?.value.replace(/[\w.-]+:(?!:)|\s/g, ""))].join(" ");
  return SIDES.flatMap((side) => {
    const known = new Set(constraints[otherThan(side)].map(meaningOf));
    return constraints[side]
      .filter((constraint) => !known.has(meaningOf(constraint)))
      .map(({ kind, name, node }): Difference => {
        const doubt = "Whether a message meets it depends on all of its values together.";
        return {
          code: "constraint-changed",
          subject: labelOf(node),
          message: `${labelOf(nodes[side])} ${side === "old" ? "loses" : "gains"} the xs:${kind} "${name.localName}".`,
          nodes: { ...nodes, [side]: node },
          only: { [otherThan(side)]: { doubt } },
        };
      });
  });
}

/** A literal message does not show the name of a declared type. Generated code does, and so does an encoded message. */
function compareNames(types: Both<TypeDefinition>, declared: Nodes, context: Context): Difference[] {
  const [from, to] = [types.old.name, types.new.name];
  if (!from || !to || !types.old.node || !types.new.node) return [];
  const isOnWire = context.isEncoded && !arrayShapeOf(types.old);
  const nodes = both((side) => types[side].node);
  const only = isOnWire ? both(() => ({ example: () => ({}) })) : doubtOnBothSides("Generated code changes with it.");
  if (from.localName === to.localName) {
    const isMoved = isOnWire && from.namespace !== to.namespace;
    return isMoved ? [{ ...context.namespaces.move(from.namespace, to.namespace, nodes), only }] : [];
  }
  const isKept = context.versions.new.symbols.lookup("type", context.namespaces.nameOn("new", from)) !== undefined;
  const subject = isKept ? labelOf(declared.new) : from.localName;
  const message = isKept
    ? `The type of ${subject} changes from "${from.localName}" to "${to.localName}".`
    : `The type "${from.localName}" is now "${to.localName}".`;
  return [{ code: "type-renamed", subject, detail: to.localName, message, nodes: isKept ? declared : nodes, only }];
}

/** What `xsi:type` may name. */
function compareSubtypes(declared: Both<TypeDefinition>, slots: Both<Slot>, context: Context, outcome: Outcome): void {
  const subtypes = both((side) => context.subtypesOf(declared[side], slots[side].declaration));
  if (subtypes.old.length + subtypes.new.length === 0) return;
  const matched = context.namespaces.match(subtypes);
  for (const [old, now] of matched) {
    const types = { old: old.type, new: now.type };
    const nodes = both((side) => types[side].node);
    if (contentOf(types.old) && contentOf(types.new)) compareAs(types, slots, nodes, context, outcome);
    else if (sourceTextOf(nodes.old) !== sourceTextOf(nodes.new))
      outcome.differences.push(notCompared(nodes, UNRESOLVED));
    if (old.name.namespace === now.name.namespace) continue;
    const only = both((side) => ({ example: () => ({ type: types[side] }) }));
    outcome.differences.push({ ...context.namespaces.move(old.name.namespace, now.name.namespace, nodes), only });
  }
  const paired = new Set([...matched].flat());
  for (const side of SIDES) {
    const other = declared[otherThan(side)];
    for (const subtype of subtypes[side]) {
      const { name, type } = subtype;
      if (paired.has(subtype)) continue;
      if (name.localName === other.name?.localName && !(other.kind === "complexType" && other.abstract)) continue;
      outcome.differences.push({
        code: side === "old" ? "subtype-removed" : "subtype-added",
        subject: name.localName,
        message: `xsi:type may ${side === "old" ? "no longer" : "now"} name "${name.localName}".`,
        nodes: both((which) => (which === side ? type.node : other.node)),
        only: { [side]: { example: () => ({ type }), tolerable: true } },
      });
    }
  }
}

/** Compares the elements where they have these types. */
function compareAs(
  types: Both<TypeDefinition>,
  slots: Both<Slot>,
  nodes: Nodes,
  context: Context,
  outcome: Outcome,
): void {
  const [old, now] = SIDES.map((side) => contentOf(types[side])) as [Content, Content];
  const contents = { old, new: now };
  if (old.kind === "simple" && now.kind === "simple") {
    const datatypes = { old: old.datatype, new: now.datatype };
    const holders = both((side) => {
      return {
        node: nodes[side],
        type: types[side],
        datatype: datatypes[side],
        constraint: slots[side].declaration?.value,
      };
    });
    outcome.differences.push(...context.values.compare(holders, (side, text) => ({ type: types[side], text }), true));
  } else {
    const [from, to] = SIDES.map((side) => describeContent(types[side], contents[side]));
    const isAny = types.old === ANY_TYPE || types.new === ANY_TYPE;
    const only = both((side) => (from === to ? undefined : contentGap(side, types, contents, context)));
    const isShared = types.old.name !== undefined && types.old.name.localName === types.new.name?.localName;
    const places = isShared ? both((side) => types[side].node) : nodes;
    if (only.old || only.new) {
      const subject = labelOf(places.new);
      const message = `${subject} held ${from}, and now holds ${to}.`;
      outcome.differences.push({ code: "content-changed", subject, detail: to, message, nodes: places, only });
    }
    if (isAny) return;
  }
  outcome.differences.push(...compareConditions(types));
  if (types.old !== types.new && SIDES.some((side) => types[side].kind === "complexType"))
    outcome.next.push({ subject: { kind: "types", types }, way: (side) => ({ type: types[side] }) });
}

function describeContent(type: TypeDefinition, content: Content): string {
  if (type === ANY_TYPE) return "anything";
  if (content.kind === "simple") return type.kind === "builtInType" ? `an ${describeType(type)}` : "a value";
  return content.kind === "empty" ? "nothing" : content.mixed ? "text and elements" : "only elements";
}

/** For content of two kinds, such as a value and elements. Where both have elements, those are compared apart. */
function contentGap(
  side: Side,
  types: Both<TypeDefinition>,
  contents: Both<Content>,
  context: Context,
): Gap | undefined {
  const [type, own, other] = [types[side], contents[side], contents[otherThan(side)]];
  const gap = (example: Example, tolerable = false): Gap => ({ example: () => ({ ...example, type }), tolerable });
  if (types[otherThan(side)] === ANY_TYPE) return undefined;
  if (type === ANY_TYPE) {
    const name = qname(FOREIGN_NAMESPACE, "any");
    return gap({ children: [{ name, type: undefined }], attribute: { name, value: "text" } });
  }
  const isMixed = (content: Content): boolean => content.kind === "elements" && content.mixed;
  if (own.kind === "simple") {
    const model = contentModelOf(types[otherThan(side)]);
    const isFine = isMixed(other) && model?.canEnd(model.start);
    return isFine ? undefined : gap({ text: sampleValue(own.datatype) ?? "" });
  }
  if (other.kind !== "simple") return isMixed(own) && !isMixed(other) ? gap({ text: "text" }, true) : undefined;
  const children = anyChildrenOf(type, side, context);
  if (children) return gap({ children });
  if (!isMixed(own)) return accepts(other.datatype, "") ? undefined : gap({});
  const excess = excessOf(knownDatatype("string"), other.datatype);
  return excess.kind === "value" ? gap({ text: excess.value }) : undefined;
}
