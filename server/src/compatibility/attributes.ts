// How the attributes of two types differ.
import type { ValueDraft } from "../xml/draft";
import { qname } from "../xml/names";
import { type AttributeUse, attributesOf } from "../xsd/attributes";
import { sampleValue } from "../xsd/datatypes/sample";
import { typeOf } from "../xsd/derivation";
import { describeWildcard } from "../xsd/describe";
import type { TypeDefinition, Wildcard } from "../xsd/model";
import { datatypeOf } from "../xsd/simple-types";
import { allowsName, allowsNamespace } from "../xsd/wildcards";
import { namespacesToTry, wildNamespaceOn } from "./children/alphabet";
import type { Context } from "./context";
import { labelOf, notCompared, sourceTextOf, UNRESOLVED } from "./labels";
import { type Both, both, type Difference, type Gap, otherThan, type Side, SIDES } from "./model";
import type { Holder } from "./values/differences";

export function compareAttributes(types: Both<TypeDefinition>, context: Context): Difference[] {
  const all = both((side) => attributesOf(types[side]));
  const uses = both((side) => [...all[side].uses.values()]);
  const matched = context.namespaces.match(uses);
  const differences = [...matched].flatMap(([old, now]) => compareUses({ old, new: now }, context));
  if (all.old.complete !== all.new.complete)
    return [
      ...differences,
      notCompared(
        both((side) => types[side].node),
        UNRESOLVED,
      ),
    ];
  const paired = new Set([...matched].flat());
  for (const side of SIDES) {
    for (const use of uses[side]) if (!paired.has(use)) differences.push(lone(side, use, types, context));
  }
  return [...differences, ...compareWildcards(types, context)];
}

function compareUses(uses: Both<AttributeUse>, context: Context): Difference[] {
  const nodes = both((side) => uses[side].written.node);
  const needs = uses.old.name.localName;
  const differences: Difference[] = [];
  const [from, to] = [uses.old.name.namespace, uses.new.name.namespace];
  if (from !== to)
    differences.push({ ...context.namespaces.move(from, to, nodes), only: both((side) => present(uses[side])), needs });
  if (uses.old.required !== uses.new.required) {
    const side = uses.old.required ? "new" : "old";
    const subject = labelOf(nodes.new);
    const detail = uses.new.required ? "required" : "optional";
    const only = { [side]: { example: () => ({ attribute: { name: uses[side].name, value: undefined } }) } };
    differences.push({
      code: "attribute-use-changed",
      subject,
      detail,
      message: `${subject} is now ${detail}.`,
      nodes,
      only,
    });
  }
  const [old, now] = SIDES.map((side) => holderOf(uses[side]));
  if (!old || !now) {
    const isAlike = !old && !now && sourceTextOf(nodes.old) === sourceTextOf(nodes.new);
    return isAlike ? differences : [...differences, notCompared(nodes, UNRESOLVED)];
  }
  const ofValues = context.values.compare(
    { old, new: now },
    (side, value) => ({ attribute: { name: uses[side].name, value } }),
    false,
  );
  return [...differences, ...ofValues.map((one) => (one.code === "default-changed" ? one : { ...one, needs }))];
}

function holderOf({ declaration, written, value }: AttributeUse): Holder | undefined {
  const type = typeOf(declaration);
  const datatype = type && datatypeOf(type);
  return datatype && { node: written.value ? written.node : declaration.node, type, datatype, constraint: value };
}

function present(use: AttributeUse): Gap {
  const valueOf = (): ValueDraft => {
    const holder = holderOf(use);
    return use.value?.attribute.value ?? (holder && sampleValue(holder.datatype, { name: use.name.localName })) ?? "";
  };
  return { example: () => ({ attribute: { name: use.name, value: valueOf() } }) };
}

/** An attribute that only `side` declares. */
function lone(
  side: Side,
  use: AttributeUse,
  types: Both<TypeDefinition>,
  { namespaces, versions }: Context,
): Difference {
  const other = otherThan(side);
  const name = use.name.namespace === "" ? use.name : namespaces.nameOn(other, use.name);
  const { wildcard } = attributesOf(types[other]);
  const isDeclared = wildcard?.process !== "skip" && versions[other].symbols.lookup("attribute", name) !== undefined;
  const isTaken = wildcard && allowsName(wildcard, name) && (wildcard.process !== "strict" || isDeclared);
  const doubt = `A wildcard of ${other.toUpperCase()} allows any value under this name, and the declaration may not.`;
  const holder = holderOf(use);
  const isFree =
    holder?.type.kind === "builtInType" && holder.datatype.builtin === "string" && use.value?.kind !== "fixed";
  const lacking = use.required ? { example: () => ({}) } : isTaken && !isDeclared && !isFree ? { doubt } : undefined;
  const { node } = use.written;
  const what = `the ${use.required ? "required " : ""}attribute "${name.localName}"`;
  return {
    code: side === "old" ? "attribute-removed" : "attribute-added",
    subject: labelOf(node),
    message: `${labelOf(node.parent)} ${side === "old" ? "loses" : "gains"} ${what}.`,
    nodes: both((which) => (which === side ? node : types[which].node)),
    only: { [side]: isTaken ? undefined : { ...present(use), tolerable: true }, [other]: lacking },
    needs: side === "old" ? name.localName : undefined,
  };
}

function compareWildcards(types: Both<TypeDefinition>, { namespaces }: Context): Difference[] {
  const wildcards = both((side) => attributesOf(types[side]).wildcard);
  const tried = namespacesToTry(
    both((side) => (wildcards[side] ? [wildcards[side]] : [])),
    namespaces,
  );
  const allows = (side: Side, namespace: string): boolean =>
    wildcards[side] !== undefined && allowsNamespace(wildcards[side], wildNamespaceOn(side, namespace, namespaces));
  const isStrict = (side: Side): boolean => wildcards[side]?.process === "strict";
  const only = both((side): Gap | undefined => {
    const other = otherThan(side);
    const namespace = tried.find(
      (one) => allows(side, one) && (!allows(other, one) || (isStrict(other) && !isStrict(side))),
    );
    if (namespace === undefined) {
      const isChecked = wildcards[side]?.process === "skip" && wildcards[other]?.process === "lax";
      return isChecked
        ? { doubt: "Attributes that have a global declaration are checked on one side only." }
        : undefined;
    }
    if (isStrict(side)) return { doubt: "It matters only for attributes that have a global declaration." };
    const name = qname(wildNamespaceOn(side, namespace, namespaces), "any");
    return { example: () => ({ attribute: { name, value: "text" } }), tolerable: true };
  });
  if (!only.old && !only.new) return [];
  const describe = (wildcard: Wildcard | undefined): string =>
    wildcard ? `${describeWildcard(wildcard, "attribute")} (${wildcard.process})` : "no undeclared attributes";
  const nodes = both((side) => wildcards[side]?.node ?? types[side].node);
  const [subject, detail] = [labelOf(wildcards.new ? nodes.new : nodes.old), describe(wildcards.new)];
  const message = `${subject} took ${describe(wildcards.old)}, and now takes ${detail}.`;
  return [{ code: "wildcard-changed", subject, detail, message, nodes, only }];
}
