// What the checks of WSDL share to place and word their problems.

import { spellerOf } from "../../base/nearest";
import type { Problem, Rule } from "../../base/problem";
import type { Span } from "../../base/spans";
import { counted, listOf, quoted } from "../../base/wording";
import { nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlElement } from "../../xml/tree";

/** An attribute's value, or the element's name where it lacks the attribute. */
export function spanOf(node: XmlElement, attributeName = "name"): Span {
  const attribute = attributeOf(node, attributeName);
  return attribute ? valueSpan(attribute) : nameSpan(node);
}

/** A tag with the prefix that a neighbour has. */
export function tagBeside({ prefix }: XmlElement, localName: string): string {
  return `<${prefix && `${prefix}:`}${localName}>`;
}

export function listNames(names: readonly string[], conjunction: "and" | "or" = "and"): string {
  return listOf(
    names.map((name) => quoted(name)),
    conjunction,
    6,
  );
}

/** The next step for a name that is none of `known`. The only one left counts as the nearest. */
export function adviceFor(
  name: string,
  known: readonly string[],
  otherwise: string,
  nearestTo = spellerOf(known),
): { advice: string; replacements?: string[] } {
  const nearest = nearestTo(name) ?? (known.length === 1 ? known[0] : undefined);
  return nearest ? { advice: `Did you mean ${quoted(nearest)}?`, replacements: [nearest] } : { advice: otherwise };
}

/** Each item whose key an earlier one has, with the first of those. An empty key is no key. */
export function repeatsIn<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): [repeat: Item, first: Item][] {
  const firsts = new Map<string, Item>();
  const repeats: [Item, Item][] = [];
  for (const item of items) {
    const key = keyOf(item);
    const first = firsts.get(key);
    if (first) repeats.push([item, first]);
    else if (key !== "") firsts.set(key, item);
  }
  return repeats;
}

export function firstIsAt(node: XmlElement): Pick<Problem, "related"> {
  return {
    related: [{ span: spanOf(node, attributeOf(node, "ref") ? "ref" : "name"), message: "The first is here." }],
  };
}

export function isAbsoluteUri(text: string): boolean {
  return /^[a-z][a-z\d+.-]*:/i.test(text);
}

const MOST_SINGLE_WARNINGS = 3;
const MOST_RELATED = 20;

/**
 * Generators make one mistake in every operation. So advice is given once for each rule, and so is a warning
 * that comes more than a few times; the other places go with it. Errors all stand. `scope` is "this binding".
 */
export function withoutFloods(problems: readonly Problem[], scope: string): Problem[] {
  if (problems.length < 2) return [...problems];
  const byRule = new Map<Rule, Problem[]>();
  for (const problem of problems) {
    if (byRule.has(problem.rule)) byRule.get(problem.rule)?.push(problem);
    else byRule.set(problem.rule, [problem]);
  }
  return [...byRule].flatMap(([{ severity }, all]) => {
    if (severity === "error") return all;
    const groups = severity === "warning" ? groupedByWording(all) : [all];
    return groups.flatMap((group) => {
      const [first, ...rest] = group;
      if (!first || group.length <= (severity === "warning" ? MOST_SINGLE_WARNINGS : 1)) return group;
      const related = rest.slice(0, MOST_RELATED).map(({ span }) => ({ span, message: "Here too." }));
      return {
        ...first,
        message: `${first.message} (Likewise in ${counted(rest.length, "more place")} in ${scope}.)`,
        related,
      };
    });
  });
}

/** One rule may cover several mistakes. Messages that differ only in the names that they quote tell of the same one. */
function groupedByWording(problems: readonly Problem[]): Problem[][] {
  const groups = new Map<string, Problem[]>();
  for (const problem of problems) {
    const wording = problem.message.replace(/"[^"]*"|<[^>]*>|\d+|input|output/g, "");
    if (groups.has(wording)) groups.get(wording)?.push(problem);
    else groups.set(wording, [problem]);
  }
  return [...groups.values()];
}
