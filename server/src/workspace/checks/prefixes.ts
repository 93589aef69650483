import type { Problem } from "../../base/problem";
import { textOf } from "../../base/spans";

/** One declaration on the root mends every use of a prefix in a file, so only the first is reported. */
export function withPrefixesFolded(problems: Problem[]): Problem[] {
  const seen = new Set<string>();
  return problems.filter(
    ({ rule, span }) => rule.code !== "undeclared-prefix" || seen.size < seen.add(textOf(span)).size,
  );
}
