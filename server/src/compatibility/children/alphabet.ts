// Gives the children of two types common symbols, and puts each side's content model in those.
import { nameKey, type QName, qname, splitName } from "../../xml/names";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { leavesOf, type ModelNode, UNKNOWN } from "../../xsd/content-model/tree";
import { typeOf } from "../../xsd/derivation";
import type { ElementDeclaration, Particle, Wildcard } from "../../xsd/model";
import { allowsName } from "../../xsd/wildcards";
import { type Both, both, otherThan, type Side, SIDES, type Slot } from "../model";
import type { Namespaces } from "../namespaces";
import { EMPTY, groupShape, type Shape, symbolShape } from "./shapes";

/** The places in one model where an element of a name may stand. */
export interface Member {
  readonly name: QName;
  readonly uses: { readonly particle: Particle; readonly declaration: ElementDeclaration | undefined }[];
  /** The element that it stands in for, where it is not named itself. */
  readonly head: ElementDeclaration | undefined;
}

export const FOREIGN_NAMESPACE = "urn:example:other";

/** A wildcard's elements have one symbol for each namespace that some wildcard names, and one for all others. */
export function isWild(symbol: string): boolean {
  return symbol.startsWith("*");
}

export class Alphabet {
  /** By symbol, in the order written. */
  readonly members: Both<Map<string, Member>> = both(() => new Map<string, Member>());
  readonly wildcards: Both<readonly Wildcard[]>;
  readonly wildSymbols: readonly string[];
  private readonly symbols = both(() => new Map<string, string>());

  constructor(
    private readonly roots: Both<ModelNode | undefined>,
    private readonly namespaces: Namespaces,
  ) {
    const leaves = both((side) => (roots[side] ? leavesOf(roots[side]) : []));
    const members = both((side) => membersIn(leaves[side]));
    const matched = namespaces.match(members);
    const renamed = renamedAmong(members, matched);
    if (renamed) matched.set(renamed.old, renamed.new);
    const before = new Map([...matched].map(([old, now]) => [now, old]));
    for (const side of SIDES) {
      for (const member of members[side]) {
        const old = side === "old" ? member : before.get(member);
        const symbol = old ? nameKey(old.name) : `+${nameKey(member.name)}`;
        this.members[side].set(symbol, member);
        this.symbols[side].set(nameKey(member.name), symbol);
      }
    }
    this.wildcards = both((side) =>
      leaves[side].flatMap(({ term }) => (term.kind === "wildcard" && term !== UNKNOWN ? term : [])),
    );
    this.wildSymbols = namespacesToTry(this.wildcards, namespaces).map((namespace) => `*${namespace}`);
  }

  /** As a sender, a wildcard gives undeclared elements. As a receiver, it also takes those that the sender declares. */
  shapeOf(side: Side, role: "sender" | "receiver"): Shape {
    const others = role === "receiver" ? [...this.members[otherThan(side)].keys()] : [];
    const shapeOf = (node: ModelNode): Shape => {
      const { term, particle } = node;
      if (term.kind !== "element" && term.kind !== "wildcard")
        return groupShape(term.kind, node.children.map(shapeOf), node);
      const symbols =
        term.kind === "wildcard" && term !== UNKNOWN
          ? [...this.wildSymbols, ...others].filter((symbol) => this.takes(side, term, symbol))
          : namedIn(node).map(({ name }) => this.symbols[side].get(nameKey(name)) ?? "");
      return groupShape("choice", symbols.map(symbolShape), term === UNKNOWN ? particle : node);
    };
    const root = this.roots[side];
    return root ? shapeOf(root) : EMPTY;
  }

  wildcardFor(side: Side, symbol: string): Wildcard | undefined {
    return this.wildcards[side].find((wildcard) => this.takes(side, wildcard, symbol));
  }

  /** The declaration by which a side's wildcard checks an element. */
  globalFor(side: Side, symbol: string): ElementDeclaration | undefined {
    return this.namespaces.versions[side].symbols.lookup("element", this.nameOf(side, symbol));
  }

  slotOf(side: Side, symbol: string, use = 0): Slot {
    const name = this.nameOf(side, symbol);
    const declaration = this.members[side].get(symbol)?.uses[use]?.declaration;
    if (declaration) return { name, declaration, type: typeOf(declaration) };
    // XSD 1.0 §3.10.1: with a type, even a strict wildcard takes an element that nothing declares.
    const isStrict = this.wildcardFor(side, symbol)?.process === "strict";
    return { name, type: undefined, example: { type: isStrict ? ANY_TYPE : undefined } };
  }

  nameOf(side: Side, symbol: string): QName {
    if (isWild(symbol)) return qname(wildNamespaceOn(side, symbol.slice(1), this.namespaces), "any");
    const other = this.members[otherThan(side)].get(symbol) as Member;
    if (this.members[side].has(symbol)) return (this.members[side].get(symbol) as Member).name;
    return other.name.namespace === "" ? other.name : this.namespaces.nameOn(side, other.name);
  }

  private takes(side: Side, wildcard: Wildcard, symbol: string): boolean {
    if (!allowsName(wildcard, this.nameOf(side, symbol))) return false;
    return isWild(symbol) || wildcard.process !== "strict" || this.globalFor(side, symbol) !== undefined;
  }
}

/** One namespace of each kind that the wildcards tell apart, as NEW calls it. */
export function namespacesToTry(wildcards: Both<readonly Wildcard[]>, namespaces: Namespaces): string[] {
  if (wildcards.old.length + wildcards.new.length === 0) return [];
  const named = both((side) => wildcards[side].flatMap((wildcard) => wildcard.namespaces));
  return [
    ...new Set([FOREIGN_NAMESPACE, ...named.new, ...named.old.map((one) => one && namespaces.on("new", one)), ""]),
  ];
}

export function wildNamespaceOn(side: Side, namespace: string, namespaces: Namespaces): string {
  return side === "old" && namespace !== "" ? namespaces.on("old", namespace) : namespace;
}

/** An unresolved element or group is known by its name alone. */
function namedIn({ term, elements, particle }: ModelNode): { name: QName; declaration?: ElementDeclaration }[] {
  if (term !== UNKNOWN) return elements.flatMap((one) => (one.abstract ? [] : { name: one.name, declaration: one }));
  if (particle.term.kind !== "reference") return [];
  return [{ name: qname(particle.term.slot?.namespace ?? "", splitName(particle.term.written).localName) }];
}

function membersIn(leaves: readonly ModelNode[]): Member[] {
  const members = new Map<string, Member>();
  for (const leaf of leaves) {
    const { term, particle } = leaf;
    for (const { name, declaration } of namedIn(leaf)) {
      const head = term.kind === "element" && term !== declaration ? term : undefined;
      const member = members.get(nameKey(name)) ?? { name, uses: [], head };
      members.set(nameKey(name), member);
      member.uses.push({ particle, declaration });
    }
  }
  return [...members.values()];
}

/** One required element that gives way to another: of the same type in the same place, or each the only child. */
function renamedAmong(members: Both<Member[]>, matched: ReadonlyMap<Member, Member>): Both<Member> | undefined {
  if (members.old.length !== members.new.length || matched.size !== members.old.length - 1) return undefined;
  const index = members.old.findIndex((member) => !matched.has(member));
  const pair = both((side) => members[side][index] as Member);
  if ([...matched.values()].includes(pair.new)) return undefined;
  const [old, now] = SIDES.map((side) => {
    const { particle, declaration } = pair[side].uses[0] ?? {};
    return particle?.min && declaration && !pair[side].head ? typeOf(declaration) : undefined;
  });
  if (!old || !now) return undefined;
  const isSole = members.old.length === 1 && !old.name && !now.name;
  return isSole || (old.name && old.name.localName === now.name?.localName) ? pair : undefined;
}
