// Runs one assertion, and puts its failure into words (XSD 1.1 §3.13.4, part 2 §4.3.13).

import { listOf, quoted } from "../../base/wording";
import { valueOf, type XmlElement } from "../../xml/tree";
import { tokensOf } from "../../xml/white-space";
import type { ValueAssertion } from "../datatypes/datatype";
import { atomsOf } from "../datatypes/values";
import type { Schema } from "../model";
import { atomicOf, textOf } from "../typed-xpath/atomics";
import { Budget, EvaluationError, OverBudget, Undecided } from "../typed-xpath/errors";
import { Evaluation } from "../typed-xpath/evaluate";
import { isTrue, type Items } from "../typed-xpath/items";
import { type Item, Node } from "../typed-xpath/nodes";
import { type Expression, partsOf } from "../typed-xpath/syntax";
import { likelyTextsIn } from "./likely";
import { type Test, testOf } from "./tests";

const MESSAGE_NAMESPACES = ["http://xerces.apache.org", "http://saxon.sf.net/"];

/** What a test that looks at one value, or at one element's attributes, may spend. */
export function smallBudget(characters: number): Budget {
  return new Budget(100_000 + 100 * characters);
}

export type Verdict = boolean | EvaluationError | "undecided" | "over-budget";

export function verdictOf(
  { attribute, expression }: Test,
  node: Node | undefined,
  value: () => Items,
  budget: Budget,
): Verdict {
  try {
    return isTrue(new Evaluation(node, attribute.owner, budget, [value]).run(expression));
  } catch (error) {
    if (error instanceof EvaluationError) return error;
    if (error instanceof OverBudget) return "over-budget";
    if (error instanceof Undecided) return "undecided";
    throw error;
  }
}

/** The end of a sentence that starts with the element or the value. */
export function describeFailure(
  test: Test,
  verdict: false | EvaluationError,
  node: Node | undefined,
  value: () => Items,
): string {
  const { attribute } = test;
  const own = authorsMessageOf(attribute.owner)?.replaceAll(
    "{$value}",
    () => attempt(() => value().map(plain).join(" ")) ?? "",
  );
  const seen = verdict === false ? valuesSeen(test, node, value) : [];
  const why = verdict ? `, because ${verdict.message}` : seen.length > 0 ? `: ${listOf(seen, "and", 6)}` : "";
  const advice = own ? quoted(own, 400).slice(1, -1) : `Change ${node ? "its content" : "it"} so that the test holds.`;
  return `fails the assertion ${quoted(oneLine(attribute.value), 200)}${why}. ${advice}`;
}

export function authorsMessageOf(assertion: XmlElement): string | undefined {
  const message = MESSAGE_NAMESPACES.map((namespace) => valueOf(assertion, "message", namespace)).find(Boolean);
  return message && oneLine(message);
}

export function oneLine(text: string): string {
  return tokensOf(text).join(" ");
}

/** `total is 12.5`, for each path, sum and the like that the test reads directly from its element. */
function valuesSeen({ attribute, expression }: Test, node: Node | undefined, value: () => Items): string[] {
  const seen = new Map<string, string>();
  const budget = smallBudget(node ? node.element.end - node.element.start : 0);
  const visit = (part: Expression): void => {
    const isRead =
      /^(?:step|path|filter|variable|context)$/.test(part.kind) ||
      (part.kind === "call" && SHOWN_CALLS.test(part.name));
    if (!isRead)
      return partsOf(part)
        .slice(0, "body" in part ? 1 : undefined)
        .forEach(visit);
    const written = oneLine(attribute.value.slice(part.start, part.end));
    // The subject of a facet's message is its value.
    if (seen.has(written) || seen.size > 6 || (!node && part.kind === "variable")) return;
    const items = attempt(() => new Evaluation(node, attribute.owner, budget, [value]).run(part));
    if (items) seen.set(written, `${quoted(written, 60).slice(1, -1)} ${described(items)}`);
  };
  visit(expression);
  return [...seen.values()];
}

const SHOWN_CALLS = /^(?:count|sum|avg|min|max|string-length|current-.*|.*-from-.*)$/;

/** Undefined where evaluation fails. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof EvaluationError || error instanceof OverBudget || error instanceof Undecided) return undefined;
    throw error;
  }
}

function described(items: Items): string {
  const [first] = items;
  if (!first) return "is absent";
  if (first instanceof Node && first.kind === "element" && first.element.children.length > 0)
    return items.length > 1 ? `occurs ${items.length} times` : "is present";
  const shown = items
    .slice(0, 5)
    .map((item) => (/^-?\d{1,30}(?:\.\d{1,30})?$/.test(plain(item)) ? plain(item) : quoted(plain(item), 40)));
  return items.length === 1 ? `is ${shown.join("")}` : `is (${shown.join(", ")}${items.length > 5 ? ", …" : ""})`;
}

function plain(item: Item): string {
  return item instanceof Node ? (item.text ?? item.element.text).trim() : textOf(item);
}

export function valueAssertion(facet: XmlElement, schema: Schema): ValueAssertion {
  const test = testOf(facet, schema);
  return {
    test: valueOf(facet, "test") ?? "",
    likelyTexts: () => (test ? likelyTextsIn(test.expression) : []),
    objectionTo: (value) => {
      if (!test) return undefined;
      const items = (): Items => atomsOf(value).map(atomicOf);
      const verdict = verdictOf(test, undefined, items, smallBudget(value.text.length));
      if (verdict === true || verdict === "undecided") return undefined;
      if (verdict !== "over-budget") return () => describeFailure(test, verdict, undefined, items);
      return () =>
        `cannot be checked against the assertion ${quoted(oneLine(test.attribute.value))}: that passes the limit of steps. Simplify the test.`;
    },
  };
}
