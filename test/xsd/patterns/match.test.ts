import fc from "fast-check";
import { expect, test } from "vitest";
import { compile } from "xspattern";
import { commonMatches } from "../../../server/src/xsd/patterns/intersect";
import { matches } from "../../../server/src/xsd/patterns/match";
import { parsePattern } from "../../../server/src/xsd/patterns/parse";
import { spell } from "../../../server/src/xsd/patterns/spell";

function pattern(source: string) {
  const parsed = parsePattern(source);
  if (!parsed.ok) throw new Error(`${source}: ${parsed.message}`);
  return parsed.pattern;
}

test.each([
  ["", [""], ["a"]],
  ["a|", ["a", ""], ["aa"]],
  ["^a$", ["^a$"], ["a"]],
  [".", ["😀", "\u2028"], ["\n", "\r", "ab"]],
  ["\\s", [" ", "\t"], ["\u00A0"]],
  ["\\d", ["7", "٣"], ["x", "²"]],
  ["\\w", ["é", "$", "+"], ["_", "-", " "]],
  ["\\i\\c*", ["_a-1", "x:y"], ["1a", "a b"]],
  ["[a-z-[aeiou-[e]]]", ["b", "e"], ["a"]],
  ["[^a-c-[x]]", ["d"], ["a", "x"]],
  ["[-a][a-][a--[a]]", ["---", "aa-"], ["aaa"]],
  ["[^\\D\\P{IsBasicLatin}]", ["1"], ["٣", "a"]],
  ["\\p{Lu}\\P{L}", ["É1"], ["é1", "ÉÉ"]],
  ["\\p{IsGreek}\\p{IsGreekandCoptic}\\p{IsPrivateUse}", ["αβ\u{F0000}"], ["ab\uE000"]],
  ["[😀-😎]{2}", ["😀😎"], ["😀"]],
  ["(a{2}){2,3}", ["aaaa", "aaaaaa"], ["aa", "aaaaa"]],
  ["(a?){3}b{0}", ["", "aaa"], ["aaaa", "b"]],
])("%j", (source, accepted, refused) => {
  expect([...accepted, ...refused].filter((text) => matches(pattern(source), text))).toEqual(accepted);
});

// A matcher that backtracks or unrolls never finishes these.
test.each([
  [".{1,4000}", 4000, 4001],
  ["a.{12000,1000000000}", 12_001, 12_000],
  ["(a{1,100}){1,100}", 10_000, 10_001],
  ["((a{0,20}){0,20}){0,20}", 8000, 8001],
  ["(a{2,3}){1000}", 3000, 1999],
  ["(a|aa){2000}", 4000, 4001],
  ["((a?){1000000000})*a{5}", 1000, 4],
  ["(a*)*(a+)+a", 1_000_000, 1],
])("%s takes %i characters and not %i", (source, good, bad) => {
  expect([good, bad].map((length) => matches(pattern(source), "a".repeat(length)))).toEqual([true, false]);
});

test("a pattern of very many branches and items", () => {
  const words = Array.from({ length: 20_000 }, (_, index) => `w${index}`);
  expect(["w19999", "w20000"].map(matches.bind(null, pattern(words.join("|"))))).toEqual([true, false]);
  expect(matches(pattern("ab".repeat(10_000)), "ab".repeat(10_000))).toBe(true);
});

const quantifier = fc.constantFrom("", "", "?", "*", "+", "{2}", "{0,2}", "{2,3}", "{2,}", "{0}", "{3,4}");

function sources(atoms: string[]) {
  return fc.letrec<{ choice: string; atom: string }>((tie) => ({
    atom: fc.oneof(
      { maxDepth: 2, withCrossShrink: true },
      fc.constantFrom(...atoms),
      tie("choice").map((inner) => `(${inner})`),
    ),
    choice: fc
      .array(fc.array(fc.tuple(tie("atom"), quantifier), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((pieces) => pieces.flat().join("")).join("|")),
  })).choice;
}

const SETS = [
  "a",
  "1",
  ".",
  "\\d",
  "\\W",
  "\\s",
  "\\i",
  "\\C",
  "\\-",
  "[^a]",
  "[a-z-[b]]",
  "\\p{Lu}",
  "\\P{IsBasicLatin}",
];

test.each([
  ["counts", ["a", "b", "[ab]"], "aab"],
  ["character sets", SETS, "ab1 -É😀\n"],
])("agrees with xspattern on %s", (_, atoms, alphabet) => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 10 }), { minLength: 10 });
  fc.assert(
    fc.property(sources(atoms), texts, (source, random) => {
      const ours = pattern(source);
      const theirs = compile(source);
      const spelled = [1, 2, 3].map((variant) => spell(ours, { min: 0, max: 14 }, variant) ?? "");
      const all = [...random, ...spelled, ...spelled.flatMap((text) => [`${text}a`, [...text].slice(1).join("")])];
      expect(all.filter((text) => matches(ours, text))).toEqual(all.filter((text) => theirs(text)));
    }),
    { numRuns: 200 },
  );
});

test("what is spelled from a pattern matches it, by xspattern", () => {
  fc.assert(
    fc.property(sources(SETS), fc.nat(50), (source, variant) => {
      expect(compile(source)(spell(pattern(source), { min: 0, max: Infinity }, variant) as string)).toBe(true);
    }),
  );
});

test("common matches meet every pattern and the lengths", () => {
  const found = [...commonMatches(["[a-c]+", ".*b.*", ".*ca"].map(pattern), { min: 4, max: 4 })];
  expect(found.length).toBeGreaterThan(0);
  for (const text of found) expect(text).toMatch(/^(?=.*b)[a-c]{2}ca$/);
  expect([...commonMatches(["a+", "b+"].map(pattern), { min: 0, max: Infinity })]).toEqual([]);
});

test.each([
  ["[^\\s\\S]", undefined],
  ["[\\p{Lu}-[\\p{L}]]", undefined],
  ["[\\p{Lu}-[A-Z]]", "À"],
  ["[\\p{Nd}-[ -\ufffd]]", "\u{104a0}"],
])("the first character that %s takes is found without trying each", (source, expected) => {
  const result = parsePattern(source);
  expect(result.ok && spell(result.pattern, { min: 0, max: 9 }, 0)).toBe(expected);
});
