import assert from "node:assert/strict";
import { matches } from "../../../server/src/xsd/patterns/match";
import { parsePattern } from "../../../server/src/xsd/patterns/parse";
import { spell } from "../../../server/src/xsd/patterns/spell";
import type { Target } from "../target";

/** A pattern, and on the next line a text to match it against. */
export default {
  seeds: () => [
    "[A-Z]{2}\\d{2,4}(-[a-z0-9]+)*\nAB12-x",
    "(\\p{Lu}|[\\i-[:]])\\c*\nÉa",
    "[^\\s@]+@(\\w+\\.){1,3}\\P{IsBasicLatin}?\na@b.é",
    "((a|b?){2,}c{0,3})+|.{1,40}\nabababccc",
  ],
  words: [
    "\\",
    "[",
    "]",
    "-[",
    "^",
    "{0}",
    "{9,1}",
    "{4000}",
    "{99999999999999999999}",
    "\\p{",
    "()",
    "|",
    "😀",
    "[^\\s\\S]",
  ],
  check(input) {
    const [source, text = ""] = input.toString().split("\n");
    const result = parsePattern(source);
    if (!result.ok) return assert.match(result.message, /\w/);
    matches(result.pattern, text);
    const spelt = spell(result.pattern, { min: 0, max: 200 }, 0);
    assert(
      spelt === undefined || matches(result.pattern, spelt) !== false,
      "what is spelt from a pattern does not match it",
    );
  },
} satisfies Target;
