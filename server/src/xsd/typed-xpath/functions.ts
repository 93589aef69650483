// The functions of XPath 2.0: here those on numbers, sequences and nodes (Functions and Operators §6, §11, §14 to §16).

import { isQName, nameKey, sameName, splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { namespaceOf, namespacesInScope, resolveName } from "../../xml/scopes";
import { tokensOf } from "../../xml/white-space";
import {
  type Atomic,
  cast,
  decimal,
  floating,
  integer,
  isInteger,
  isNumeric,
  type Numeric,
  numberOf,
  stringValue,
  textOf,
} from "./atomics";
import { along } from "./axes";
import { decimalOfNumber, round, type Rounding, toNumber } from "./decimals";
import { EvaluationError, fail } from "./errors";
import {
  atMostOne,
  atomized,
  contextItem,
  contextNode,
  EMPTY,
  type Focus,
  isTrue,
  type Items,
  stringOf,
} from "./items";
import { type Item, Node } from "./nodes";
import { asOperand, calculate, holds, orderOf, signed } from "./operators";
import { CODEPOINT_COLLATION, declare, given, number, type Signature, sliced, text } from "./signatures";
import { TEXT_FUNCTIONS } from "./text-functions";
import { TIME_FUNCTIONS } from "./time-functions";
import { instantOf } from "./times";

type Numbers = Numeric["kind"];
type Values = readonly Atomic[];

const NUMBERS = declare({
  "number([atomic?])": ([value], focus) => toDouble(atMostOne(atomized(value ?? [contextItem(focus)], focus))),
  "abs(numeric?)": ([value]) =>
    given<Numbers>(value, (one) => signed(one, numberOf(one) < 0 || Object.is(one.value, -0))),
  "ceiling(numeric?)": ([value]) => given<Numbers>(value, (one) => rounded(one, "ceiling")),
  "floor(numeric?)": ([value]) => given<Numbers>(value, (one) => rounded(one, "floor")),
  "round(numeric?)": ([value]) => given<Numbers>(value, (one) => rounded(one, "up")),
  "round-half-to-even(numeric?, [integer])": ([value, places]) =>
    given<Numbers>(value, (one) => rounded(one, "even", number(places, 0))),
  "count(item*)": ([items = EMPTY]) => integer(items.length),
  "sum(atomic*, [atomic?])": ([values, zero]) => sum(values as Values) ?? zero ?? integer(0),
  "avg(atomic*)": ([values = EMPTY]) => {
    const total = sum(values as Values);
    return total && calculate(total, "div", integer(values.length));
  },
  "max(atomic*, [collation])": ([values]) => extreme(values as Values, "gt"),
  "min(atomic*, [collation])": ([values]) => extreme(values as Values, "lt"),
});

function toDouble(value: Atomic | undefined): Atomic {
  try {
    return value ? cast(value, "double") : floating(NaN);
  } catch (error) {
    if (error instanceof EvaluationError) return floating(NaN);
    throw error;
  }
}

function rounded(one: Numeric, mode: Rounding, places = 0): Numeric {
  if (one.kind === "decimal") return decimal(round(one.value, mode, places), isInteger(one) ? "integer" : "decimal");
  if (!Number.isFinite(one.value)) return one;
  return floating(toNumber(round(decimalOfNumber(one.value), mode, places)) || 0 * one.value, one.kind);
}

function sum(values: Values): Atomic | undefined {
  let total: Atomic | undefined;
  for (const value of values) total = total ? calculate(total, "+", value) : asOperand(value);
  return !total || isNumeric(total) || total.type.endsWith("Duration")
    ? total
    : fail(`an xs:${total.type} cannot be added up`);
}

function extreme(written: Values, comparison: "gt" | "lt"): Atomic | undefined {
  const values = written.map(asOperand);
  let [best] = values;
  for (const value of values) if (best && (holds(value, comparison, best) || Number.isNaN(value.value))) best = value;
  const widest = ["double", "float"].find((kind) => values.some((value) => value.kind === kind));
  return best && widest ? cast(best, widest) : best;
}

const SEQUENCES = declare({
  "true()": () => true,
  "false()": () => false,
  "boolean(item*)": ([items = EMPTY]) => isTrue(items),
  "not(item*)": ([items = EMPTY]) => !isTrue(items),
  "empty(item*)": ([items]) => items?.length === 0,
  "exists(item*)": ([items]) => items?.length !== 0,
  "data(atomic*)": ([values]) => values,
  "distinct-values(atomic*, [collation])": ([values], focus) => distinct(values as Values, focus),
  "index-of(atomic*, atomic, [collation])": ([values, wanted]) =>
    (values as Values).flatMap((value, index) =>
      orderOf(value, wanted?.[0] as Atomic, false) === 0 ? integer(index + 1) : [],
    ),
  "insert-before(item*, integer, item*)": ([items = EMPTY, place, more = EMPTY]) => {
    const index = Math.max(number(place) - 1, 0);
    return [...items.slice(0, index), ...more, ...items.slice(index)];
  },
  "remove(item*, integer)": ([items, place]) => items?.filter((_, index) => index + 1 !== number(place)),
  "reverse(item*)": ([items]) => items?.toReversed(),
  "subsequence(item*, double, [double])": ([items = EMPTY, start, length]) => sliced(items, start, length),
  "unordered(item*)": ([items]) => items,
  "zero-or-one(item?)": ([items]) => items,
  "exactly-one(item)": ([items]) => items,
  "one-or-more(item*)": ([items]) => (items?.length ? items : fail("one-or-more() is given nothing")),
  "deep-equal(item*, item*, [collation])": ([a = EMPTY, b = EMPTY], focus) => areDeepEqual(a, b, focus),
  "position()": (_, focus) => (contextItem(focus), integer(focus.position)),
  "last()": (_, focus) => (contextItem(focus), integer(focus.size)),
  "error([QName?], [string], [item*])": ([, reason]) => fail(`it calls error(${text(reason).slice(0, 200)})`),
  "trace(item*, string)": ([items]) => items,
  "default-collation()": () => CODEPOINT_COLLATION,
  "static-base-uri()": (_, { host }) => stringValue(host.document.uri, "anyURI"),
  // XSD 1.1 §3.13.4.2: no document and no collection is available.
  "doc(string?)": ([uri]) => given(uri, () => fail("a test cannot read other documents")),
  "doc-available(string?)": () => false,
  "collection([string?])": ([uri]) => given(uri, () => fail("a test cannot read other documents")),
});

function isSame(a: Atomic, b: Atomic): boolean {
  return orderOf(a, b, false) === 0 || (Number.isNaN(a.value) && Number.isNaN(b.value));
}

/** Values that may be equal share a bucket, so that a test for uniqueness takes linear time. */
function distinct(values: Values, { budget }: Focus): Atomic[] {
  const hasFloat = values.some(({ kind }) => kind === "float");
  const bucketOf = (value: Atomic): unknown => {
    if (isNumeric(value)) return hasFloat ? Math.fround(numberOf(value)) : numberOf(value);
    if (value.kind === "time") return toNumber(instantOf(value.value));
    if (value.kind === "duration") return Number(value.value.months) + toNumber(value.value.seconds);
    return value.kind === "name" ? nameKey(value.value) : value.value;
  };
  const buckets = new Map<unknown, Atomic[]>();
  return values.filter((value) => {
    const key = bucketOf(value);
    const bucket = buckets.get(key) ?? [];
    budget.spend(bucket.length);
    if (bucket.some((other) => isSame(value, other))) return false;
    buckets.set(key, [...bucket, value]);
    return true;
  });
}

function areDeepEqual(first: Items, second: Items, focus: Focus): boolean {
  const pending: [Items, Items][] = [[first, second]];
  const byName = (node: Node): Node[] =>
    node.attributes.toSorted((a, b) => (nameKey(a.name) < nameKey(b.name) ? -1 : 1));
  const contentOf = (node: Node): Items =>
    node.kind !== "element" || (node !== focus.root && node.annotation?.read && !node.annotation.isElementOnly)
      ? atomized([node], focus)
      : node.children;
  for (const [these, those] of pending) {
    if (these.length !== those.length) return false;
    focus.budget.spend(these.length * 4);
    for (const [index, a] of these.entries()) {
      const b = those[index] as Item;
      if (a instanceof Node && b instanceof Node) {
        if (a.kind !== b.kind || !sameName(a.name, b.name)) return false;
        pending.push([byName(a), byName(b)], [contentOf(a), contentOf(b)]);
      } else if (a instanceof Node || b instanceof Node || !isSame(a, b)) return false;
    }
  }
  return true;
}

/** The argument, or the context where the call has none. */
function nodeIn(argument: Items | undefined, focus: Focus): Node | undefined {
  return argument ? (argument[0] as Node | undefined) : contextNode(focus);
}

function qname(written: string, namespace: string | undefined): Atomic {
  if (!isQName(written) || namespace === undefined || (namespace === "" && written.includes(":")))
    fail("a name is malformed, or has a prefix without a namespace");
  return { kind: "name", type: "QName", value: { ...splitName(written), namespace } };
}

function writtenNameOf({ name: { prefix, localName } }: Node): string {
  return prefix ? `${prefix}:${localName}` : localName;
}

const NODES = declare({
  "string([item?])": ([item], focus) => stringOf(item ? item[0] : contextItem(focus), focus),
  "name([node?])": ([argument], focus) => {
    const node = nodeIn(argument, focus);
    return node ? writtenNameOf(node) : "";
  },
  "local-name([node?])": ([node], focus) => nodeIn(node, focus)?.name.localName ?? "",
  "namespace-uri([node?])": ([node], focus) => stringValue(nodeIn(node, focus)?.name.namespace ?? "", "anyURI"),
  "node-name(node?)": ([argument]) =>
    given<Node["kind"]>(argument, (node) =>
      node.kind === "text" ? undefined : qname(writtenNameOf(node), node.name.namespace),
    ),
  "nilled(node?)": ([argument], { root }) =>
    given<Node["kind"]>(argument, (node) => (node.kind === "element" ? node !== root && node.isNil : undefined)),
  "root([node?])": ([node], focus) => nodeIn(node, focus) && focus.root,
  "base-uri([node?])": ([argument], focus) => {
    const node = nodeIn(argument, focus);
    return node && stringValue(node.element.document.uri, "anyURI");
  },
  "document-uri(node?)": () => undefined,
  "lang(string?, [node])": ([wanted, node], focus) => {
    const attributes = along("ancestor-or-self", nodeIn(node, focus) as Node, false, focus).flatMap(
      (one) => one.attributes,
    );
    const language = attributes.find(({ name }) => name.namespace === NS.xml && name.localName === "lang")?.text;
    return language !== undefined && `${language.toLowerCase()}-`.startsWith(`${text(wanted).toLowerCase()}-`);
  },
  "id(string*, [node])": ([ids], focus) =>
    bearing("ID", ids as Values, focus).map((node) => (node.kind === "attribute" && node.parent) || node),
  "idref(string*, [node])": ([ids], focus) => bearing("IDREF", ids as Values, focus),
  "QName(string?, string)": ([namespace, name]) => qname(text(name), text(namespace)),
  "resolve-QName(string?, node)": ([name, node]) =>
    given(name, () => qname(text(name), resolveName((node?.[0] as Node).element.scope, text(name))?.namespace)),
  "prefix-from-QName(QName?)": ([name]) =>
    given<"name">(name, ({ value }) => (value.prefix ? stringValue(value.prefix, "NCName") : undefined)),
  "local-name-from-QName(QName?)": ([name]) =>
    given<"name">(name, ({ value }) => stringValue(value.localName, "NCName")),
  "namespace-uri-from-QName(QName?)": ([name]) =>
    given<"name">(name, ({ value }) => stringValue(value.namespace, "anyURI")),
  "namespace-uri-for-prefix(string?, node)": ([prefix, node]) => {
    const namespace = namespaceOf((node?.[0] as Node).element.scope, text(prefix));
    return namespace ? stringValue(namespace, "anyURI") : undefined;
  },
  "in-scope-prefixes(node)": ([node]) =>
    [...namespacesInScope((node?.[0] as Node).element.scope)].flatMap(([prefix, bound]) =>
      bound ? stringValue(prefix) : [],
    ),
});

/** The nodes that have one of the names as a value of this type. */
function bearing(type: "ID" | "IDREF", names: Values, focus: Focus): Node[] {
  const wanted = new Set(names.flatMap((name) => tokensOf(textOf(name))));
  const elements = focus.root ? along("descendant-or-self", focus.root, false, focus) : [];
  focus.budget.spend(elements.length);
  return elements
    .flatMap((element) => [element, ...element.attributes])
    .filter((node) => node.annotation?.type === type || node.annotation?.type === `${type}S`)
    .filter((node) => atomized([node], focus).some((value) => wanted.has(textOf(value))));
}

export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map([
  ...NUMBERS,
  ...SEQUENCES,
  ...NODES,
  ...TEXT_FUNCTIONS,
  ...TIME_FUNCTIONS,
]);
