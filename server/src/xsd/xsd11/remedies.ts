// What a sample could change to pass an assertion. It reads the test backwards: from the result that is wanted down to
// the elements and attributes that give it. It knows comparisons, presence, counts, lengths and sums.

import type { Problem } from "../../base/problem";
import type { AssertionFailure, Remedy } from "../lazy-11";
import { type Atomic, isNumeric, numberOf, stringValue, textOf } from "../typed-xpath/atomics";
import type { Budget } from "../typed-xpath/errors";
import { Evaluation } from "../typed-xpath/evaluate";
import { atomized, isTrue, type Items } from "../typed-xpath/items";
import { type Item, Node } from "../typed-xpath/nodes";
import { type Arithmetic, calculate, type Comparison } from "../typed-xpath/operators";
import type { Expression } from "../typed-xpath/syntax";
import { attempt, oneLine, smallBudget } from "./assertions";
import { valuesThatAre } from "./likely";
import type { Test } from "./tests";

const failures = new WeakMap<Problem, AssertionFailure>();

export function failureOf(problem: Problem): AssertionFailure | undefined {
  return failures.get(problem);
}

export function rememberFailure(problem: Problem, test: Test, root: Node, value: () => Items): void {
  const { element } = root;
  const remedies = (): Remedy[] => {
    const place = new Place(test, root, smallBudget(element.end - element.start), root, [value]);
    return attempt(() => toMake(test.expression, true, place)) ?? [];
  };
  failures.set(problem, { element, test: oneLine(test.attribute.value), remedies });
}

/** A focus and the variables that are bound there. */
class Place {
  constructor(
    private readonly test: Test,
    readonly root: Node,
    readonly budget: Budget,
    private readonly item: Item,
    private readonly variables: readonly (Items | (() => Items))[],
  ) {}

  at(item: Item): Place {
    return new Place(this.test, this.root, this.budget, item, this.variables);
  }

  binding(slot: number, item: Item): Place {
    return new Place(this.test, this.root, this.budget, this.item, [...this.variables.slice(0, slot), [item]]);
  }

  items(expression: Expression): Items {
    return attempt(() => this.evaluation().run(expression)) ?? [];
  }

  nodes(expression: Expression): Node[] {
    // Slot 0 is $value.
    if (expression.kind === "variable" && expression.slot === 0) return [this.root];
    return this.items(expression).filter((item) => item instanceof Node);
  }

  values(items: Items): readonly Atomic[] {
    return attempt(() => atomized(items, this.evaluation())) ?? [];
  }

  holds(expression: Expression): boolean | undefined {
    return attempt(() => isTrue(this.evaluation().run(expression)));
  }

  private evaluation(): Evaluation {
    const evaluation = new Evaluation(this.root, this.test.attribute.owner, this.budget, [...this.variables]);
    evaluation.item = this.item;
    return evaluation;
  }
}

const OPPOSITE = { eq: "ne", ne: "eq", lt: "ge", le: "gt", gt: "le", ge: "lt" } as const;
const MIRRORED = { eq: "eq", ne: "ne", lt: "gt", le: "ge", gt: "lt", ge: "le" } as const;

function toMake(part: Expression, wanted: boolean, place: Place): Remedy[] {
  place.budget.spend(10);
  if (place.holds(part) === wanted) return [];
  switch (part.kind) {
    case "if": {
      const isTaken = place.holds(part.test) ?? false;
      return [...toMake(isTaken ? part.yes : part.no, wanted, place), ...toMake(part.test, !isTaken, place)];
    }
    case "some":
    case "every": {
      const items = place.items(part.source);
      if (items.length === 0) return toHave(part.source, 1, place);
      return items.flatMap((item) => toMake(part.body, wanted, place.binding(part.slot, item)));
    }
    case "call":
      return toMakeCall(part.name, part.args, wanted, place);
    case "binary": {
      const { operator, left, right } = part;
      if (operator.kind === "and" || operator.kind === "or")
        return [left, right].flatMap((side) => toMake(side, wanted, place));
      if (!("comparison" in operator)) break;
      const comparison = wanted ? operator.comparison : OPPOSITE[operator.comparison];
      const [forLeft, forRight] = [
        toCompare(left, comparison, right, place),
        toCompare(right, MIRRORED[comparison], left, place),
      ];
      // A total follows its lines, and the later of two values follows the earlier.
      return isPlain(left) && !isPlain(right) ? [...forLeft, ...forRight] : [...forRight, ...forLeft];
    }
  }
  return toHave(part, Number(wanted), place);
}

function isPlain({ kind }: Expression): boolean {
  return kind === "step" || kind === "path";
}

function toMakeCall(name: string, [first, second]: readonly Expression[], wanted: boolean, place: Place): Remedy[] {
  if (!first) return [];
  if (name === "not" || name === "boolean") return toMake(first, wanted === (name === "boolean"), place);
  if (name === "exists" || name === "empty") return toHave(first, Number(wanted === (name === "exists")), place);
  if (!second || !/^(?:contains|starts-with|ends-with)$/.test(name)) return [];
  const [whole = "", part = ""] = [first, second].map((one) => place.values(place.items(one)).map(textOf)[0]);
  const texts = wanted ? [name === "ends-with" ? whole + part : part + whole, part] : [whole.replaceAll(part, ""), "a"];
  return toBe(
    first,
    texts.map((text) => stringValue(text)),
    place,
  );
}

function toCompare(side: Expression, comparison: Comparison, other: Expression, place: Place): Remedy[] {
  const bounds = place.values(place.items(other));
  return toBe(
    side,
    bounds.slice(0, 20).flatMap((bound) => valuesThatAre(comparison, bound)),
    place,
  );
}

const INVERSE: Partial<Record<Arithmetic, Arithmetic>> = { "+": "-", "-": "+", "*": "div", div: "*" };

/** To give an expression one of these values. */
function toBe(part: Expression, values: readonly Atomic[], place: Place): Remedy[] {
  const [first] = values;
  const combined = (operator: Arithmetic, other: Atomic | undefined, isSwapped = false): Atomic[] =>
    values.flatMap(
      (value) =>
        (other && attempt(() => (isSwapped ? calculate(other, operator, value) : calculate(value, operator, other)))) ??
        [],
    );
  const valueOf = (expression: Expression): Atomic | undefined => place.values(place.items(expression))[0];
  if (part.kind === "cast") return toBe(part.operand, values, place);
  if (part.kind === "binary" && part.operator.kind === "arithmetic") {
    const { arithmetic } = part.operator;
    const inverse = INVERSE[arithmetic];
    const forLeft = inverse
      ? combined(inverse, valueOf(part.right))
      : arithmetic === "mod"
        ? [...combined("+", valueOf(part.right)), ...values]
        : [];
    const forRight =
      arithmetic === "+" || arithmetic === "*"
        ? combined(inverse ?? "-", valueOf(part.left))
        : inverse
          ? combined(arithmetic, valueOf(part.left), true)
          : [];
    return [...toBe(part.left, forLeft, place), ...toBe(part.right, forRight, place)];
  }
  const [argument] = part.kind === "call" ? part.args : [];
  if (part.kind === "call" && argument) {
    const count = values
      .filter(isNumeric)
      .map(numberOf)
      .find((number) => Number.isInteger(number) && number >= 0 && number <= MOST_ADDED);
    switch (part.name) {
      case "count":
        return count === undefined ? [] : toHave(argument, count, place);
      case "string-length": {
        const now = valueOf(argument);
        return count === undefined
          ? []
          : toBe(argument, [stringValue((now ? textOf(now) : "").padEnd(count, "a").slice(0, count))], place);
      }
      case "sum": {
        const nodes = place.nodes(argument);
        if (nodes.length === 0) return toHave(argument, 1, place);
        const lacking = combined("-", valueOf(part));
        return nodes.flatMap((node) =>
          setting(
            node,
            lacking.flatMap((more) =>
              place.values([node]).flatMap((own) => attempt(() => calculate(own, "+", more)) ?? []),
            ),
          ),
        );
      }
      default:
        if (/^(?:number|string|data|normalize-space|abs|round.*|m..|avg)$/.test(part.name))
          return toBe(argument, values, place);
    }
  }
  if (first?.kind === "boolean" && !isPlain(part)) return toMake(part, first.value, place);
  const nodes = place.nodes(part);
  return nodes.length > 0 ? nodes.flatMap((node) => setting(node, values)) : toHave(part, 1, place);
}

const MOST_ADDED = 100;

function targetOf({ kind, element, name }: Node): Pick<Remedy & { kind: "remove" }, "element" | "attribute"> {
  return { element, attribute: kind === "attribute" ? name : undefined };
}

function setting(node: Node, values: readonly Atomic[]): Remedy[] {
  return values.length > 0 ? [{ kind: "set", ...targetOf(node), texts: values.map(textOf) }] : [];
}

/** To make a path find so many nodes. */
function toHave(part: Expression, count: number, place: Place): Remedy[] {
  place.budget.spend(10);
  const nodes = place.nodes(part);
  const removals = nodes
    .slice(count)
    .map((node): Remedy => ({ kind: "remove", ...targetOf(node) }))
    .reverse();
  if (nodes.length === count) return [];
  if (part.kind === "step") {
    const plain = part.predicates.length > 0 ? place.nodes({ ...part, predicates: [] }) : [];
    const changes = plain.flatMap((node) =>
      part.predicates.flatMap((predicate) => toMake(predicate, count > nodes.length, place.at(node))),
    );
    const { localName } = part.test;
    return [
      ...changes,
      ...(nodes.length > count || !localName ? removals : [{ kind: "add", localName, count } as const]),
    ];
  }
  if (nodes.length > count) return removals;
  if (part.kind === "path") {
    const starts = place.nodes(part.left);
    return starts.length === 0
      ? toHave(part.left, 1, place)
      : starts.slice(0, 5).flatMap((start) => toHave(part.right, count, place.at(start)));
  }
  const options =
    part.kind === "sequence"
      ? part.items
      : part.kind === "binary" && part.operator.kind === "union"
        ? [part.left, part.right]
        : [];
  return options.flatMap((option) => toHave(option, 1, place));
}
