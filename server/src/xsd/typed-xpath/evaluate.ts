// Evaluates XPath 2.0 on typed values. Nothing here can reach a file or the network, and all work is paid from a budget.

import { type Atomic, cast, describeAtomic, integer, isInteger, isNumeric, numberOf } from "./atomics";
import { along, isReverse } from "./axes";
import { type Budget, EvaluationError, fail } from "./errors";
import { FUNCTIONS } from "./functions";
import {
  asNode,
  atMostOne,
  atomized,
  contextItem,
  contextNode,
  EMPTY,
  type Focus,
  inDocumentOrder,
  isInstance,
  isTrue,
  type Items,
  passes,
  truth,
} from "./items";
import { type Item, Node } from "./nodes";
import { adapted, calculate, type Comparison, holds, signed } from "./operators";
import { invoke } from "./signatures";
import type { Expression, Operator, Step } from "./syntax";

type Of<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

export class Evaluation implements Focus {
  item: Item | undefined;
  position = 1;
  size = 1;
  private startedAt: number | undefined = undefined;

  constructor(
    readonly root: Node | undefined,
    readonly host: Focus["host"],
    readonly budget: Budget,
    /** By slot. A function is asked only if the expression uses it. */
    private readonly variables: (Items | (() => Items))[],
  ) {
    this.item = root;
  }

  get now(): number {
    return (this.startedAt ??= Date.now());
  }

  /** It throws an EvaluationError, Undecided or OverBudget. After that the evaluation cannot be used again. */
  run(expression: Expression): Items {
    this.budget.spend(1);
    switch (expression.kind) {
      case "literal":
        return expression.items;
      case "step":
        return this.step(expression, contextNode(this));
      case "binary":
        return this.binary(expression.operator, expression.left, expression.right);
      case "path":
        return this.path(expression);
      case "call":
        return invoke(
          expression.name,
          FUNCTIONS,
          expression.args.map((argument) => this.run(argument)),
          this,
        );
      case "variable": {
        const bound = this.variables[expression.slot] ?? EMPTY;
        const items = typeof bound === "function" ? (this.variables[expression.slot] = bound()) : bound;
        this.budget.spend(items.length);
        return items;
      }
      case "context":
        return [contextItem(this)];
      case "root":
        return fail(
          'a path that starts with "/" needs a document, and a test sees only its own element: start with "." instead',
        );
      case "sequence":
        return expression.items.flatMap((item) => this.run(item));
      case "sign": {
        const value = this.one(expression.operand);
        return value ? [signed(value, expression.isNegated)] : EMPTY;
      }
      case "if":
        return this.run(isTrue(this.run(expression.test)) ? expression.yes : expression.no);
      case "for":
      case "some":
      case "every": {
        const { kind, slot, source, body } = expression;
        const each = (item: Item): Items => ((this.variables[slot] = [item]), this.run(body));
        const items = this.run(source);
        return kind === "for" ? items.flatMap(each) : truth(items[kind]((item) => isTrue(each(item))));
      }
      case "filter":
        return this.filtered(this.run(expression.operand), expression.predicates);
      case "cast":
        return this.cast(expression, this.values(expression.operand));
      case "castable":
        return truth(this.isCastable(expression));
      case "instance":
        return truth(isInstance(this.run(expression.operand), expression.type, this));
      case "treat": {
        const items = this.run(expression.operand);
        return isInstance(items, expression.type, this)
          ? items
          : fail('a value does not have the type that "treat as" names');
      }
    }
  }

  private values(expression: Expression): readonly Atomic[] {
    return atomized(this.run(expression), this);
  }

  private one(expression: Expression): Atomic | undefined {
    return atMostOne(this.values(expression));
  }

  private cast({ type, mayBeEmpty }: Of<"cast" | "castable">, values: readonly Atomic[]): Items {
    const value = atMostOne(values);
    if (typeof value?.value === "string") this.budget.spend(value.value.length >> 2);
    if (value) return [cast(value, type, this.host.scope)];
    return mayBeEmpty ? EMPTY : fail(`there is no value to cast to xs:${type}`);
  }

  private isCastable(expression: Of<"cast" | "castable">): boolean {
    const values = this.values(expression.operand);
    try {
      this.cast(expression, values);
      return true;
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      // An exception costs as much as many steps.
      this.budget.spend(50);
      return false;
    }
  }

  private binary(operator: Operator, left: Expression, right: Expression): Items {
    switch (operator.kind) {
      case "or":
        return truth(isTrue(this.run(left)) || isTrue(this.run(right)));
      case "and":
        return truth(isTrue(this.run(left)) && isTrue(this.run(right)));
      case "general":
        return truth(this.someHold(this.values(left), operator.comparison, this.values(right)));
      case "value":
      case "arithmetic":
      case "to": {
        const a = this.one(left);
        const b = a && this.one(right);
        if (!a || !b) return EMPTY;
        if (operator.kind === "arithmetic") return [calculate(a, operator.arithmetic, b)];
        return "comparison" in operator ? truth(holds(a, operator.comparison, b)) : this.range(a, b);
      }
      default:
        return combined(this.run(left).map(asNode), operator.kind, this.run(right).map(asNode));
    }
  }

  private someHold(these: readonly Atomic[], comparison: Comparison, those: readonly Atomic[]): boolean {
    for (const a of these) {
      this.budget.spend(those.length);
      for (const b of those) if (holds(adapted(a, b), comparison, adapted(b, a))) return true;
    }
    return false;
  }

  private range(...ends: Atomic[]): Items {
    const [first = 0n, last = 0n] = ends.map((end) => {
      const value = end.kind === "untyped" ? cast(end, "integer") : end;
      return value.kind === "decimal" && isInteger(value)
        ? value.value.units
        : fail(`"to" needs whole numbers, not ${describeAtomic(value)}`);
    });
    const length = Math.max(0, Number(last - first) + 1);
    // Each is a new value, which takes memory.
    this.budget.spend(length * 20);
    return Array.from({ length }, (_, index) => integer(first + BigInt(index)));
  }

  private step({ axis, test, predicates }: Step, from: Node): Items {
    const all = along(axis, from, test.kind === "node" || test.kind === "text", this);
    this.budget.spend(all.length);
    const nodes: Node[] = [];
    for (const node of all) if (passes(node, test, this.root)) nodes.push(node);
    const kept = predicates.length > 0 ? this.filtered(nodes, predicates) : nodes;
    return kept.length > 1 && isReverse(axis) ? kept.toReversed() : kept;
  }

  private path({ left, right }: Of<"path">): Items {
    const found: Item[] = [];
    let nodes = 0;
    this.forEach(this.run(left), (item) => {
      asNode(item);
      for (const result of this.run(right)) {
        found.push(result);
        if (result instanceof Node) nodes++;
      }
    });
    if (nodes === found.length) return inDocumentOrder(found as Node[]);
    return nodes === 0 ? found : fail("the last step of a path gives both nodes and values");
  }

  private filtered(all: Items, predicates: readonly Expression[]): Items {
    let items = all;
    for (const predicate of predicates) {
      const kept: Item[] = [];
      this.forEach(items, (item) => {
        const result = this.run(predicate);
        const first = result[0];
        const isPlace = result.length === 1 && first && !(first instanceof Node) && isNumeric(first);
        if (isPlace ? numberOf(first) === this.position : isTrue(result)) kept.push(item);
      });
      items = kept;
    }
    return items;
  }

  /** Gives each item the focus in turn. */
  private forEach(items: Items, visit: (item: Item) => void): void {
    const { item, position, size } = this;
    this.size = items.length;
    for (this.position = 1; this.position <= items.length; this.position++)
      visit((this.item = items[this.position - 1] as Item));
    this.item = item;
    this.position = position;
    this.size = size;
  }
}

function combined(these: Node[], operator: Operator["kind"], those: Node[]): Items {
  if (operator === "union") return inDocumentOrder([...these, ...those]);
  if (operator === "intersect" || operator === "except") {
    const others = new Set(those);
    return inDocumentOrder(these.filter((node) => others.has(node) === (operator === "intersect")));
  }
  const [a, b] = [atMostOne(these), atMostOne(those)];
  if (!a || !b) return EMPTY;
  return truth(operator === "is" ? a === b : operator === "<<" ? a.order < b.order : a.order > b.order);
}
