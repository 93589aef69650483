import { expect, test } from "vitest";
import { parsePattern, PATTERN_DEPTH } from "../../../server/src/xsd/patterns/parse";

test.each([
  ["a«(»b", "never closed"],
  ["a«)»", "closes no group"],
  ["«[»a-z", "never closed"],
  ["a«]»", "closes nothing"],
  ["«[]»", "empty"],
  ["«[^]»", "empty"],
  ["«*»a", "nothing to repeat"],
  ["a+«+»", "nothing to repeat"],
  ["a+«?»", "lazy"],
  ["«(?»:a)", "plain group"],
  ["a«{3,2}»", "Write {2,3}"],
  ["a«{,2}»", "A count is written"],
  ["a«{1, 2}»", "without spaces"],
  ["a«{»1", "A count is written"],
  ["a«\\/»b", "Write / without the backslash"],
  ["«\\u»00E9", "&#xE9;"],
  ["«\\b»a", "no anchors"],
  ["(a)«\\1»", "back-references"],
  ["a«\\»", "ends in a backslash"],
  ["«\\p»L", "in braces"],
  ["«\\p{Foo}»", "not a Unicode category"],
  ["«\\p{InGreek}»", 'Did you mean "IsGreek"?'],
  ["«\\p{IsBasicLatn}»", 'Did you mean "IsBasicLatin"?'],
  ["[«z-a»]", "backwards"],
  ["[a-c«-»e]", "first or last"],
  ["[\\w«-».]", "first or last"],
  ["[«a-\\d»]", "single character"],
  ["[+-«-»a]", "ends a range"],
  ["[a«[»b]", "must be escaped"],
  ["[a-z-[b]«c»]", "comes last"],
  ["😀«\\😀»", "no escape"],
])("%s is refused: %s", (marked, words) => {
  expect(parsePattern(marked.replace(/[«»]/g, ""))).toEqual({
    ok: false,
    start: marked.indexOf("«"),
    end: marked.indexOf("»") - 1,
    message: expect.stringContaining(words),
  });
});

test("nesting past the limit is refused by name, without a stack overflow", () => {
  const groups = (depth: number) => "(".repeat(depth) + "a" + ")*".repeat(depth);
  expect(parsePattern(groups(PATTERN_DEPTH)).ok).toBe(true);
  for (const source of [groups(100_000), "[a-".repeat(100_000)]) {
    expect(parsePattern(source)).toMatchObject({ message: expect.stringContaining(`limit of ${PATTERN_DEPTH}`) });
  }
});
