import fc from "fast-check";
import { expect, test } from "vitest";
import { XPath } from "../../../server/src/xpath/xpath";
import { EvaluationError, OverBudget } from "../../../server/src/xsd/typed-xpath/errors";
import { document, evaluate } from "./evaluating";

// prettier-ignore
test.each([
  ["1.1 + 2.2 = 3.3, 0.1 * 3, 1 div 8, 9007199254740993 + 1", "true 0.3 0.125 9007199254740994"],
  ["-7 idiv 2, -7 mod 2, 1e0 div 0, 1.5e7, xs:float(0.1), -0e0", "-3 -1 INF 1.5E7 0.1 -0"],
  ["round(2.5), round(-2.5), round-half-to-even(2.5), round-half-to-even(1250, -2), floor(-0.1), abs(-1.5)", "3 -2 2 1200 -1 1.5"],
  ["sum(()), avg((1, 2)), max((1, 2.5e0)), min(('b', 'a')), sum(a)", "0 1.5 2.5 a 4"],
  ["xs:date('2024-01-31') + xs:yearMonthDuration('P1M'), xs:date('2024-03-01') - xs:date('2024-02-01')", "2024-02-29 P29D"],
  ["xs:time('23:30:00') + xs:dayTimeDuration('PT1H'), xs:dayTimeDuration('PT90M') * 1.5", "00:30:00 PT2H15M"],
  ["adjust-dateTime-to-timezone(xs:dateTime('2020-01-01T01:00:00.5+02:00')), xs:gYear(xs:date('-0044-03-15'))", "2019-12-31T23:00:00.5Z -0044"],
  ["hours-from-time(xs:time('10:00:00-05:00')), days-from-duration(xs:duration('-P1Y36DT25H'))", "10 -37"],
  ["xs:int(1) instance of xs:integer, 1 instance of xs:int, '1x' castable as xs:int, xs:int(2.9), data(@n) instance of xs:untypedAtomic", "true false false 2 true"],
  ["xs:base64Binary(xs:hexBinary('0FB7')), xs:QName('p:c') = node-name(b/*[2]), xs:boolean(0)", "D7c= true false"],
  ["substring('12345', 1.5, 2.6), string-length('😀'), translate('--aaa--', 'abc-', 'ABC'), encode-for-uri('é /')", "234 1 AAA %C3%A9%20%2F"],
  ["replace('abracadabra', 'a(.)', 'a$1$1'), replace('AAAA', 'A+?', 'b'), tokenize('a, b', ',\\s*')", "abbraccaddabbra bbbb a b"],
  ["matches('aB', '^[a-z-[c]]+$', 'i'), matches('abab', '^(ab)\\1$'), matches('a$', 'a \\$', 'x')", "true true true"],
  ["distinct-values((1, 1.0, 1e0, '1', 2)), index-of((1, 2, 1), 1), deep-equal(a[1], a[1]), deep-equal(a[1], a[2])", "1 1 2 1 3 true false"],
  ["for $x in 1 to 2, $y in ($x, 5) return $x * $y, if (()) then 1 else if (0) then 2 else 3 (: a (: b :) :)", "1 5 4 10 3"],
])("%s", (source, expected) => expect(evaluate(source).join(" ")).toBe(expected));

test.each([
  "1 div 0",
  "1 = 'a'",
  "a + 1",
  "/r",
  "xs:date('x')",
  "(1, 2) and 1",
  "matches('', '(')",
  "tokenize('a', 'b?')",
  "@n eq 2",
])("%s is an error", (source) => expect(() => evaluate(source)).toThrow(EvaluationError));

test.each([
  "count(1 to 100000000000)",
  `matches('${"a".repeat(40)}', '^(a|a)*b')`,
  `${"replace(".repeat(20)}'aaaa'${", '.', '$0$0$0$0')".repeat(20)}`,
])("%s runs out of steps", (source) => expect(() => evaluate(source)).toThrow(OverBudget));

test.each(["(".repeat(9000), "1+".repeat(9000) + "1", "if (1) then 1 else ".repeat(9000), "a/".repeat(9000) + "a"])(
  "a deep expression is refused",
  (source) => expect(() => evaluate(source)).toThrow("limit"),
);

test("paths give what fontoxpath gives", () => {
  const downward = ["child", "descendant", "descendant-or-self", "self"];
  const axis = fc.constantFrom(
    ...downward,
    "following",
    "preceding",
    "following-sibling",
    "preceding-sibling",
    "ancestor",
    "parent",
  );
  const predicate = fc.constantFrom("", "", "[1]", "[last()]", "[@k]", "[. != '2']");
  // The document node is there for fontoxpath only, and so is left out by the tests.
  const step = fc
    .tuple(axis, fc.constantFrom("*", "a", "p:*", "text()"), predicate)
    .map(([name, test, more]) => `${name}::${test}${more}`);
  const peer = new XPath(document);
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 2 }), (steps) => {
      const path = `.//*/${steps.join("/")}`;
      expect(evaluate(path).sort()).toEqual(peer.strings(`/r/${path}`).sort());
    }),
    { numRuns: 150 },
  );
});

test("patterns match and replace as JavaScript's do", () => {
  const { pattern } = fc.letrec((tie) => ({
    piece: fc.tuple(
      fc.constantFrom("a", "b", ".", "[^a]", "(a|ab)", "(ab?)"),
      fc.constantFrom("", "?", "*", "+", "{1,2}", "+?", "??"),
    ),
    pattern: fc.array(tie("piece"), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.flat().join("")),
  }));
  fc.assert(
    fc.property(pattern, fc.string({ unit: fc.constantFrom("a", "b", "c"), maxLength: 7 }), (source, text) => {
      expect(evaluate(`matches('${text}', '^${source}$')`)).toEqual([String(new RegExp(`^${source}$`).test(text))]);
      if (new RegExp(source).test("")) return;
      expect(evaluate(`replace('${text}', '${source}', '<$0>')`)).toEqual([
        text.replace(new RegExp(source, "g"), "<$&>"),
      ]);
    }),
    { numRuns: 300 },
  );
});

test("decimal arithmetic loses nothing", () => {
  const decimal = fc
    .tuple(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.nat(99_999))
    .map(([whole, part]) => `(${whole}.${part}1)`);
  fc.assert(
    fc.property(decimal, decimal, (a, b) => {
      const laws = [
        `${a} + ${b} - ${b} = ${a}`,
        `${a} * ${b} div ${b} = ${a}`,
        `(${a} idiv ${b}) * ${b} + ${a} mod ${b} = ${a}`,
      ];
      expect(evaluate(laws.join(" and "))).toEqual(["true"]);
    }),
  );
});
