// The parser's place among the tokens, and the parts of the grammar that hold no expressions: names and types.

import { nearestName } from "../../base/nearest";
import { quoted } from "../../base/wording";
import { type QName, splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { namespaceOf, undeclaredPrefixMessage, writtenName } from "../../xml/scopes";
import type { Scope } from "../../xml/tree";
import { BUILTIN_TYPES, builtinType } from "../datatypes/builtins";
import { isAtomicType } from "./atomics";
import type { NodeTest, SequenceType } from "./syntax";
import { Malformed, type Token, tokensIn } from "./tokens";

export interface StaticContext {
  readonly scope: Scope;
  /** Of the names of elements and types that have no prefix. */
  readonly defaultNamespace: string;
  readonly variables: readonly string[];
}

const KIND_TESTS =
  /^(?:node|text|element|attribute|comment|processing-instruction|document-node|schema-(?:element|attribute))$/;

export class Cursor {
  private readonly tokens: readonly Token[];
  private at = 0;

  constructor(
    source: string,
    readonly context: StaticContext,
  ) {
    this.tokens = tokensIn(source);
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.at + ahead, this.tokens.length - 1)] as Token;
  }

  /** Of the last token that was taken. */
  get end(): number {
    return this.tokens[this.at - 1]?.end ?? 0;
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== "end") this.at++;
    return token;
  }

  sees(...words: string[]): boolean {
    return words.every((word, ahead) => this.peek(ahead).text === word && this.peek(ahead).kind !== "string");
  }

  take(...words: string[]): boolean {
    if (!this.sees(...words)) return false;
    this.at += words.length;
    return true;
  }

  expect(word: string): void {
    if (!this.take(word)) this.refuse(`"${word}"`);
  }

  refuse(expected: string): never {
    const token = this.peek();
    if (token.kind !== "end") throw new Malformed(token, `Expected ${expected} here, not ${quoted(token.text, 30)}.`);
    throw new Malformed(
      this.tokens[this.at - 1] ?? token,
      `The expression ends too soon. Add ${expected}.`,
      undefined,
      true,
    );
  }

  name(what: string, defaultNamespace: string): QName {
    if (this.peek().kind !== "name" || this.peek().text.includes("*")) this.refuse(what);
    return this.resolved(this.next(), defaultNamespace);
  }

  private resolved({ text, start }: Token, defaultNamespace: string): QName {
    const { prefix, localName } = splitName(text);
    const namespace = prefix === "" ? defaultNamespace : namespaceOf(this.context.scope, prefix);
    if (namespace !== undefined) return { namespace, localName };
    throw new Malformed({ start, end: start + prefix.length }, undeclaredPrefixMessage(prefix));
  }

  nameTest(kind: "element" | "attribute"): NodeTest {
    if (this.take("*")) return { kind };
    if (this.peek().kind !== "name") this.refuse("a name");
    const token = this.next();
    if (token.text.startsWith("*:")) return { kind, localName: token.text.slice(2) };
    const { namespace, localName } = this.resolved(token, kind === "element" ? this.context.defaultNamespace : "");
    return { kind, namespace, localName: localName === "*" ? undefined : localName };
  }

  /** Only the built-in types are in scope (XSD 1.1 §3.13.6.2). */
  typeName(isWanted: (name: string) => boolean, what: string): string {
    const token = this.peek();
    const { namespace, localName } = this.name("the name of a type", this.context.defaultNamespace);
    if (namespace === NS.xs && isWanted(localName)) return localName;
    const names = BUILTIN_TYPES.map(({ name }) => name).filter(isWanted);
    const near = names.includes(localName) ? localName : nearestName(localName, names);
    const meant = near && writtenName(this.context.scope, { namespace: NS.xs, localName: near });
    const advice = meant ? `Did you mean "${meant}"?` : "A test can name only XSD's own types, such as xs:decimal.";
    throw new Malformed(token, `${quoted(token.text)} is not ${what}. ${advice}`, meant);
  }

  castTarget(): string {
    const isTarget = (name: string): boolean => isAtomicType(name) && name !== "anyAtomicType" && name !== "NOTATION";
    return this.typeName(isTarget, "a built-in type that a value can be cast to");
  }

  seesKindTest(): boolean {
    const { kind, text } = this.peek();
    return kind === "name" && KIND_TESTS.test(text) && this.sees(text, "(");
  }

  kindTest(): NodeTest {
    const token = this.next();
    const { text } = token;
    this.expect("(");
    if (text.startsWith("schema-"))
      throw new Malformed(token, `A test cannot see the schema's declarations. Write ${text.slice(7)}(…).`);
    let test: NodeTest = {
      kind: text === "node" || text === "text" || text === "element" || text === "attribute" ? text : "absent",
    };
    if (!this.sees(")")) {
      if (text === "element" || text === "attribute") test = this.typedTest(text);
      else if (text === "processing-instruction" && /name|string/.test(this.peek().kind)) this.next();
      else if (text === "document-node" && this.sees("element", "(")) this.kindTest();
    }
    this.expect(")");
    return test;
  }

  private typedTest(kind: "element" | "attribute"): NodeTest {
    const test = this.nameTest(kind);
    if (!this.take(",")) return test;
    const isType = (name: string): boolean => /^(?:anyType|untyped|untypedAtomic)$/.test(name) || !!builtinType(name);
    return { ...test, type: this.typeName(isType, "a built-in type"), mayBeNil: kind === "element" && this.take("?") };
  }

  sequenceType(): SequenceType {
    if (this.take("empty-sequence", "(", ")")) return { item: undefined, min: 0, max: 0 };
    let item: SequenceType["item"];
    if (this.seesKindTest()) item = this.kindTest();
    else if (!this.take("item", "(", ")")) item = this.typeName(isAtomicType, "a built-in atomic type");
    const mark = ["?", "*", "+"].find((one) => this.take(one));
    return { item, min: mark === "?" || mark === "*" ? 0 : 1, max: mark === "*" || mark === "+" ? Infinity : 1 };
  }
}
