import type { Problem } from "../../xml/problem";
import { textOf } from "../../xml/spans";

/** One declaration on the root mends every use of a prefix in a file, so only the first is reported. */
export function withPrefixesFolded(problems: Problem[]): Problem[] {
  const seen = new Set<string>();
  return problems.filter(
    ({ rule, span }) => rule.code !== "undeclared-prefix" || seen.size < seen.add(textOf(span)).size,
  );
}
