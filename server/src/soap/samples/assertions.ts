// Makes a sample pass the assertions of XSD 1.1: it is validated, changed as each failure suggests, and validated again.

import { quoted } from "../../base/wording";
import type { SymbolTable } from "../../symbols/table";
import { nameKey, sameName } from "../../xml/names";
import { parseXml } from "../../xml/parser/parse";
import { ROOT_SCOPE } from "../../xml/scopes";
import type { XmlElement } from "../../xml/tree";
import { writeXml } from "../../xml/writer";
import { tryValue } from "../../xsd/datatypes/values";
import { assertionsOf, subtypesOf } from "../../xsd/derivation";
import { type AssertionFailure, type Remedy, xsd11 } from "../../xsd/lazy-11";
import { validateElement } from "../../xsd/validate";
import { elementsIn, type SampleElement, subtreeOf, textIn } from "./nodes";

type Addition = Remedy & { kind: "add" };

const MOST_ROUNDS = 24;
/** Over all rounds, so that a huge sample gets few. */
const MOST_VISITS = 100_000;

/**
 * Gives what the sample must be grown again with. `hasAlready` tells what it was grown with this time.
 * What still fails gets a comment.
 */
export function mendAssertions(
  top: SampleElement,
  symbols: SymbolTable,
  hasAlready: (addition: Addition) => boolean,
): Addition[] {
  const all = symbols.xsd === "1.1" ? subtreeOf(top) : [];
  const types = [...new Set(all.flatMap(({ type }) => type ?? []))];
  if (!types.some((type) => [type, ...subtypesOf(type)].some((one) => assertionsOf(one).length > 0))) return [];
  const mender = new Mender(hasAlready);
  for (let round = 1; ; round++) {
    const { failures, samples } = assess(top, symbols);
    const mayGoOn = round < MOST_ROUNDS && round * all.length < MOST_VISITS;
    if (mayGoOn && mender.mend(failures, samples)) continue;
    for (const { element, test } of failures) noteFailure(samples.get(element) as SampleElement, test);
    return [...mender.additions.values()];
  }
}

type Samples = ReadonlyMap<XmlElement, SampleElement>;

function assess(top: SampleElement, symbols: SymbolTable): { failures: AssertionFailure[]; samples: Samples } {
  const { root } = parseXml(writeXml(top));
  const samples = new Map(root ? [[root, top]] : []);
  for (const [element, sample] of samples) {
    for (const [index, child] of elementsIn(sample).entries())
      if (element.children[index]) samples.set(element.children[index], child);
  }
  const problems = root ? validateElement(root, top.declaration ?? top.type, symbols) : [];
  return { failures: problems.flatMap((problem) => xsd11().failureOf(problem) ?? []), samples };
}

/** A comment inside would part a value from its tags. */
function noteFailure(node: SampleElement, test: string): void {
  const comment = {
    kind: "comment",
    text: `<${node.name.localName}> does not yet meet the assertion ${quoted(test, 200)}`,
  } as const;
  const siblings = node.parent?.children;
  if (siblings && elementsIn(node).length === 0) siblings.splice(siblings.indexOf(node), 0, comment);
  else node.children.unshift(comment);
}

class Mender {
  /** By the element and the test that asked for it. */
  readonly additions = new Map<string, Addition>();
  /** How often each value has been changed. Two assertions that pull at one value then turn to others. */
  private readonly changes = new Map<object, number>();

  constructor(private readonly hasAlready: (addition: Addition) => boolean) {}

  /** The innermost first, since totals build on them. False where nothing more can be tried. */
  mend(failures: readonly AssertionFailure[], samples: Samples): boolean {
    let changedAt = Infinity;
    for (const { element, test, remedies } of failures.toReversed()) {
      const key = `${nameKey(element)} ${test}`;
      if (changedAt < element.end || this.additions.has(key)) continue;
      const options = remedies().flatMap((remedy) => this.optionFor(remedy, key, samples) ?? []);
      const [best] = options.sort((a, b) => a.uses - b.uses);
      best?.apply();
      if (best) changedAt = element.start;
    }
    return changedAt < Infinity;
  }

  private optionFor(remedy: Remedy, key: string, samples: Samples): { uses: number; apply: () => void } | undefined {
    if (remedy.kind === "add")
      return this.hasAlready(remedy) ? undefined : { uses: 0, apply: () => this.additions.set(key, remedy) };
    const node = samples.get(remedy.element) as SampleElement;
    const { attribute: name } = remedy;
    const attribute = name && node.attributes.find((one) => sameName(one.name, name));
    // It has a default value, and is not written.
    if (name && !attribute)
      return remedy.kind === "set"
        ? this.optionFor({ kind: "add", localName: name.localName, count: 1 }, key, samples)
        : undefined;
    if (remedy.kind === "remove") {
      const { parent } = node;
      if (attribute?.optional)
        return { uses: 0, apply: () => (node.attributes = node.attributes.filter((one) => one !== attribute)) };
      if (attribute || !parent || !node.optional) return undefined;
      return { uses: 0, apply: () => (parent.children = parent.children.filter((one) => one !== node)) };
    }
    const holder = attribute ?? textIn(node);
    const datatype = holder?.datatype;
    const text = datatype && remedy.texts.find((one) => one !== holder.value && tryValue(datatype, one, ROOT_SCOPE));
    const uses = (holder && this.changes.get(holder)) ?? 0;
    if (!holder || text === undefined || uses >= MOST_CHANGES) return undefined;
    const apply = (): void => {
      holder.value = text;
      this.changes.set(holder, uses + 1);
    };
    return { uses, apply };
  }
}

/** Of one value. */
const MOST_CHANGES = 4;
