// "Evaluate XPath" and "Copy XPath".
import { runInNewContext } from "node:vm";
import { Failure } from "../base/problem";
import type { Range } from "../base/source";
import { rangeOf } from "../base/spans";
import { lspRange } from "../features/ranges";
import type { XPathMatch, XPathMatches } from "../protocol";
import { nothingIn } from "../requests/send/expectations";
import { attributeSpan } from "../xml/spans";
import type { XmlDocument } from "../xml/tree";
import { nodeAt, Paths } from "../xpath/paths";
import { type Item, prefixesIn, stringOf, XPath } from "../xpath/xpath";

const MOST_MATCHES = 500;
const MOST_CHARACTERS = 300;
/** A half-typed expression may have no end, and the server has other work. */
const MOST_MS = 3000;

export function matchesOf(document: XmlDocument, expression: string, mostMs = MOST_MS): XPathMatches {
  const declared = prefixesIn([document.root]);
  const none = { matches: [], count: 0, prefixes: [...declared.keys()].filter(Boolean) };
  if (expression.trim() === "") return none;
  const xpath = new XPath(document);
  const paths = new Paths(declared);
  const matchOf = (item: Item): XPathMatch => {
    const value = stringOf(item).trim().slice(0, MOST_CHARACTERS);
    if (item.kind === "value") return { value };
    const path = paths.of(item) + (item.kind === "leaf" ? `/${item.test}` : "");
    return { value, path, range: lspRange(document, placeOf(item)) };
  };
  const search = (): XPathMatches => {
    const items = xpath.items(expression);
    const cause = items.length === 0 ? /\((.*)\)/.exec(nothingIn(expression, xpath))?.[1] : undefined;
    const note = document.problems.length > 0 ? "The XML is not well-formed, so the result may be wrong." : undefined;
    return { ...none, matches: items.slice(0, MOST_MATCHES).map(matchOf), count: items.length, note: cause ?? note };
  };
  try {
    return runInNewContext("search()", { search }, { timeout: mostMs }) as XPathMatches;
  } catch (error) {
    if (error instanceof Failure) return { ...none, note: error.message };
    if ((error as { code?: unknown }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return { ...none, note: `The expression was stopped after ${mostMs / 1000} s. Narrow it, as with fewer "//".` };
  }
}

function placeOf(item: Exclude<Item, { kind: "value" }>): Range {
  if (item.kind === "attribute") return rangeOf(attributeSpan(item.attribute));
  return item.kind === "leaf" ? item.range : item.element;
}

export function pathAt(document: XmlDocument, offset: number): string {
  const node = nodeAt(document, offset);
  if (!node) throw new Failure("There is no element at the cursor. Put it on an element or an attribute.");
  return new Paths(prefixesIn([document.root])).of(node);
}
