// Translates the usual scripts of Postman into `@expect` and `@capture` lines. Nothing is run: the script is parsed,
// and each of its values is followed to the part of the response that it stands for.

import {
  type CallExpression,
  type Expression,
  parse,
  type Pattern,
  type Program,
  type SpreadElement,
  type Statement,
  type Super,
} from "acorn";
import { literal, xpathString } from "../templates";

type Value =
  | { readonly kind: "literal"; readonly value: string | number | boolean }
  /** A chain of names, such as `pm.response.to`. */
  | { readonly kind: "name"; readonly path: string }
  /** `pm.expect(subject)`, and the words after it. */
  | { readonly kind: "claim"; readonly subject: Value; readonly words: string }
  | { readonly kind: "xml" | "json" | "number"; readonly path: string }
  | { readonly kind: "header"; readonly name: string }
  | { readonly kind: "text" | "status" | "time" | "nothing" };

export interface Translation {
  /** The words after `@expect`. */
  readonly expectations: string[];
  /** What a variable is set to: the selection of a `@capture`, or a text. */
  readonly settings: { name: string; selection?: string; text?: string }[];
  isWhole: boolean;
}

class NotUnderstood extends Error {}

const NOTHING: Value = { kind: "nothing" };
const KNOWN = new Map<string, Value>([
  ["responseBody", { kind: "text" }],
  ["responseTime", { kind: "time" }],
  ["responseCode.code", { kind: "status" }],
  ["pm.response.code", { kind: "status" }],
  ["pm.response.responseTime", { kind: "time" }],
]);
const STATUSES = new Map(
  Object.entries({
    ok: "200",
    OK: "200",
    success: "2xx",
    accepted: "202",
    Accepted: "202",
    redirection: "3xx",
    clientError: "4xx",
    serverError: "5xx",
    error: "4xx, 5xx",
    badRequest: "400",
    unauthorized: "401",
    forbidden: "403",
    notFound: "404",
  }),
);
const SIGNS = new Map(
  Object.entries({
    eql: "=",
    equal: "=",
    equals: "=",
    eq: "=",
    below: "<",
    lessThan: "<",
    above: ">",
    greaterThan: ">",
    most: "<=",
    least: ">=",
  }),
);

export function translateScript(script: string): Translation {
  const reader = new Reader();
  let program: Program | undefined;
  try {
    program = parse(script, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
  } catch {
    reader.result.isWhole = false;
  }
  reader.follow((program?.body ?? []) as Statement[]);
  return reader.result;
}

class Reader {
  readonly result: Translation = { expectations: [], settings: [], isWhole: true };
  private readonly locals = new Map<string, Value>();

  follow(statements: readonly Statement[]): void {
    for (const statement of statements) {
      try {
        this.step(statement);
      } catch (error) {
        if (!(error instanceof NotUnderstood)) throw error;
        this.result.isWhole = false;
      }
    }
  }

  private step(statement: Statement): void {
    if (statement.type === "VariableDeclaration") {
      for (const { id, init } of statement.declarations) this.locals.set(nameOf(id), init ? this.value(init) : NOTHING);
    } else if (statement.type === "ExpressionStatement") {
      const value = this.value(statement.expression);
      if (value.kind === "claim") this.claim(value.subject, value.words, []);
      if (value.kind === "name") this.claimOfResponse(value.path, []);
    } else if (statement.type === "IfStatement") {
      // A response that does not parse fails our expectations by itself.
      if (statement.alternate || this.value(statement.test) !== NOTHING) throw new NotUnderstood();
    } else if (statement.type !== "EmptyStatement") throw new NotUnderstood();
  }

  private value(node: Expression | Super | SpreadElement): Value {
    if (node.type === "Literal" && /^(?:string|number|boolean)$/.test(typeof node.value))
      return { kind: "literal", value: node.value as string };
    if (node.type === "TemplateLiteral" && node.expressions.length === 0)
      return { kind: "literal", value: node.quasis[0]?.value.cooked ?? "" };
    if (node.type === "Identifier") return this.locals.get(node.name) ?? named(node.name);
    if (node.type === "CallExpression") return this.call(node);
    if (node.type === "MemberExpression" && node.property.type !== "PrivateIdentifier") {
      const key = node.computed ? literalOf(this.value(node.property)) : nameOf(node.property as Pattern);
      return memberOf(this.value(node.object), key);
    }
    if (
      node.type === "AssignmentExpression" &&
      node.left.type === "MemberExpression" &&
      nameOf(node.left.object as Pattern) === "tests"
    ) {
      const { right } = node;
      const sign =
        right.type === "BinaryExpression" &&
        { "===": "eql", "==": "eql", "<": "below", ">": "above" }[right.operator as "<"];
      if (sign) this.claim(this.value(right.left as Expression), sign, [this.value(right.right)]);
      else if (this.value(right) !== NOTHING) throw new NotUnderstood();
      return NOTHING;
    }
    throw new NotUnderstood();
  }

  private call({ callee, arguments: written }: CallExpression): Value {
    if (callee.type === "MemberExpression" && callee.object.type === "Identifier" && callee.object.name === "console")
      return NOTHING;
    const method = callee.type === "MemberExpression" && !callee.computed ? nameOf(callee.property as Pattern) : "";
    const holder = callee.type === "MemberExpression" ? this.value(callee.object) : undefined;
    const last = written.at(-1);
    if (last?.type === "FunctionExpression" || last?.type === "ArrowFunctionExpression") {
      const path = (this.value(callee) as { path?: string }).path ?? "";
      const [error, parsed] = last.params.map(nameOf);
      const isParsing =
        path.endsWith("parseString") && written.length === 2 && this.value(written[0] as Expression).kind === "text";
      if (!isParsing && path !== "pm.test") throw new NotUnderstood();
      if (isParsing) this.locals.set(error ?? "", NOTHING).set(parsed ?? "", { kind: "xml", path: "" });
      const { body } = last;
      this.follow(
        body.type === "BlockStatement" ? body.body : [{ ...body, type: "ExpressionStatement", expression: body }],
      );
      return NOTHING;
    }
    const values = written.map((one) => this.value(one));
    const [first = NOTHING, second = NOTHING] = values;
    if (holder?.kind === "text" && /^(?:has|includes)$/.test(method)) return this.claim(holder, "include", values);
    if (holder?.kind === "xml" && /^(?:trim|toString)$/.test(method)) return holder;
    const target = this.value(callee);
    if (target.kind === "claim") return this.claim(target.subject, target.words, values);
    const path = target.kind === "name" ? target.path : "";
    if (path === "pm.expect") return { kind: "claim", subject: first, words: "" };
    if (path === "require") return { kind: "name", path: String(literalOf(first)) };
    if (path === "pm.response.text") return { kind: "text" };
    if (path === "pm.response.json" || (path === "JSON.parse" && first.kind === "text"))
      return { kind: "json", path: "$" };
    if (path === "xml2Json" && first.kind === "text") return { kind: "xml", path: "" };
    if (/^(?:pm\.response\.headers\.get|postman\.getResponseHeader)$/.test(path))
      return { kind: "header", name: headerName(first) };
    if (/^(?:Number|parseInt|parseFloat)$/.test(path) && first.kind === "xml")
      return { kind: "number", path: first.path };
    if (/^(?:pm\.(?:environment|globals|collectionVariables|variables)\.set|postman\.set\w+Variable)$/.test(path))
      return this.set(String(literalOf(first)), second);
    return this.claimOfResponse(path, values);
  }

  private set(name: string, value: Value): Value {
    if (value.kind === "literal") this.result.settings.push({ name, text: String(value.value) });
    else if (value.kind === "xml") this.result.settings.push({ name, selection: value.path });
    else if (value.kind === "json") this.result.settings.push({ name, selection: `json ${value.path}` });
    else if (value.kind === "header") this.result.settings.push({ name, selection: `header ${value.name}` });
    else throw new NotUnderstood();
    return NOTHING;
  }

  private expect(words: string | false | undefined): Value {
    if (!words || /[\r\n]/.test(words)) throw new NotUnderstood();
    this.result.expectations.push(words);
    return NOTHING;
  }

  /** `pm.response.to.have.status(200)`, and its kin. */
  private claimOfResponse(path: string, [first, second]: readonly Value[]): Value {
    const [, not = "", word = ""] = /^pm\.response\.to\.(not\.)?(?:be|have)\.(\w+)$/.exec(path) ?? [];
    const status = word === "status" && first ? literalOf(first) : word;
    const codes = typeof status === "number" ? status : STATUSES.get(String(status));
    if (codes) return this.expect(`status ${not && "not "}${codes}`);
    if (word === "header" && first && !not)
      return this.expect(`header ${headerName(first)}${second ? ` == "${textOf(second)}"` : ""}`);
    return this.expect(/^(?:body|withBody)$/.test(word) && !first && `${not && "not-"}matches .`);
  }

  private claim(subject: Value, words: string, [argument]: readonly Value[]): Value {
    const isNegated = /\bnot\b/.test(words);
    const word = words.split(".").at(-1) ?? "";
    const wanted = argument && literalOf(argument);
    const [sign, text] = [SIGNS.get(word), argument ? textOf(argument) : ""];
    const includes = /^(?:include|contain)s?$|^string$/.test(word);
    const xpath = (test: string | false): Value => this.expect(test && `xpath ${isNegated ? `not(${test})` : test}`);
    switch (subject.kind) {
      case "text":
        return this.expect(includes && `${isNegated ? "not-" : ""}contains ${xpathString(text)}`);
      case "status":
        return this.expect(sign === "=" && typeof wanted === "number" && `status ${isNegated ? "not " : ""}${wanted}`);
      case "time":
        return this.expect(sign === "<" && !isNegated && typeof wanted === "number" && `time < ${wanted}`);
      case "number":
        return xpath(sign !== undefined && typeof wanted === "number" && `number(${subject.path}) ${sign} ${wanted}`);
      case "xml":
        if (word === "exist") return xpath(`exists(${subject.path})`);
        if (includes) return xpath(`contains(${subject.path}, ${xpathString(text)})`);
        // xml2Json trims each text, and gives no numbers.
        return xpath(
          sign === "=" &&
            typeof wanted === "string" &&
            `${subject.path} ! normalize-space() = ${xpathString(text.replace(/ +/g, " "))}`,
        );
      case "json":
      case "header": {
        const operator = includes
          ? !isNegated && "contains"
          : sign === "="
            ? isNegated
              ? "!="
              : "=="
            : !isNegated && sign;
        const start = subject.kind === "header" ? `header ${subject.name}` : `json ${subject.path}`;
        return this.expect(word === "exist" && !isNegated ? start : operator && `${start} ${operator} "${text}"`);
      }
      default:
        throw new NotUnderstood();
    }
  }
}

function named(path: string): Value {
  return KNOWN.get(path) ?? { kind: "name", path };
}

function memberOf(holder: Value, key: string | number | boolean): Value {
  if (holder.kind === "name") return named(`${holder.path}.${key}`);
  if (holder.kind === "claim") return { ...holder, words: `${holder.words}.${key}` };
  const name = String(key);
  if (name === "length" || !/^(?:[\p{L}\d_.-]+:)?[\p{L}\d_.$-]+$/u.test(name)) throw new NotUnderstood();
  if (holder.kind === "json")
    return { kind: "json", path: typeof key === "number" ? `${holder.path}[${key}]` : `${holder.path}['${name}']` };
  if (holder.kind !== "xml") throw new NotUnderstood();
  // The prefixes in a script are the response's own, which the request need not declare.
  const step =
    typeof key === "number"
      ? `[${key + 1}]`
      : name === "_"
        ? ""
        : name === "$"
          ? "/@"
          : `${holder.path.endsWith("@") ? "" : "/"}*:${name.replace(/^.*:/, "")}`;
  return { kind: "xml", path: holder.path + step };
}

function nameOf(node: Pattern): string {
  if (node.type !== "Identifier") throw new NotUnderstood();
  return node.name;
}

function literalOf(value: Value): string | number | boolean {
  if (value.kind !== "literal") throw new NotUnderstood();
  return value.value;
}

function textOf(value: Value): string {
  return literal(String(literalOf(value)));
}

function headerName(value: Value): string {
  if (!/^[\w-]+$/.test(textOf(value))) throw new NotUnderstood();
  return textOf(value);
}
