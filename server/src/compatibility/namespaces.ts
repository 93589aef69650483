// A new version often takes a new namespace. That is one change; all else is compared as if it had not happened.
import type { Module, SymbolKind } from "../symbols/model";
import type { SymbolTable } from "../symbols/table";
import { describeNamespace, type QName, qname } from "../xml/names";
import type { XmlElement } from "../xml/tree";
import { type Both, both, type Finding, type Side, type Version } from "./model";

const KINDS: readonly SymbolKind[] = ["element", "type", "attribute", "group", "message", "portType", "binding"];

export class Namespaces {
  /** From OLD's to NEW's. */
  readonly moves = new Map<string, string>();
  private readonly back = new Map<string, string>();
  private readonly findings = new Map<string, Finding>();

  /** Pairs the namespaces that only one side has: those that share the most names first, then the roots' own. */
  constructor(readonly versions: Both<Version>) {
    const all = both((side) => new Set(versions[side].symbols.modules.map((module) => module.targetNamespace)));
    const gone = [...all.old].filter((namespace) => !all.new.has(namespace));
    const come = [...all.new].filter((namespace) => !all.old.has(namespace));
    const roots = both((side) => versions[side].symbols.modules[0]?.targetNamespace);
    const comeNames = come.map((to) => ({ to, names: new Set(namesIn(versions.new.symbols, to)) }));
    const pairs = gone.flatMap((from) => {
      const own = namesIn(versions.old.symbols, from);
      return comeNames.map(({ to, names }) => {
        const shared = own.filter((name) => names.has(name)).length / Math.max(1, Math.min(own.length, names.size));
        const isRoot = from === roots.old && to === roots.new;
        return { from, to, score: shared + Number(isRoot) / 2 + Number(stemOf(from) === stemOf(to)) };
      });
    });
    for (const { from, to, score } of pairs.sort((a, b) => b.score - a.score)) {
      if (score < 0.5 || this.moves.has(from) || this.back.has(to)) continue;
      this.moves.set(from, to);
      this.back.set(to, from);
    }
    this.describeMoves();
  }

  /** What a namespace of the other side is called on `side`. */
  on(side: Side, namespace: string): string {
    return (side === "new" ? this.moves : this.back).get(namespace) ?? namespace;
  }

  nameOn(side: Side, { namespace, localName }: QName): QName {
    return qname(this.on(side, namespace), localName);
  }

  /** A message of the other side, as if it declared the namespaces of `side`. */
  textOn(side: Side, xml: string): string {
    if (this.moves.size === 0) return xml;
    return xml.replace(
      /(\sxmlns(?::[^\s=]+)?\s*=\s*)(["'])(.+?)\2/g,
      (_, start: string, quote: string, namespace: string) => start + quote + this.on(side, namespace) + quote,
    );
  }

  /** `nodes` is one of the names that move. Where the whole namespace does, its schemas are the place. */
  move(from: string, to: string, nodes: Both<XmlElement | undefined>): Finding {
    const whole = this.moves.get(from) === to ? this.findings.get(from) : undefined;
    return (
      whole ?? {
        code: "namespace-changed",
        subject: from,
        detail: to,
        message: moveMessage("Some names", from, to, ""),
        nodes,
      }
    );
  }

  /** Namespaces that all get the same new version number have one cause. */
  private describeMoves(): void {
    const families = new Map<string, [from: string, to: string][]>();
    for (const [from, to] of this.moves) {
      const [before, after] = [versionsIn(from), versionsIn(to)];
      const changed = before.flatMap((version, index) =>
        version === after[index] ? [] : `${version}>${after[index]}`,
      );
      const key = stemOf(from) === stemOf(to) && changed.length > 0 ? changed.join() : from;
      families.set(key, [...(families.get(key) ?? []), [from, to]]);
    }
    for (const family of families.values()) {
      const homeOf = (side: Side, namespace: string): Module | undefined => {
        const own = this.versions[side].symbols.modules.filter(({ targetNamespace }) => targetNamespace === namespace);
        return own.find(({ kind }) => kind === "schema") ?? own[0];
      };
      const ofSchemas = family.filter(([namespace]) => homeOf("old", namespace)?.kind === "schema");
      const [from, to] = (ofSchemas[0] ?? family[0]) as [string, string];
      const others = ofSchemas.length > 1 ? `, and likewise those in ${ofSchemas.length - 1} more` : "";
      const nodes = { old: homeOf("old", from)?.node, new: homeOf("new", to)?.node };
      const message = moveMessage("The names", from, to, others);
      for (const [member] of family)
        this.findings.set(member, { code: "namespace-changed", subject: from, detail: to, message, nodes });
    }
  }

  /** Pairs names: the equal ones, then those whose namespace has moved, then those with the same local name. */
  match<Item extends { readonly name: QName }>(items: Both<readonly Item[]>): Map<Item, Item> {
    const matched = new Map<Item, Item>();
    if (items.old.length === 0 || items.new.length === 0) return matched;
    const free = new Map<string, Item[]>();
    for (const item of items.new) free.set(item.name.localName, [...(free.get(item.name.localName) ?? []), item]);
    const tests: ((from: string, to: string) => boolean)[] = [
      (from, to) => from === to,
      (from, to) => this.moves.get(from) === to,
      () => true,
    ];
    for (const test of tests) {
      for (const item of items.old) {
        const namesakes = matched.has(item) ? undefined : free.get(item.name.localName);
        const index = namesakes?.findIndex(({ name }) => test(item.name.namespace, name.namespace)) ?? -1;
        if (namesakes && index >= 0) matched.set(item, namesakes.splice(index, 1)[0] as Item);
      }
    }
    return matched;
  }
}

function namesIn(symbols: SymbolTable, namespace: string): string[] {
  return KINDS.flatMap((kind) => symbols.namesIn(kind, namespace));
}

/** Without what tells versions apart. */
function stemOf(namespace: string): string {
  return namespace.replace(/v?\d+|\W|_/gi, "");
}

function moveMessage(what: string, from: string, to: string, others: string): string {
  return `${what} in ${describeNamespace(from)} move to ${describeNamespace(to)}${others}. The rest is compared as if they had not.`;
}

function versionsIn(namespace: string): string[] {
  return namespace.match(/v?\d+(?:[._/-]\d+)*/gi) ?? [];
}
