import assert from "node:assert/strict";
import { EvaluationError, OverBudget } from "../../../server/src/xsd/typed-xpath/errors";
import { Malformed } from "../../../server/src/xsd/typed-xpath/tokens";
import { evaluate } from "../../xsd/typed-xpath/evaluating";
import type { Target } from "../target";

/** The test of an assertion, with the regular expressions inside it. */
export default {
  seeds: () => [
    "sum(.//a[. > 1]) = 5 and (every $x in a | b/a satisfies $x castable as xs:int?) or not(@n idiv 2)",
    "if (b/@k eq 'v') then round-half-to-even(1.25e0 div 3, 2) else for $i in 1 to 3 return -$i mod 2",
    "replace(string-join(tokenize('a, b', ',\\s*'), '-'), '^(a|[b-d-[c]]){1,3}?(.)\\1$', '$2\\$', 'ix')",
    "xs:dateTime('2020-01-31T10:00:00.5+02:00') + xs:yearMonthDuration('P1M') * 2 - current-dateTime()",
    "(b/preceding-sibling::node()[1] treat as text()) << a[last()], . instance of element(*, xs:anyType?)+",
    "deep-equal(subsequence(distinct-values((1, 2e0, 'a')), 2), max(b/ancestor-or-self::*/name())) (: c :)",
  ],
  words: [
    ..."( ) [ ] , / // .. @* $x ' (: {99999} (a*)* 1e308 0.000001 -0e0 99999999999999999999 😀 ()".split(" "),
    ...[" to ", " div 0", " cast as xs:date", " cast as xs:integer", "xs:double('NaN')", "xs:dayTimeDuration('P1D')"],
  ],
  check(input) {
    const source = input.toString();
    try {
      evaluate(source, 20_000);
    } catch (error) {
      if (error instanceof Malformed) assert(error.range.start <= error.range.end && error.range.end <= source.length);
      else if (!(error instanceof EvaluationError || error instanceof OverBudget)) throw error;
    }
  },
} satisfies Target;
