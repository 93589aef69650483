// How the children of two types differ, and which of them are to be compared in turn.
import { listOf } from "../../base/wording";
import { nameKey } from "../../xml/names";
import type { XmlElement } from "../../xml/tree";
import { contentOf } from "../../xsd/content";
import { contentModelOf } from "../../xsd/content-model/model";
import type { ElementDeclaration, TypeDefinition } from "../../xsd/model";
import type { Context } from "../context";
import { slotOf } from "../globals";
import { labelOf, notCompared, sourceTextOf, UNRESOLVED } from "../labels";
import {
  type Both,
  both,
  type Example,
  type Gap,
  otherThan,
  type Outcome,
  type Side,
  SIDES,
  type Slot,
} from "../model";
import { alikeChildren, needsNoComparing } from "./alike";
import { Alphabet, type Member } from "./alphabet";
import { Children } from "./children";
import { type Gaps, gapsOf } from "./gaps";
import { type Count, countsOf, NEVER, sameShape } from "./shapes";
import { compareProcessing, compareWildcards, pairGlobals } from "./wildcards";
import { wordWith } from "./words";

/** Past these, two models are only told to be written alike or not. */
export const MOST_COMPARED_PARTICLES = 20_000;
export const MOST_COMPARED_LEVELS = 200;

export function compareChildren(types: Both<TypeDefinition>, context: Context, outcome: Outcome): void {
  const alike = alikeChildren(types);
  if (alike) return pairAlike(alike, types, context, outcome);
  const roots = both((side) => contentModelOf(types[side])?.root);
  const isTooLarge = (side: Side): boolean =>
    roots[side]
      ? roots[side].size > MOST_COMPARED_PARTICLES || roots[side].depth > MOST_COMPARED_LEVELS
      : contentOf(types[side])?.kind === "elements";
  const nodes = both((side) => types[side].node);
  if (SIDES.some(isTooLarge)) {
    const why = `Its content model is past the limit of ${MOST_COMPARED_PARTICLES} particles or ${MOST_COMPARED_LEVELS} levels.`;
    const texts = both((side) => context.versions[side].documents.map(({ root }) => sourceTextOf(root)).join());
    if (texts.old !== texts.new) outcome.differences.push(notCompared(nodes, why));
  } else if (roots.old || roots.new) {
    compare(childrenOf(types, context, outcome));
  }
}

function childrenOf(types: Both<TypeDefinition>, context: Context, outcome: Outcome): Children {
  const roots = both((side) => contentModelOf(types[side])?.root);
  return new Children(
    new Alphabet(roots, context.namespaces),
    both((side) => types[side].node),
    context,
    outcome,
  );
}

/** Most types have not changed. Their content models are built only if a witness leads through them. */
function pairAlike(
  pairs: readonly Both<ElementDeclaration>[],
  types: Both<TypeDefinition>,
  context: Context,
  outcome: Outcome,
): void {
  let children: Children | undefined;
  let moved: string | undefined;
  for (const pair of pairs) {
    const way = (side: Side): Example | undefined =>
      (children ??= childrenOf(types, context, outcome)).wayTo(side, nameKey(pair.old.name));
    if (!needsNoComparing(pair))
      outcome.next.push({ subject: { kind: "elements", slots: both((side) => slotOf(pair[side])) }, way });
    const [from, to] = [pair.old.name.namespace, pair.new.name.namespace];
    if (from === to || moved === `${from} ${to}`) continue;
    moved = `${from} ${to}`;
    const move = context.namespaces.move(
      from,
      to,
      both((side) => pair[side].node),
    );
    outcome.differences.push({ ...move, only: both((side) => ({ example: () => way(side) })) });
  }
}

/** Some children that the type allows. Undefined where it allows none. */
export function anyChildrenOf(type: TypeDefinition, side: Side, { namespaces }: Context): Slot[] | undefined {
  const root = contentModelOf(type)?.root;
  if (!root || root.size > MOST_COMPARED_PARTICLES || root.depth > MOST_COMPARED_LEVELS) return undefined;
  const alphabet = new Alphabet(
    both((which) => (which === side ? root : undefined)),
    namespaces,
  );
  const shape = alphabet.shapeOf(side, "sender");
  const [first] = countsOf(shape).keys();
  return first === undefined
    ? undefined
    : wordWith(shape, first, 1, () => 1)?.map((symbol) => alphabet.slotOf(side, symbol));
}

function compare(children: Children): void {
  const { members } = children.alphabet;
  for (const symbol of members.old.keys()) if (members.new.has(symbol)) pair(children, symbol);
  compareProcessing(children);
  pairGlobals(children);
  if (sameShape(children.shapes.old, children.shapes.new)) return;
  const isUnknown = (side: Side): boolean =>
    [...members[side]].some(([symbol, { uses }]) => !uses[0]?.declaration && !members[otherThan(side)].has(symbol));
  if (SIDES.some(isUnknown)) return void children.outcome.differences.push(notCompared(children.owners, UNRESOLVED));
  const gaps = both((side) => gapsOf(side, children.alphabet, children.priceOn(side)));
  for (const side of SIDES)
    for (const symbol of members[side].keys())
      if (!members[otherThan(side)].has(symbol)) lone(children, side, symbol, gaps);
  compareCounts(children, gaps);
  compareWildcards(children, gaps);
  // SOAP 1.1 §5.4.1: the members of a struct are known by name, in any order.
  if (!children.context.isEncoded) compareRest(children, gaps);
}

/** A child that both sides have. */
function pair(children: Children, symbol: string): void {
  const { alphabet, outcome } = children;
  const members = both((side) => alphabet.members[side].get(symbol) as Member);
  const count = Math.max(members.old.uses.length, members.new.uses.length);
  for (let use = 0; use < count; use++) {
    const slots = both((side) => alphabet.slotOf(side, symbol, Math.min(use, members[side].uses.length - 1)));
    const [old, now] = [slots.old.declaration, slots.new.declaration];
    if (old && now && needsNoComparing({ old, new: now })) continue;
    outcome.next.push({ subject: { kind: "elements", slots }, way: (side) => children.wayTo(side, symbol) });
  }
  const [from, to] = [members.old.name, members.new.name];
  if (from.localName === to.localName && from.namespace === to.namespace) return;
  const nodes = both((side) => nodeOf(members[side]));
  const only = both((side): Gap => ({ example: () => children.wayTo(side, symbol) }));
  if (from.localName === to.localName) {
    outcome.differences.push({ ...children.context.namespaces.move(from.namespace, to.namespace, nodes), only });
    return;
  }
  const subject = labelOf(nodes.old);
  const message = `In ${labelOf(nodes.old?.parent)}, <${from.localName}> is now <${to.localName}>.`;
  outcome.differences.push({ code: "element-renamed", subject, detail: to.localName, message, nodes, only });
}

/** A child that only `side` declares. */
function lone(children: Children, side: Side, symbol: string, gaps: Both<Gaps>): void {
  const { alphabet } = children;
  const other = otherThan(side);
  const member = alphabet.members[side].get(symbol) as Member;
  const only = { ...children.gapsAt([symbol], gaps) };
  const wildcard = alphabet.wildcardFor(other, symbol);
  const declaration = wildcard && wildcard.process !== "skip" ? alphabet.globalFor(other, symbol) : undefined;
  if (declaration) {
    const slots = both((which) => (which === side ? alphabet.slotOf(side, symbol) : slotOf(declaration)));
    const way = (which: Side): Example | undefined =>
      which === side ? children.wayTo(side, symbol) : children.wayThrough(other, slots[other]);
    children.outcome.next.push({ subject: { kind: "elements", slots }, way });
  } else if (wildcard) {
    const doubt = `A wildcard of ${other.toUpperCase()} allows any content under this name, and the declaration does not.`;
    only[other] ??= { doubt };
  }
  const node = nodeOf(member);
  const { localName } = member.name;
  const isRequired = (countsOf(children.shapes[side]).get(symbol) ?? NEVER).min > 0;
  const where = labelOf(node?.parent);
  const message = member.head
    ? `<${localName}> may ${side === "old" ? "no longer" : "now"} stand for <${member.head.name.localName}>.`
    : `${where} ${side === "old" ? "loses" : "gains"} the ${isRequired ? "required " : ""}element <${localName}>.`;
  children.outcome.differences.push({
    code: side === "old" ? "element-removed" : "element-added",
    subject: member.head ? localName : `${where}/${localName}`,
    message,
    nodes: { ...children.owners, [side]: node },
    only,
    needs: side === "old" ? localName : undefined,
  });
}

/** Children whose own counts are unchanged have changed with a group around them, which is one cause. */
function compareCounts(children: Children, gaps: Both<Gaps>): void {
  const { members } = children.alphabet;
  const groups = new Map<string, string[]>();
  for (const [symbol, old] of members.old) {
    const now = members.new.get(symbol);
    if (!now || !SIDES.some((side) => gaps[side].bySymbol.has(symbol))) continue;
    const [a, b] = [old.uses[0]?.particle, now.uses[0]?.particle];
    const isOwn = a?.min !== b?.min || a?.max !== b?.max;
    const key = isOwn
      ? `own ${labelOf(b?.node)} ${b?.node?.start}`
      : `group ${labelOf(b?.node?.parent)} ${countChange(children, symbol)}`;
    groups.set(key, [...(groups.get(key) ?? []), symbol]);
  }
  for (const symbols of groups.values()) {
    const [first = ""] = symbols;
    const nodes = both((side) => members[side].get(first)?.uses[0]?.particle.node);
    const names = symbols.map((symbol) => children.alphabet.nameOf("new", symbol).localName);
    const [where, detail] = [labelOf(nodes.new?.parent), countChange(children, first)];
    const message = `In ${where}, ${listOf(
      names.map((name) => `<${name}>`),
      "and",
    )} ${names.length > 1 ? "go" : "goes"} ${detail}.`;
    const only = children.gapsAt(symbols, gaps);
    children.outcome.differences.push({
      code: "occurrences-changed",
      subject: `${where}/${names[0]}`,
      detail,
      message,
      nodes,
      only,
    });
  }
}

function countChange(children: Children, symbol: string): string {
  const [from, to] = SIDES.map((side) => describeCount(countsOf(children.shapes[side]).get(symbol) ?? NEVER));
  return `from ${from} to ${to}`;
}

function compareRest(children: Children, gaps: Both<Gaps>): void {
  const only = both((side) => children.gapOf(side, gaps[side].rest));
  if (!only.old && !only.new) return;
  const { members } = children.alphabet;
  const order = both((side) => [...members[side].keys()].filter((symbol) => members[otherThan(side)].has(symbol)));
  const at = order.old.findIndex((symbol, index) => symbol !== order.new[index]);
  const place = (symbol: string | undefined): Both<XmlElement | undefined> =>
    both((side) => members[side].get(symbol ?? "")?.uses[0]?.particle.node ?? children.owners[side]);
  if (at >= 0 && only.old && only.new) {
    const [later, earlier] = SIDES.map((side) => children.alphabet.nameOf("new", order[side][at] ?? "").localName);
    const nodes = place(order.new[at]);
    const subject = labelOf(nodes.new?.parent);
    const message = `In ${subject}, <${earlier}> now comes before <${later}>.`;
    children.outcome.differences.push({ code: "order-changed", subject, detail: message, message, nodes, only });
    return;
  }
  const subject = labelOf(children.owners.new);
  const shown = SIDES.flatMap((side) => {
    const { symbols, doubt } = gaps[side].rest ?? {};
    const names = symbols?.map((symbol) => `<${children.alphabet.nameOf(side, symbol).localName}>`) ?? [];
    const run = names.length > 8 ? `${names.slice(0, 7).join(" ")} …` : names.join(" ") || "no children";
    return symbols && !doubt ? ` Only ${side.toUpperCase()} allows ${run}.` : [];
  });
  const message = `The children of ${subject} combine in other ways.${shown.join("")}`;
  children.outcome.differences.push({
    code: "content-changed",
    subject,
    detail: message,
    message,
    nodes: children.owners,
    only,
  });
}

function nodeOf({ head, uses: [first] }: Member): XmlElement | undefined {
  return head ? first?.declaration?.node : first?.particle.node;
}

function describeCount({ min, max }: Count): string {
  if (max === 1) return min === 0 ? "optional" : "required";
  return min === max ? `${min} times` : max === Infinity ? `${min} or more` : `${min}–${max} times`;
}
