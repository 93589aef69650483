// How the children of two types differ, and which of them are to be compared in turn.
import { listOf } from "../../base/wording";
import type { XmlElement } from "../../xml/tree";
import { BUILT_IN_TYPES } from "../../xsd/built-in-types";
import { contentOf } from "../../xsd/content";
import { contentModelOf } from "../../xsd/content-model/model";
import { typeOf } from "../../xsd/derivation";
import { describeWildcard } from "../../xsd/describe";
import type { ElementDeclaration, TypeDefinition, Wildcard } from "../../xsd/model";
import { allowsNamespace, isWeaker } from "../../xsd/wildcards";
import type { Context } from "../context";
import { labelOf, notCompared, sourceTextOf, UNRESOLVED } from "../labels";
import { type Both, both, type Difference, type Example, type Gap, otherThan, type Outcome } from "../model";
import { type Side, SIDES, type Slot } from "../model";
import { Alphabet, isWild, type Member } from "./alphabet";
import { type Gaps, gapsOf, type WordGap } from "./gaps";
import { type Count, countsOf, NEVER, sameShape, type Shape } from "./shapes";
import { type Price, type Word, wordWith } from "./words";

/** Past these, two models are only told to be written alike or not. */
export const MOST_COMPARED_PARTICLES = 20_000;
export const MOST_COMPARED_LEVELS = 200;

export function compareChildren(types: Both<TypeDefinition>, context: Context, outcome: Outcome): void {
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
    new Children(new Alphabet(roots, context.namespaces), nodes, context, outcome).compare();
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

class Children {
  private readonly shapes: Both<Shape>;

  constructor(
    private readonly alphabet: Alphabet,
    private readonly owners: Both<XmlElement | undefined>,
    private readonly context: Context,
    private readonly outcome: Outcome,
  ) {
    this.shapes = both((side) => alphabet.shapeOf(side, "sender"));
  }

  compare(): void {
    const { members } = this.alphabet;
    for (const symbol of members.old.keys()) if (members.new.has(symbol)) this.pair(symbol);
    this.compareProcessing();
    this.pairGlobals();
    if (sameShape(this.shapes.old, this.shapes.new)) return;
    const isUnknown = (side: Side): boolean =>
      [...members[side]].some(([symbol, { uses }]) => !uses[0]?.declaration && !members[otherThan(side)].has(symbol));
    if (SIDES.some(isUnknown)) return void this.outcome.differences.push(notCompared(this.owners, UNRESOLVED));
    const gaps = both((side) => gapsOf(side, this.alphabet, this.priceOn(side)));
    for (const side of SIDES)
      for (const symbol of members[side].keys())
        if (!members[otherThan(side)].has(symbol)) this.lone(side, symbol, gaps);
    this.compareCounts(gaps);
    this.compareWildcards(gaps);
    // SOAP 1.1 §5.4.1: the members of a struct are known by name, in any order.
    if (!this.context.isEncoded) this.compareRest(gaps);
  }

  /** A child that both sides have. */
  private pair(symbol: string): void {
    const { alphabet, outcome } = this;
    const members = both((side) => alphabet.members[side].get(symbol) as Member);
    const count = Math.max(members.old.uses.length, members.new.uses.length);
    for (let use = 0; use < count; use++) {
      const slots = both((side) => alphabet.slotOf(side, symbol, Math.min(use, members[side].uses.length - 1)));
      outcome.next.push({ subject: { kind: "elements", slots }, way: (side) => this.wayTo(side, symbol) });
    }
    const [from, to] = [members.old.name, members.new.name];
    if (from.localName === to.localName && from.namespace === to.namespace) return;
    const nodes = both((side) => nodeOf(members[side]));
    const only = both((side): Gap => ({ example: () => this.wayTo(side, symbol) }));
    if (from.localName === to.localName) {
      outcome.differences.push({ ...this.context.namespaces.move(from.namespace, to.namespace, nodes), only });
      return;
    }
    const subject = labelOf(nodes.old);
    const message = `In ${labelOf(nodes.old?.parent)}, <${from.localName}> is now <${to.localName}>.`;
    outcome.differences.push({ code: "element-renamed", subject, detail: to.localName, message, nodes, only });
  }

  /** A child that only `side` declares. */
  private lone(side: Side, symbol: string, gaps: Both<Gaps>): void {
    const { alphabet } = this;
    const other = otherThan(side);
    const member = alphabet.members[side].get(symbol) as Member;
    const only = { ...this.gapsAt([symbol], gaps) };
    const wildcard = alphabet.wildcardFor(other, symbol);
    const declaration = wildcard && wildcard.process !== "skip" ? alphabet.globalFor(other, symbol) : undefined;
    if (declaration) {
      const slots = both((which) => (which === side ? alphabet.slotOf(side, symbol) : slotOf(declaration)));
      const way = (which: Side): Example | undefined =>
        which === side ? this.wayTo(side, symbol) : this.wayThrough(other, slots[other]);
      this.outcome.next.push({ subject: { kind: "elements", slots }, way });
    } else if (wildcard) {
      const doubt = `A wildcard of ${other.toUpperCase()} allows any content under this name, and the declaration does not.`;
      only[other] ??= { doubt };
    }
    const node = nodeOf(member);
    const { localName } = member.name;
    const isRequired = (countsOf(this.shapes[side]).get(symbol) ?? NEVER).min > 0;
    const where = labelOf(node?.parent);
    const message = member.head
      ? `<${localName}> may ${side === "old" ? "no longer" : "now"} stand for <${member.head.name.localName}>.`
      : `${where} ${side === "old" ? "loses" : "gains"} the ${isRequired ? "required " : ""}element <${localName}>.`;
    this.outcome.differences.push({
      code: side === "old" ? "element-removed" : "element-added",
      subject: member.head ? localName : `${where}/${localName}`,
      message,
      nodes: { ...this.owners, [side]: node },
      only,
      needs: side === "old" ? localName : undefined,
    });
  }

  /** Children whose own counts are unchanged have changed with a group around them, which is one cause. */
  private compareCounts(gaps: Both<Gaps>): void {
    const { members } = this.alphabet;
    const groups = new Map<string, string[]>();
    for (const [symbol, old] of members.old) {
      const now = members.new.get(symbol);
      if (!now || !SIDES.some((side) => gaps[side].bySymbol.has(symbol))) continue;
      const [a, b] = [old.uses[0]?.particle, now.uses[0]?.particle];
      const isOwn = a?.min !== b?.min || a?.max !== b?.max;
      const key = isOwn
        ? `own ${labelOf(b?.node)} ${b?.node?.start}`
        : `group ${labelOf(b?.node?.parent)} ${this.countChange(symbol)}`;
      groups.set(key, [...(groups.get(key) ?? []), symbol]);
    }
    for (const symbols of groups.values()) {
      const [first = ""] = symbols;
      const nodes = both((side) => members[side].get(first)?.uses[0]?.particle.node);
      const names = symbols.map((symbol) => this.alphabet.nameOf("new", symbol).localName);
      const [where, detail] = [labelOf(nodes.new?.parent), this.countChange(first)];
      const message = `In ${where}, ${listOf(
        names.map((name) => `<${name}>`),
        "and",
      )} ${names.length > 1 ? "go" : "goes"} ${detail}.`;
      const only = this.gapsAt(symbols, gaps);
      this.outcome.differences.push({
        code: "occurrences-changed",
        subject: `${where}/${names[0]}`,
        detail,
        message,
        nodes,
        only,
      });
    }
  }

  private countChange(symbol: string): string {
    const [from, to] = SIDES.map((side) => describeCount(countsOf(this.shapes[side]).get(symbol) ?? NEVER));
    return `from ${from} to ${to}`;
  }

  private compareWildcards(gaps: Both<Gaps>): void {
    const { wildcards, wildSymbols } = this.alphabet;
    const only = this.gapsAt(wildSymbols, gaps);
    if (!only.old && !only.new) return;
    const nodes = both((side) => wildcards[side].at(-1)?.node ?? this.owners[side]);
    const [from, to] = SIDES.map((side) => {
      const counts = [...countsOf(this.shapes[side])].find(([symbol]) => isWild(symbol))?.[1];
      const what = listOf(
        wildcards[side].map((wildcard) => describeWildcard(wildcard, "element")),
        "and",
      );
      return counts
        ? `${what} (${counts.max === Infinity ? "any number" : `at most ${counts.max}`})`
        : "no undeclared elements";
    });
    const subject = labelOf(wildcards.new.length > 0 ? nodes.new : nodes.old);
    const message = `${subject} took ${from}, and now takes ${to}.`;
    this.outcome.differences.push({ code: "wildcard-changed", subject, detail: to, message, nodes, only });
  }

  private compareProcessing(): void {
    for (const symbol of this.alphabet.wildSymbols) {
      const [old, now] = SIDES.map((side) => this.alphabet.wildcardFor(side, symbol));
      if (!old || !now || old.process === now.process) continue;
      const side = isWeaker(old, now) ? "old" : "new";
      const isUndeclared = old.process === "strict" || now.process === "strict";
      const example = isUndeclared ? {} : { type: BUILT_IN_TYPES.get("int"), text: "text" };
      const slot = { name: this.alphabet.nameOf(side, symbol), type: undefined, example };
      const subject = labelOf(now.node);
      this.outcome.differences.push({
        code: "wildcard-changed",
        subject,
        detail: now.process,
        message: `The wildcard of ${subject} goes from processContents="${old.process}" to "${now.process}".`,
        nodes: { old: old.node, new: now.node },
        only: { [side]: { example: () => this.wayTo(side, symbol, slot), tolerable: true } },
      });
    }
  }

  /** A wildcard that names its namespaces, or insists on declarations, means the global elements there. */
  private pairGlobals(): void {
    const { wildcards } = this.alphabet;
    const { namespaces, versions } = this.context;
    const isMeant = ({ except, process, namespaces: named }: Wildcard): boolean =>
      process !== "skip" && named.length > 0 && (!except || process === "strict");
    const takes = (side: Side, namespace: string): Wildcard | undefined =>
      wildcards[side].find((wildcard) => isMeant(wildcard) && allowsNamespace(wildcard, namespace));
    for (const side of SIDES) {
      const other = otherThan(side);
      for (const declaration of wildcards[side].some(isMeant) ? this.context.extensionsOf(side) : []) {
        const name = namespaces.nameOn(other, declaration.name);
        const receiver = takes(side, declaration.name.namespace) && takes(other, name.namespace);
        const counterpart = receiver && versions[other].symbols.lookup("element", name);
        if (counterpart && side === "old") {
          const slots = { old: slotOf(declaration), new: slotOf(counterpart) };
          this.outcome.next.push({
            subject: { kind: "elements", slots },
            way: (which) => this.wayThrough(which, slots[which]),
          });
        } else if (!counterpart && receiver?.process === "strict") {
          const example = (): Example | undefined => this.wayThrough(side, slotOf(declaration));
          this.outcome.differences.push(
            loneGlobal(side, declaration, this.owners[other], { example, tolerable: true }),
          );
        }
      }
    }
  }

  private compareRest(gaps: Both<Gaps>): void {
    const only = both((side) => this.gapOf(side, gaps[side].rest));
    if (!only.old && !only.new) return;
    const { members } = this.alphabet;
    const order = both((side) => [...members[side].keys()].filter((symbol) => members[otherThan(side)].has(symbol)));
    const at = order.old.findIndex((symbol, index) => symbol !== order.new[index]);
    const place = (symbol: string | undefined): Both<XmlElement | undefined> =>
      both((side) => members[side].get(symbol ?? "")?.uses[0]?.particle.node ?? this.owners[side]);
    if (at >= 0 && only.old && only.new) {
      const [later, earlier] = SIDES.map((side) => this.alphabet.nameOf("new", order[side][at] ?? "").localName);
      const nodes = place(order.new[at]);
      const subject = labelOf(nodes.new?.parent);
      const message = `In ${subject}, <${earlier}> now comes before <${later}>.`;
      this.outcome.differences.push({ code: "order-changed", subject, detail: message, message, nodes, only });
      return;
    }
    const subject = labelOf(this.owners.new);
    const shown = SIDES.flatMap((side) => {
      const { symbols, doubt } = gaps[side].rest ?? {};
      const names = symbols?.map((symbol) => `<${this.alphabet.nameOf(side, symbol).localName}>`) ?? [];
      const run = names.length > 8 ? `${names.slice(0, 7).join(" ")} …` : names.join(" ") || "no children";
      return symbols && !doubt ? ` Only ${side.toUpperCase()} allows ${run}.` : [];
    });
    const message = `The children of ${subject} combine in other ways.${shown.join("")}`;
    this.outcome.differences.push({
      code: "content-changed",
      subject,
      detail: message,
      message,
      nodes: this.owners,
      only,
    });
  }

  /** On each side, the gravest gap among those of the symbols. */
  private gapsAt(symbols: readonly string[], gaps: Both<Gaps>): Both<Gap | undefined> {
    return both((side) => {
      const found = symbols.flatMap((symbol) => gaps[side].bySymbol.get(symbol) ?? []);
      return this.gapOf(side, found.find(({ tolerable, doubt }) => !tolerable && !doubt) ?? found[0]);
    });
  }

  private gapOf(side: Side, gap: WordGap | undefined): Gap | undefined {
    return gap && { ...gap, example: () => this.exampleOf(side, gap.word?.()) };
  }

  private exampleOf(side: Side, word: Word | undefined): Example | undefined {
    return word && { children: word.map((symbol) => this.alphabet.slotOf(side, symbol)) };
  }

  private wayTo(side: Side, symbol: string, slot?: Slot): Example | undefined {
    const word = wordWith(this.shapes[side], symbol, 1, this.priceOn(side));
    const at = word?.indexOf(symbol) ?? -1;
    const children = this.exampleOf(side, word)?.children;
    return children && at >= 0 ? { children: slot ? children.with(at, slot) : children, at } : undefined;
  }

  /** To an element in the place of a wildcard. */
  private wayThrough(side: Side, slot: Slot): Example | undefined {
    const { alphabet } = this;
    const own = alphabet.wildSymbols.find((symbol) => alphabet.nameOf(side, symbol).namespace === slot.name.namespace);
    return this.wayTo(side, own ?? alphabet.wildSymbols[0] ?? "", slot);
  }

  private priceOn(side: Side): Price {
    return (symbol) => {
      const declaration = this.alphabet.members[side].get(symbol)?.uses[0]?.declaration;
      return declaration ? this.context.costs[side].ofDeclaration(declaration) : 1;
    };
  }
}

export function slotOf(declaration: ElementDeclaration): Slot {
  return { name: declaration.name, declaration, type: typeOf(declaration) };
}

/** A global element that only `side` has. `place` is where the other side would have it. */
export function loneGlobal(
  side: Side,
  { name, node }: ElementDeclaration,
  place: XmlElement | undefined,
  gap: Gap,
): Difference {
  return {
    code: side === "old" ? "element-removed" : "element-added",
    subject: name.localName,
    message: `The global element <${name.localName}> is ${side === "old" ? "gone" : "new"}.`,
    nodes: both((which) => (which === side ? node : place)),
    only: { [side]: gap },
  };
}

function nodeOf({ head, uses: [first] }: Member): XmlElement | undefined {
  return head ? first?.declaration?.node : first?.particle.node;
}

function describeCount({ min, max }: Count): string {
  if (max === 1) return min === 0 ? "optional" : "required";
  return min === max ? `${min} times` : max === Infinity ? `${min} or more` : `${min}–${max} times`;
}
