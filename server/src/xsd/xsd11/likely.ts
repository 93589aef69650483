// Guesses, for samples, at values that pass a comparison.

import {
  type Atomic,
  dayTime,
  decimal,
  FALSE,
  integer,
  isNumeric,
  numberOf,
  stringValue,
  textOf,
  TRUE,
  yearMonth,
} from "../typed-xpath/atomics";
import { decimalOf, whole } from "../typed-xpath/decimals";
import { EvaluationError } from "../typed-xpath/errors";
import { calculate, type Comparison } from "../typed-xpath/operators";
import { type Expression, partsOf } from "../typed-xpath/syntax";

/** Values that stand so to `bound`, the nearest to everyday ones first. */
export function valuesThatAre(comparison: Comparison, bound: Atomic): Atomic[] {
  if (comparison === "eq") return [bound];
  if (bound.kind === "boolean")
    return comparison === "ne" ? [bound.value ? FALSE : TRUE] : [comparison.startsWith("g") ? TRUE : FALSE];
  if (comparison === "ne") return [...valuesThatAre("gt", bound), ...valuesThatAre("lt", bound)];
  const rises = comparison.startsWith("g");
  const own = comparison.endsWith("e") ? [bound] : [];
  if (bound.kind === "string" || (bound.kind === "untyped" && Number.isNaN(Number(bound.value))))
    return [...own, stringValue(rises ? `${bound.value}x` : bound.value.slice(0, -1))];
  const steps =
    bound.kind === "time" || bound.kind === "duration"
      ? [dayTime(whole(bound.type === "time" ? 3600 : 86_400)), yearMonth(1n)]
      : [integer(1), decimal(decimalOf("0.1")), decimal(decimalOf("0.01")), integer(10)];
  const moved = steps.flatMap((step) => {
    try {
      return calculate(bound, rises ? "+" : "-", step);
    } catch (error) {
      if (error instanceof EvaluationError) return [];
      throw error;
    }
  });
  return [...own, ...moved];
}

const LONGEST = 1_000;

/** The literals of a test, the numbers next to them, and texts and lists of those lengths. */
export function likelyTextsIn(expression: Expression): string[] {
  const parts = [expression];
  for (const part of parts) for (const inner of partsOf(part)) parts.push(inner);
  const literals = parts.flatMap((part) => (part.kind === "literal" ? part.items : [])).slice(0, 50);
  const words = literals.flatMap(({ kind, value }) => (kind === "string" ? value : []));
  const numbers = literals
    .filter(isNumeric)
    .flatMap((number) => [number, ...valuesThatAre("ne", number)])
    .filter(isNumeric);
  const lengths = numbers.map(numberOf).filter((length) => Number.isInteger(length) && length > 0 && length <= LONGEST);
  const years = words.flatMap((word) =>
    /^\d{4}-/.test(word) ? [1, -1].map((step) => Number(word.slice(0, 4)) + step + word.slice(4)) : [],
  );
  const stem = words.join("");
  const counting = (length: number): string => Array.from({ length }, (_, index) => index + 1).join(" ");
  return [
    ...new Set([
      ...words,
      ...years,
      ...numbers.map(textOf),
      stem,
      ...lengths.flatMap((length) => [stem.padEnd(length, "a"), counting(length)]),
    ]),
  ];
}
