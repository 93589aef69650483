import { type Problem, severityOf } from "../../base/problem";
import type { Range } from "../../base/source";
import { rangeOf, sourceOf, textOf } from "../../base/spans";
import { quoted } from "../../base/wording";
import type { Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import type { Contract } from "../../workspace/contract";
import type { TextFile } from "../../workspace/documents";
import { repaired } from "../../workspace/pasted/repair";
import type { Workspace } from "../../workspace/workspace";
import type { XmlElement } from "../../xml/tree";
import { filesNear, importableModules } from "../completion/neighbours";
import { problemsOf } from "../diagnostics";
import { textKindOf } from "../pasted-text";
import { subjectOf } from "../subject";
import type { Action, Fix } from "./action";
import { alignBinding } from "./align-binding";
import { Change } from "./change";
import { createMissing } from "./create-missing";
import { messageFixes } from "./message-fixes";
import { customaryPrefixFixes, missingImportFixes, referenceFixes } from "./name-fixes";
import { declarationOf } from "./places";
import { requestFixes } from "./request-fixes";

/** A selection may cover thousands of problems, and a menu cannot. */
const MOST_PROBLEMS = 20;

/** The fixes for the problems that touch a range. */
export async function quickFixesIn(workspace: Workspace, file: TextFile, range: Range): Promise<Fix[]> {
  const strictness = await workspace.strictnessFor(file.uri);
  const problems = (await problemsOf(workspace, file)).filter(({ span, rule }) => {
    const { start, end } = rangeOf(span);
    const touches = sourceOf(span).uri === file.uri && start <= range.end && range.start <= end;
    return touches && severityOf(rule, strictness) !== "off";
  });
  const fixes: Fix[] = [];
  for (const problem of problems.slice(0, MOST_PROBLEMS)) {
    const actions = [
      ...(messageFixes(problem) ?? replacementFixes(problem)),
      ...(await ownFixes(workspace, file, problem)),
    ];
    // Turning an error off would hide a contract that does not work.
    if (problem.rule.severity !== "error" && file.uri.startsWith("file:")) {
      const { code } = problem.rule;
      actions.push({ title: `Turn off "${code}" in this project`, command: ["castile.silenceRule", file.uri, code] });
    }
    for (const action of actions) {
      if (!fixes.some((fix) => fix.problem === problem && fix.title === action.title))
        fixes.push({ ...action, problem });
    }
  }
  return fixes;
}

function replacementFixes({ span, replacements = [] }: Problem): Action[] {
  return replacements.map((text, index) => ({
    title:
      text === ""
        ? `Remove ${textOf(span).trim() ? quoted(textOf(span), 40) : "the white space"}`
        : `Change to ${quoted(text, 100)}`,
    change: new Change().replace(span, text),
    preferred: index === 0,
  }));
}

async function ownFixes(workspace: Workspace, file: TextFile, problem: Problem): Promise<Action[]> {
  const { code } = problem.rule;
  if (code === "browser-copy" || code === "pasted-text" || code === "pasted-characters") {
    const text = repaired(file.text, await textKindOf(file));
    const title = code === "browser-copy" ? "Remove what the browser added" : "Restore the pasted text, in all places";
    return [{ title, change: new Change().edit(file, { start: 0, end: file.text.length, text }), preferred: true }];
  }
  const { anchor } = problem.span;
  const element = "children" in anchor ? (anchor as XmlElement) : undefined;
  const subject = subjectOf(file);
  const customary = problem.rule.code === "undeclared-prefix" && element ? customaryPrefixFixes(problem, element) : [];
  if (subject === "request") return [...customary, ...(await requestFixes(workspace, file, problem))];
  if (subject !== "contract") return customary;
  const contract = await workspace.contractFor(file.uri);
  return element ? [...(await contractFixes(workspace, contract, problem, element)), ...customary] : [];
}

async function contractFixes(
  workspace: Workspace,
  contract: Contract,
  problem: Problem,
  element: XmlElement,
): Promise<Action[]> {
  const { code } = problem.rule;
  const declaration = declarationOf(contract.symbols, element);
  const component = declaration?.definitions.at(-1)?.component;
  const isIt = (candidate: Reference): boolean =>
    candidate.attribute.owner === element && occurrenceOf(candidate).span.from === problem.span.from;
  const reference = declaration?.references.find(isIt);

  if (code === "import-not-downloaded")
    return [{ title: "Download the contract's imports", command: ["castile.download", contract.uri] }];
  if (code === "unreferenced" && declaration) {
    return [{ title: `Remove the unused "${textOf(problem.span)}"`, change: new Change().remove(declaration.node) }];
  }
  if (/^(?:unbound-operation|binding-mismatch|unresolved-operation|unresolved-fault)$/.test(code)) {
    return component?.kind === "binding" ? alignBinding(component) : [];
  }
  if (!reference) return [];
  if (code === "missing-import") return missingImportFixes(reference);
  if (code !== "undeclared-prefix" && !code.startsWith("unresolved-")) return [];
  const kind = ["message", "portType", "binding"].includes(reference.to) ? "wsdl" : "schema";
  const neighbours = importableModules(
    await filesNear(workspace, element.document.uri, kind, contract),
    contract.symbols,
  );
  return [...referenceFixes(reference, neighbours), ...createMissing(reference)];
}
