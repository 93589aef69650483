// A new version often takes a new namespace. That is one change; all else is compared as if it had not happened.
import type { SymbolKind } from "../symbols/model";
import type { SymbolTable } from "../symbols/table";
import { describeNamespace, type QName, qname } from "../xml/names";
import type { XmlElement } from "../xml/tree";
import { type Both, both, type Finding, type Side, type Version } from "./model";

const KINDS: readonly SymbolKind[] = ["element", "type", "attribute", "group", "message", "portType", "binding"];

export class Namespaces {
  /** From OLD's to NEW's. */
  readonly moves = new Map<string, string>();
  private readonly back = new Map<string, string>();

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
    const isWhole = this.moves.get(from) === to;
    const home = (side: Side): XmlElement | undefined => {
      const own = this.versions[side].symbols.modules.filter(
        ({ targetNamespace }) => targetNamespace === (side === "old" ? from : to),
      );
      return (own.find(({ kind }) => kind === "schema") ?? own[0])?.node;
    };
    const what = isWhole ? "The names" : "Some names";
    return {
      code: "namespace-changed",
      subject: from,
      detail: to,
      message: `${what} in ${describeNamespace(from)} move to ${describeNamespace(to)}. The rest is compared as if they had not.`,
      nodes: isWhole ? both(home) : nodes,
    };
  }

  /** Pairs names: the equal ones, then those whose namespace has moved, then those with the same local name. */
  match<Item extends { readonly name: QName }>(items: Both<readonly Item[]>): Map<Item, Item> {
    const matched = new Map<Item, Item>();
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
