import type { Problem } from "../../base/problem";
import type { SymbolTable } from "../../symbols/table";
import { operationsOf } from "../../wsdl/operations";
import { workspaceProblem } from "../rules";

/** Axis and NuSOAP write `xs:all` for any struct. In SOAP encoding, the schema gives only names and types. */
export function withStructsExcused(problems: Problem[], symbols: SymbolTable): Problem[] {
  const isAboutAll = ({ rule }: Problem): boolean => rule.code === "all-group";
  if (!problems.some(isAboutAll)) return problems;
  const operations = symbols.all("binding").flatMap(({ component }) => operationsOf(component));
  if (!operations.some(({ input, output }) => input?.use === "encoded" || output?.use === "encoded")) return problems;
  return problems.map((problem) =>
    isAboutAll(problem) ? workspaceProblem("encoded-struct", problem.span, problem.message) : problem,
  );
}
