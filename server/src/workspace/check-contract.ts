import { NONE } from "../base/lists";
import type { Problem } from "../base/problem";
import type { Range } from "../base/source";
import { rangeOf, sourceOf, spanAt } from "../base/spans";
import { atOnce, type Steps } from "../base/steps";
import { memoised } from "../symbols/memo";
import type { Declaration } from "../symbols/model";
import { checkWsdl, checkWsdlDeclaration } from "../wsdl/check-wsdl";
import { withoutFloods } from "../wsdl/checks/reporting";
import { checkUnreferenced } from "../wsdl/checks/unreferenced";
import { nameSpan } from "../xml/spans";
import { elementAt, holdsDeclarations, type XmlDocument } from "../xml/tree";
import { checkSchema, checkSchemaDeclaration } from "../xsd/check-schema";
import { isWebPage, whyNotAContract } from "./checks/documents";
import { checkDrafts } from "./checks/drafts";
import { checkDuplicates } from "./checks/duplicates";
import { withStructsExcused } from "./checks/encoded-structs";
import { checkLinks } from "./checks/links";
import { checkNeedFor11 } from "./checks/needs-11";
import { withPrefixesFolded } from "./checks/prefixes";
import { checkReferences } from "./checks/references";
import { namesMeantBy } from "./checks/unresolved";
import type { Contract } from "./contract";
import { type LiveModule, moduleNodesOf } from "./modules";
import { CONTRACT_TEXT, explainPaste } from "./pasted/repair";
import { workspaceProblem } from "./rules";
import { heldTo10 } from "./xsd-version";

const checkDeclaration = memoised((declaration: Declaration): readonly Problem[] => {
  const check = declaration.module.kind === "schema" ? checkSchemaDeclaration : checkWsdlDeclaration;
  const problems = check(declaration);
  checkDuplicates(declaration, problems);
  return problems.length > 0 ? problems : NONE;
});

const DECLARATIONS_PER_STEP = 64;

function checkDeclarations(declarations: readonly Declaration[], problems: Problem[]): void {
  for (const found of declarations.map(checkDeclaration)) {
    if (found.length > 0) for (const problem of found) problems.push(problem);
  }
}

/** All that is wrong in a contract, by document in loading order, then by position. */
export function checkContract(contract: Contract): Problem[] {
  return atOnce(checkSteps(contract));
}

/** If one of the contract's files is edited between two steps, do not go on. */
export function* checkSteps(contract: Contract): Steps<Problem[]> {
  const { root, symbols, graph } = contract;
  const spoilt = [...graph.files.keys()].flatMap(({ xml }) => spoiltByPaste(xml));
  if (spoilt.length > 0) return spoilt;
  if (moduleNodesOf(root).length === 0 && (isWebPage(root) || root.problems.length === 0 || !root.root))
    return [notAContract(root)];

  const links = checkLinks(contract);
  const semantic = [...links.problems];
  for (const module of symbols.modules as LiveModule[]) {
    if (module.node.document.truncated) links.incomplete.add(module.targetNamespace);
  }
  for (const module of symbols.modules as LiveModule[]) {
    const { declarations } = module;
    for (let start = 0; start < declarations.length; start += DECLARATIONS_PER_STEP, yield) {
      checkDeclarations(declarations.slice(start, start + DECLARATIONS_PER_STEP), semantic);
    }
    checkReferences(module, links, semantic);
    checkDrafts(module, semantic);
    yield;
    for (const problem of module.kind === "schema" ? checkSchema(module) : checkWsdl(module)) {
      semantic.push(contract.choice === "1.0" ? heldTo10(problem) : problem);
    }
    yield;
  }
  if (symbols.xsd === "1.1") checkNeedFor11(root, symbols.modules, semantic);
  for (const problem of checkUnreferenced(symbols, namesMeantBy(links.unresolved))) semantic.push(problem);

  const byUri = new Map<string, Problem[]>();
  for (const problem of withStructsExcused(semantic, symbols)) {
    const { uri } = sourceOf(problem.span);
    if (byUri.has(uri)) byUri.get(uri)?.push(problem);
    else byUri.set(uri, [problem]);
  }
  return [...graph.files.keys()].flatMap(({ xml, encodingProblems }) => {
    // Of an import that is no contract at all, that is the one thing to say.
    if (xml !== root && moduleNodesOf(xml).length === 0) return [];
    const found = [...encodingProblems, ...xml.problems, ...outsideDamage(xml, byUri.get(xml.uri) ?? [])];
    return withAmbiguityFolded(withPrefixesFolded(inOrder(explainPaste(xml, found, CONTRACT_TEXT).problems)));
  });
}

function notAContract(document: XmlDocument): Problem {
  const span = document.root ? nameSpan(document.root) : spanAt(document, 0, 0);
  return workspaceProblem("not-a-contract", span, `This file ${whyNotAContract(document)}`);
}

/** Where a paste has made a document unreadable, all else that seems wrong in the contract may follow from that. */
function spoiltByPaste(document: XmlDocument): readonly Problem[] {
  const isContract = moduleNodesOf(document).length > 0;
  if (isContract ? document.problems.length === 0 : isWebPage(document)) return NONE;
  const found = isContract ? [...document.problems] : [notAContract(document), ...document.problems];
  const { problems, isUnreadable } = explainPaste(document, found, CONTRACT_TEXT);
  return isUnreadable ? problems : NONE;
}

/** In a declaration that is half-typed, the syntax error is the cause and the rest are its echoes. */
function outsideDamage(document: XmlDocument, problems: Problem[]): Problem[] {
  if (document.truncated) return [];
  if (document.problems.length === 0) return problems;
  const damaged = document.problems.map(({ span }) => declarationAround(document, rangeOf(span)));
  return problems.filter(({ span }) => {
    const { start } = rangeOf(span);
    return !damaged.some((range) => range.start <= start && start < range.end);
  });
}

function declarationAround(document: XmlDocument, range: Range): Range {
  let element = elementAt(document, range.start);
  if (!element || holdsDeclarations(element)) return range;
  while (element.parent && !holdsDeclarations(element.parent)) element = element.parent;
  return element;
}

/** A schema whose style is to end each type with a wildcard has the same ambiguity in dozens of types. */
function withAmbiguityFolded(problems: Problem[]): Problem[] {
  const isAmbiguity = ({ rule }: Problem): boolean => rule.code === "ambiguous-content";
  const [ambiguities, rest] = [problems.filter(isAmbiguity), problems.filter((problem) => !isAmbiguity(problem))];
  return ambiguities.length > 1 ? inOrder([...rest, ...withoutFloods(ambiguities, "this file")]) : problems;
}

/** A chameleon schema is checked once per includer, and mostly gives the same problems each time. */
function inOrder(problems: Problem[]): Problem[] {
  const sorted = problems.sort((a, b) => rangeOf(a.span).start - rangeOf(b.span).start || compareText(a, b));
  return sorted.filter((problem, index) => {
    const previous = sorted[index - 1];
    return (
      !previous || rangeOf(previous.span).start !== rangeOf(problem.span).start || previous.message !== problem.message
    );
  });
}

function compareText(a: Problem, b: Problem): number {
  return a.message < b.message ? -1 : Number(a.message > b.message);
}
