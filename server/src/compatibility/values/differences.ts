// How the values of an element or an attribute have changed: its type's facets, and its fixed or default value.
import { listOf, quoted } from "../../base/wording";
import type { ValueDraft } from "../../xml/draft";
import { nameKey } from "../../xml/names";
import type { XmlElement } from "../../xml/tree";
import { enumerationKey } from "../../xsd/datatypes/compare";
import { knownDatatype } from "../../xsd/datatypes/builtins";
import { BOUND_FACETS, type Datatype, type Value } from "../../xsd/datatypes/datatype";
import { qnameOf, tryValue, valueKey } from "../../xsd/datatypes/values";
import { baseOf } from "../../xsd/derivation";
import type { TypeDefinition, ValueConstraint } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import { compareValueAssertions } from "../assertions";
import { labelOf } from "../labels";
import { type Both, both, type Difference, type Example, type Gap, otherThan, type Side, SIDES } from "../model";
import type { Namespaces } from "../namespaces";
import { accepts, type Excess, excessOf, signatureOf } from "./excess";
import { MOST_TEXT_STATES } from "./texts";

/** An element with simple content, or an attribute. */
export interface Holder {
  readonly node: XmlElement | undefined;
  readonly type: TypeDefinition;
  readonly datatype: Datatype;
  readonly constraint: ValueConstraint | undefined;
}

/** Puts a value in its element. */
export type Placing = (side: Side, value: ValueDraft) => Example;

export class ValueComparer {
  private readonly known = new Map<string, Excess>();

  constructor(private readonly namespaces: Namespaces) {}

  /** An element that is empty takes its default, where an attribute that is empty does not. */
  compare(holders: Both<Holder>, placing: Placing, isElement: boolean): Difference[] {
    const given = both((side) => givenValueOf(holders[side]));
    const fixed = both((side) => (holders[side].constraint?.kind === "fixed" ? given[side] : undefined));
    const nodes = both((side) => holders[side].node);
    if (fixed.old || fixed.new) {
      if (fixed.old && fixed.new && this.keyOf("old", fixed.old) === this.keyOf("new", fixed.new)) return [];
      const only = this.gaps(
        both((side) => pinned(holders[side].datatype, fixed[side])),
        placing,
      );
      const [from, to] = SIDES.map((side) => (fixed[side] ? quoted(fixed[side].text) : "none"));
      const subject = labelOf(nodes.new);
      const message = `The fixed value of ${subject} changes from ${from} to ${to}.`;
      return only.old || only.new ? [{ code: "fixed-value-changed", subject, detail: to, message, nodes, only }] : [];
    }
    const datatypes = both((side) => holders[side].datatype);
    const differences = [...this.compareTypes(holders, placing), ...compareValueAssertions(datatypes, nodes)];
    const keys = both((side) => given[side] && this.keyOf(side, given[side]));
    if (keys.old === keys.new || given.old?.text === given.new?.text) return differences;
    const [from, to] = SIDES.map((side) => (given[side] ? quoted(given[side].text) : "none"));
    const only = both((side): Gap | undefined => {
      const other = otherThan(side);
      if (isElement && !given[other] && !accepts(holders[other].datatype, ""))
        return { example: () => placing(side, ""), tolerable: true };
      if (isElement && !given[side] && !accepts(holders[side].datatype, "")) return undefined;
      return { doubt: "A message that leaves the value out is still valid, and may mean something else." };
    });
    const subject = labelOf(nodes.new);
    const taker = SIDES.find((side) => only[side]?.example);
    const consequence = taker ? `, so only ${taker.toUpperCase()} takes it empty` : "";
    const message = `The default of ${subject} changes from ${from} to ${to}${consequence}.`;
    return [...differences, { code: "default-changed", subject, detail: to, message, nodes, only }];
  }

  private compareTypes(holders: Both<Holder>, placing: Placing): Difference[] {
    const datatypes = both((side) => holders[side].datatype);
    if (signatureOf(datatypes.old) === signatureOf(datatypes.new)) return [];
    const nodes = originOf(holders);
    const subject = labelOf(nodes.new);
    if (!datatypes.old.facets.enumeration || !datatypes.new.facets.enumeration) {
      return this.valuesChanged(datatypes, nodes, placing);
    }
    const listed = SIDES.flatMap((side): Difference[] => {
      const extra = this.valuesOnlyIn(side, datatypes);
      const [first] = extra;
      if (!first) return [];
      const texts = extra.map(({ text }) => quoted(text, 60));
      const gap = { example: () => placing(side, qnameOf(first) ?? first.text), tolerable: true };
      const values = `the value${extra.length > 1 ? "s" : ""} ${listOf(texts, "and")}`;
      const code = side === "old" ? "enumeration-value-removed" : "enumeration-value-added";
      const message = `${subject} ${side === "old" ? "loses" : "gains"} ${values}.`;
      return [{ code, subject, detail: texts.join(), message, nodes, only: { [side]: gap } }];
    });
    const isQName = datatypes.old.primitive === "QName";
    return listed.length > 0 || isQName ? listed : this.valuesChanged(datatypes, nodes, placing);
  }

  private valuesChanged(datatypes: Both<Datatype>, nodes: Difference["nodes"], placing: Placing): Difference[] {
    const only = this.gaps(datatypes, placing);
    if (!only.old && !only.new) return [];
    const [subject, detail] = [labelOf(nodes.new), describeChange(datatypes)];
    const how = !only.old ? "more" : !only.new ? "fewer" : "other";
    return [
      { code: "values-changed", subject, detail, message: `${subject} takes ${how} values: ${detail}.`, nodes, only },
    ];
  }

  private valuesOnlyIn(side: Side, datatypes: Both<Datatype>): Value[] {
    const other = otherThan(side);
    const valuesOf = (which: Side): Value[] => [...(datatypes[which].facets.enumeration?.values() ?? [])];
    const names = new Set(valuesOf(other).map((value) => this.keyOf(other, value)));
    return valuesOf(side).filter((value) =>
      qnameOf(value)
        ? !names.has(this.keyOf(side, value))
        : accepts(datatypes[side], value.text) && !accepts(datatypes[other], value.text),
    );
  }

  private keyOf(side: Side, value: Value): string {
    const name = qnameOf(value);
    return name ? nameKey(side === "old" ? this.namespaces.nameOn("new", name) : name) : valueKey(value);
  }

  private gaps(datatypes: Both<Datatype>, placing: Placing): Both<Gap | undefined> {
    return both((side) => {
      const [sender, receiver] = [datatypes[side], datatypes[otherThan(side)]];
      const key = `${signatureOf(sender)}>${signatureOf(receiver)}`;
      const excess = this.known.get(key) ?? excessOf(sender, receiver);
      this.known.set(key, excess);
      if (excess.kind === "value") return { example: () => placing(side, excess.value), tolerable: excess.spaced };
      if (excess.kind === "none") return undefined;
      if (excess.kind === "long") return {};
      if (excess.isPastLimit)
        return { doubt: `The patterns take more than the limit of ${MOST_TEXT_STATES} states to compare.` };
      return { doubt: "No value was found that the other side refuses, and no proof that it takes them all." };
    });
  }
}

function givenValueOf({ constraint, datatype }: Holder): Value | undefined {
  return constraint && tryValue(datatype, constraint.attribute.value, constraint.attribute.owner.scope);
}

function pinned(datatype: Datatype, value: Value | undefined): Datatype {
  if (!value) return datatype;
  return {
    ...datatype,
    facets: { ...datatype.facets, enumeration: new Map([[enumerationKey(datatype, value), value]]) },
  };
}

/** Where the change is written: in the farthest named base that shows it, or else in the declaration. */
function originOf(holders: Both<Holder>): Both<XmlElement | undefined> {
  const change = describeChange(both((side) => holders[side].datatype));
  let nodes = both((side) => holders[side].node);
  let types: Both<TypeDefinition | undefined> = both((side) => holders[side].type);
  while (types.old?.node && types.new?.node && types.old.name?.localName === types.new.name?.localName) {
    const [old, now] = [datatypeOf(types.old), datatypeOf(types.new)];
    if (!old || !now || describeChange({ old, new: now }) !== change) break;
    nodes = { old: types.old.node, new: types.new.node };
    types = { old: baseOf(types.old), new: baseOf(types.new) };
  }
  return nodes;
}

const COUNTS = [
  "length",
  "minLength",
  "maxLength",
  "totalDigits",
  "fractionDigits",
  "whiteSpace",
  "explicitTimezone",
] as const;

function describeChange(datatypes: Both<Datatype>): string {
  const [old, now] = [traitsOf(datatypes.old), traitsOf(datatypes.new)];
  const changes = [...new Set([...old.keys(), ...now.keys()])].flatMap((name) => {
    const [from, to] = [old.get(name), now.get(name)];
    if (from === to) return [];
    const [was, is] = [from, to].map((text = "") => (text.length > 120 ? `${text.slice(0, 119)}…` : text));
    return from === undefined
      ? `${name} ${is} is new`
      : to === undefined
        ? `${name} ${was} is gone`
        : `${name} ${was} becomes ${is}`;
  });
  return changes.join("; ");
}

/** What the schema says of a type, without what comes with its built-in base. */
function traitsOf(datatype: Datatype): Map<string, string> {
  const { facets, builtin, variety, item, members } = datatype;
  const inner = (item ? [item] : members).map((part) => [...traitsOf(part)].flat().slice(1).join(" "));
  const isMade = builtin === "anySimpleType" && variety !== "atomic";
  const traits = new Map([["the type", isMade ? `${variety} of (${inner.join(", ")})` : `xs:${builtin}`]]);
  const inherent = knownDatatype(builtin).facets;
  for (const name of COUNTS) {
    if (facets[name] !== inherent[name] && !(isMade && name === "whiteSpace")) traits.set(name, String(facets[name]));
  }
  for (const name of BOUND_FACETS)
    if (facets[name] && facets[name] !== inherent[name]) traits.set(name, facets[name].text);
  const patterns = facets.patterns.map((group) => quoted(group.map(({ source }) => source).join("|"), 10_000));
  if (patterns.length > 0) traits.set("pattern", patterns.join(" and "));
  const values = [...(facets.enumeration?.values() ?? [])].map(({ text }) => quoted(text));
  if (values.length > 0) traits.set("the enumeration of", listOf(values, "and", 4));
  return traits;
}
