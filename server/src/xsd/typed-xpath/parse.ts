// Reads XPath 2.0 (its appendix A.1), and finds its static errors: unknown prefixes, variables, functions and types.

import { nearestName } from "../../base/nearest";
import type { Range } from "../../base/source";
import { counted, quoted } from "../../base/wording";
import { nameKey, splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { namespaceOf } from "../../xml/scopes";
import { decimal, floating, stringValue } from "./atomics";
import { Cursor, type StaticContext } from "./cursor";
import { decimalOf, MOST_DIGITS } from "./decimals";
import { FUNCTIONS } from "./functions";
import { AXES, type Axis, type Expression, type Operator, partsOf, type Shape } from "./syntax";
import { Malformed, type Token } from "./tokens";

/** These bound the recursion of the parser, and of all that walks its tree. */
export const MOST_NESTING = 60;
export const MOST_LEVELS = 500;

const FUNCTION_NAMESPACE = "http://www.w3.org/2005/xpath-functions";

export function parseXPath(source: string, context: StaticContext): Expression | Malformed {
  try {
    const parser = new Parser(source, context);
    const expression = parser.sequence();
    if (parser.peek().kind !== "end") parser.refuse('an operator such as "and" or "="');
    return expression;
  } catch (error) {
    if (error instanceof Malformed) return error;
    throw error;
  }
}

const COMPARISONS = Object.entries({ "=": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge" } as const);
const [COMPARING, RANGING] = [3, 4];

/** With how tightly each binds. */
const OPERATORS = new Map<string, [level: number, operator: Operator]>([
  ["or", [1, { kind: "or" }]],
  ["and", [2, { kind: "and" }]],
  ["to", [RANGING, { kind: "to" }]],
  ["|", [7, { kind: "union" }]],
  ["union", [7, { kind: "union" }]],
  ["intersect", [8, { kind: "intersect" }]],
  ["except", [8, { kind: "except" }]],
]);
for (const [symbol, comparison] of COMPARISONS) {
  OPERATORS.set(symbol, [COMPARING, { kind: "general", comparison }]);
  OPERATORS.set(comparison, [COMPARING, { kind: "value", comparison }]);
}
for (const kind of ["is", "<<", ">>"] as const) OPERATORS.set(kind, [COMPARING, { kind }]);
for (const arithmetic of ["+", "-", "*", "div", "idiv", "mod"] as const) {
  OPERATORS.set(arithmetic, [arithmetic === "+" || arithmetic === "-" ? 5 : 6, { kind: "arithmetic", arithmetic }]);
}

class Parser extends Cursor {
  private readonly variables = [...this.context.variables];
  private readonly heights = new Map<Expression, number>();
  private nesting = 0;
  private conditionals = 0;

  sequence(): Expression {
    const { start } = this.peek();
    const first = this.single();
    const items = [first];
    while (this.take(",")) items.push(this.single());
    return items.length === 1 ? first : this.made(start, { kind: "sequence", items });
  }

  private made(start: number, shape: Shape): Expression {
    const expression = { ...shape, start, end: this.end };
    const height = partsOf(expression).reduce((most, part) => Math.max(most, this.heights.get(part) ?? 0), 0) + 1;
    if (height > MOST_LEVELS) throw tooDeep(expression, `chains more than the limit of ${MOST_LEVELS} operations`);
    this.heights.set(expression, height);
    return expression;
  }

  private nested(read: () => Expression): Expression {
    if (++this.nesting > MOST_NESTING)
      throw tooDeep(this.peek(), `nests deeper than the limit of ${MOST_NESTING} levels`);
    const expression = read();
    this.nesting--;
    return expression;
  }

  private single(): Expression {
    return this.nested(() => {
      const { start } = this.peek();
      const kind = (["for", "some", "every"] as const).find((word) => this.sees(word, "$"));
      if (kind) return this.binding(kind, this.next().start);
      if (this.sees("let", "$"))
        throw new Malformed(this.peek(), 'XSD 1.1 has XPath 2.0, which has no "let". Write: for $x in … return ….');
      return this.take("if", "(") ? this.conditional(start) : this.binary(1);
    });
  }

  private conditional(start: number): Expression {
    if (++this.conditionals > MOST_LEVELS)
      throw tooDeep(this.peek(), `has more than the limit of ${MOST_LEVELS} conditions`);
    const test = this.sequence();
    this.expect(")");
    this.expect("then");
    const yes = this.single();
    if (!this.take("else")) this.refuse('"else", as in "else true()"');
    // A chain of "else if" is no nesting to its author.
    const { start: next } = this.peek();
    return this.made(start, {
      kind: "if",
      test,
      yes,
      no: this.take("if", "(") ? this.conditional(next) : this.single(),
    });
  }

  private binding(kind: "for" | "some" | "every", start: number): Expression {
    this.expect("$");
    const name = nameKey(this.name("the name of a variable", ""));
    this.expect("in");
    const source = this.single();
    const slot = this.variables.push(name) - 1;
    const hasMore = this.take(",");
    if (!hasMore) this.expect(kind === "for" ? "return" : "satisfies");
    const body = hasMore ? this.nested(() => this.binding(kind, start)) : this.single();
    this.variables.pop();
    return this.made(start, { kind, slot, source, body });
  }

  private binary(least: number): Expression {
    const { start } = this.peek();
    let left = this.typed();
    for (let previous = 0; ;) {
      const token = this.peek();
      const [level = 0, operator] = (token.kind !== "string" && OPERATORS.get(token.text)) || [];
      if (!operator || level < least) return left;
      if (level === previous && (level === COMPARING || level === RANGING))
        throw new Malformed(
          token,
          `"${token.text}" cannot follow another of its kind. Join two tests with "and", or add brackets.`,
        );
      this.next();
      if (token.text === "=" && this.sees("="))
        throw new Malformed({ start: token.start, end: this.peek().end }, 'XPath compares with a single "=".', "=");
      left = this.made(start, { kind: "binary", operator, left, right: this.binary(level + 1) });
      previous = level;
    }
  }

  private typed(): Expression {
    const { start } = this.peek();
    const signs: string[] = [];
    while (this.sees("-") || this.sees("+")) signs.push(this.next().text);
    let operand = this.path();
    const isNegated = signs.filter((sign) => sign === "-").length % 2 === 1;
    if (signs.length > 0) operand = this.made(start, { kind: "sign", isNegated, operand });
    for (const kind of ["cast", "castable"] as const) {
      if (this.take(kind, "as"))
        operand = this.made(start, { kind, operand, type: this.castTarget(), mayBeEmpty: this.take("?") });
    }
    for (const [kind, word] of [
      ["treat", "as"],
      ["instance", "of"],
    ] as const) {
      if (this.take(kind, word)) operand = this.made(start, { kind, operand, type: this.sequenceType() });
    }
    return operand;
  }

  private path(): Expression {
    const { start, end } = this.peek();
    const after = this.peek(1);
    const goesOn = after.kind === "symbol" ? /^(?:[@(*$.]|\.\.)$/.test(after.text) : after.kind !== "end";
    if (!goesOn && this.take("/")) return this.made(start, { kind: "root" });
    let left: Expression = this.sees("/") || this.sees("//") ? { kind: "root", start, end } : this.step();
    while (this.sees("/") || this.sees("//")) {
      const slash = this.next();
      if (slash.text === "//") {
        const right = this.made(slash.start, {
          kind: "step",
          axis: "descendant-or-self",
          test: { kind: "node" },
          predicates: [],
        });
        left = this.made(start, { kind: "path", left, right });
      }
      left = this.made(start, { kind: "path", left, right: this.step() });
    }
    return left;
  }

  private step(): Expression {
    const token = this.peek();
    const { start } = token;
    if (this.take(".."))
      return this.made(start, { kind: "step", axis: "parent", test: { kind: "node" }, predicates: this.predicates() });
    const isCall = token.kind === "name" && this.sees(token.text, "(") && !this.seesKindTest();
    if (isCall || (token.kind !== "name" && !this.sees("@") && !this.sees("*"))) {
      const operand = isCall ? this.call() : this.primary();
      return this.sees("[") ? this.made(start, { kind: "filter", operand, predicates: this.predicates() }) : operand;
    }
    const axis = this.axis();
    const isKind = this.seesKindTest();
    const name: Range | undefined = isKind ? undefined : this.peek();
    const test = isKind ? this.kindTest() : this.nameTest(axis === "attribute" ? axis : "element");
    return this.made(start, { kind: "step", axis, test, name, predicates: this.predicates() });
  }

  private axis(): Axis {
    const token = this.peek();
    if (!this.take(token.text, "::")) return this.take("@") || this.sees("attribute", "(") ? "attribute" : "child";
    const axis = AXES.find((name) => name === token.text);
    if (axis) return axis;
    const near = nearestName(token.text, AXES);
    const advice = near
      ? `Did you mean "${near}"?`
      : token.text === "namespace"
        ? "Use in-scope-prefixes()."
        : "Use one such as child or descendant.";
    throw new Malformed(token, `There is no axis ${quoted(token.text)}. ${advice}`, near);
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.take("[")) {
      predicates.push(this.sequence());
      this.expect("]");
    }
    return predicates;
  }

  private primary(): Expression {
    const token = this.peek();
    const { start, kind, text } = token;
    if (kind === "string" || kind === "number") {
      this.next();
      if (kind === "number" && text.length > MOST_DIGITS)
        throw new Malformed(token, `This number passes the limit of ${MOST_DIGITS} digits. Shorten it.`);
      if (kind === "number" && this.peek().kind === "name" && this.peek().start === token.end) this.refuse("a space");
      const value =
        kind === "string"
          ? stringValue(text)
          : /e/i.test(text)
            ? floating(Number(text))
            : decimal(decimalOf(text), text.includes(".") ? "decimal" : "integer");
      return this.made(start, { kind: "literal", items: [value] });
    }
    if (this.take(".")) return this.made(start, { kind: "context" });
    if (this.take("$")) return this.variable(start);
    if (this.take("(", ")")) return this.made(start, { kind: "sequence", items: [] });
    if (!this.take("(")) this.refuse("a name, a value or a call");
    const inner = this.sequence();
    this.expect(")");
    return inner;
  }

  private variable(start: number): Expression {
    const name = nameKey(this.name("the name of a variable", ""));
    const slot = this.variables.lastIndexOf(name);
    if (slot >= 0) return this.made(start, { kind: "variable", slot });
    const near = nearestName(name, this.variables);
    const advice = near ? `Did you mean "$${near}"?` : `For an attribute, write @${name}.`;
    throw new Malformed(
      { start, end: this.end },
      `There is no variable ${quoted(`$${name}`)} here. ${advice}`,
      near && `$${near}`,
    );
  }

  private call(): Expression {
    const token = this.peek();
    const { prefix } = splitName(token.text);
    const isCast = prefix !== "" && namespaceOf(this.context.scope, prefix) === NS.xs;
    const type = isCast ? this.castTarget() : undefined;
    const name = isCast ? undefined : this.name("the name of a function", FUNCTION_NAMESPACE);
    const known = name?.namespace === FUNCTION_NAMESPACE ? FUNCTIONS.get(name.localName) : undefined;
    if (!known && !isCast) throw unknownFunction(token);
    this.expect("(");
    const args: Expression[] = [];
    for (let hasMore = !this.sees(")"); hasMore; hasMore = this.take(",")) args.push(this.single());
    this.expect(")");
    const { least = 1, most = 1 } = known ?? {};
    if (args.length < least || args.length > most) {
      const range = least === most ? "" : most === Infinity ? "at least " : `${least} to `;
      const count = counted(most === Infinity ? least : most, "argument");
      throw new Malformed(
        token,
        `${token.text}() takes ${range}${count}, and has ${args.length} here. Add or remove some.`,
      );
    }
    if (type) return this.made(token.start, { kind: "cast", operand: args[0] as Expression, type, mayBeEmpty: true });
    return this.made(token.start, { kind: "call", name: name?.localName ?? "", args });
  }
}

function unknownFunction(token: Token): Malformed {
  const near = nearestName(splitName(token.text).localName, FUNCTIONS.keys());
  const advice = near
    ? `Did you mean "${near}"?`
    : "A test can call the standard functions, and types such as xs:date(…).";
  return new Malformed(token, `XPath 2.0 has no function ${quoted(token.text)}. ${advice}`, near);
}

function tooDeep(range: Range, defect: string): Malformed {
  return new Malformed(range, `This expression ${defect}. Split it into several tests.`);
}
