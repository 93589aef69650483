// How the element wildcards of two types differ, and the global elements that they stand for.
import { listOf } from "../../base/wording";
import { BUILT_IN_TYPES } from "../../xsd/built-in-types";
import { describeWildcard } from "../../xsd/describe";
import type { Wildcard } from "../../xsd/model";
import { allowsNamespace, isWeaker } from "../../xsd/wildcards";
import { loneGlobal, slotOf } from "../globals";
import { labelOf } from "../labels";
import { type Both, both, type Example, otherThan, type Side, SIDES } from "../model";
import { isWild } from "./alphabet";
import type { Children } from "./children";
import type { Gaps } from "./gaps";
import { countsOf } from "./shapes";

export function compareWildcards(children: Children, gaps: Both<Gaps>): void {
  const { wildcards, wildSymbols } = children.alphabet;
  const only = children.gapsAt(wildSymbols, gaps);
  if (!only.old && !only.new) return;
  const nodes = both((side) => wildcards[side].at(-1)?.node ?? children.owners[side]);
  const [from, to] = SIDES.map((side) => {
    const counts = [...countsOf(children.shapes[side])].find(([symbol]) => isWild(symbol))?.[1];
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
  children.outcome.differences.push({ code: "wildcard-changed", subject, detail: to, message, nodes, only });
}

export function compareProcessing(children: Children): void {
  for (const symbol of children.alphabet.wildSymbols) {
    const [old, now] = SIDES.map((side) => children.alphabet.wildcardFor(side, symbol));
    if (!old || !now || old.process === now.process) continue;
    const side = isWeaker(old, now) ? "old" : "new";
    const isUndeclared = old.process === "strict" || now.process === "strict";
    const example = isUndeclared ? {} : { type: BUILT_IN_TYPES.get("int"), text: "text" };
    const slot = { name: children.alphabet.nameOf(side, symbol), type: undefined, example };
    const subject = labelOf(now.node);
    children.outcome.differences.push({
      code: "wildcard-changed",
      subject,
      detail: now.process,
      message: `The wildcard of ${subject} goes from processContents="${old.process}" to "${now.process}".`,
      nodes: { old: old.node, new: now.node },
      only: { [side]: { example: () => children.wayTo(side, symbol, slot), tolerable: true } },
    });
  }
}

/** A wildcard that names its namespaces, or insists on declarations, means the global elements there. */
export function pairGlobals(children: Children): void {
  const { wildcards } = children.alphabet;
  const { namespaces, versions } = children.context;
  const isMeant = ({ except, process, namespaces: named }: Wildcard): boolean =>
    process !== "skip" && named.length > 0 && (!except || process === "strict");
  const takes = (side: Side, namespace: string): Wildcard | undefined =>
    wildcards[side].find((wildcard) => isMeant(wildcard) && allowsNamespace(wildcard, namespace));
  for (const side of SIDES) {
    const other = otherThan(side);
    for (const declaration of wildcards[side].some(isMeant) ? children.context.extensionsOf(side) : []) {
      const name = namespaces.nameOn(other, declaration.name);
      const receiver = takes(side, declaration.name.namespace) && takes(other, name.namespace);
      const counterpart = receiver && versions[other].symbols.lookup("element", name);
      if (counterpart && side === "old") {
        const slots = { old: slotOf(declaration), new: slotOf(counterpart) };
        children.outcome.next.push({
          subject: { kind: "elements", slots },
          way: (which) => children.wayThrough(which, slots[which]),
        });
      } else if (!counterpart && receiver?.process === "strict") {
        const example = (): Example | undefined => children.wayThrough(side, slotOf(declaration));
        children.outcome.differences.push(
          loneGlobal(side, declaration, children.owners[other], { example, tolerable: true }),
        );
      }
    }
  }
}
