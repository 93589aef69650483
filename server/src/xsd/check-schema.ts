import type { Problem } from "../base/problem";
import { rangeOf } from "../base/spans";
import { listOf, quoted } from "../base/wording";
import type { Declaration, Reference } from "../symbols/model";
import { occurrenceOf } from "../symbols/reader";
import { isNCName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { nameSpan, valueSpan } from "../xml/spans";
import type { XmlAttribute, XmlElement } from "../xml/tree";
import { trimSpace } from "../xml/white-space";
import { checkComponents } from "./checks/components";
import { type Findings, noFindings } from "./checks/findings";
import { type Form, formOf, LINKS } from "./checks/grammar";
import { checkLink } from "./checks/links";
import { checkSettings } from "./checks/settings";
import { checkStructure, checkText } from "./checks/structure";
import { xsd11 } from "./lazy-11";
import type { Schema } from "./model";
import { xsdProblem } from "./rules";
import { isForVersion, isOfDraft, isSchemaContent, TYPES_1_1 } from "./syntax";

const CHOOSE_11 = 'To check by XSD 1.1, pass --xsd 1.1, or write "xsd": "1.1" in castile.json.';

/** What is wrong with the `xs:schema` element itself, its links, and the order of its children. Runs after every edit. */
export function checkSchema(schema: Schema): Problem[] {
  const { node, xsd } = schema;
  if (!isForVersion(node, xsd)) {
    const message =
      xsd === "1.0"
        ? `This schema is marked as not for XSD 1.0. Its names can be used, but its rules are not checked. ${CHOOSE_11}`
        : "This schema is marked as not for XSD 1.1, so it counts as empty. If it should not, change its vc: attributes.";
    return [xsdProblem("xsd-1.1-schema", nameSpan(node), message)];
  }
  const whole = noFindings(xsd);
  const { problems, novelties } = whole;
  checkSettings(node, formOf("schema", "", false, xsd) as Form, whole);
  checkText(node, whole);
  for (const declaration of schema.declarations) {
    const findings = findingsOf(declaration);
    if (findings === NOTHING) continue;
    for (const id of findings.ids) whole.ids.push(id);
    for (const novelty of findings.novelties) novelties.push(novelty);
    for (const problem of findings.relaxed) whole.relaxed.push(problem);
  }
  checkIds(whole.ids, problems);
  const first = node.children.find(
    (child) => isSchemaContent(child, xsd) && !LINKS.includes(child.localName) && child.localName !== "override",
  );
  for (const link of schema.links) {
    const problem = checkLink(link, schema);
    if (problem) problems.push(problem);
    if (!first || link.node.start < first.start) continue;
    const message = `<${link.node.name}> must come before all definitions. Move it to the start of the schema.`;
    problems.push(xsdProblem("schema-order", nameSpan(link.node), message));
  }
  if (xsd === "1.1") xsd11().checkSchema(schema, problems);
  const [novelty] = novelties.sort((a, b) => rangeOf(a.span).start - rangeOf(b.span).start);
  if (!novelty) return [...problems, ...whole.relaxed];
  const names = listOf([...new Set(novelties.map(({ name }) => name))], "and");
  const message = `This schema uses XSD 1.1 (${names}). Those parts are not checked, and XSD 1.0 tools refuse them. ${CHOOSE_11}`;
  return [...problems, xsdProblem("xsd-1.1", novelty.span, message)];
}

/** What is wrong inside one child of `xs:schema`, unresolved and duplicate names aside. The caller memoises it. */
export function checkSchemaDeclaration(declaration: Declaration): Problem[] {
  if (!isForVersion(declaration.module.node, declaration.module.symbols.xsd)) return [];
  const written = findingsOf(declaration).problems;
  const problems = written.length > 0 && isOfDraft(declaration.node) ? written.map(asDraftSyntax) : written.slice();
  checkComponents(declaration, problems);
  return problems;
}

/** The drafts had a grammar of their own, so what today's forbids may have been right. */
function asDraftSyntax(problem: Problem): Problem {
  return problem.rule.severity === "error"
    ? xsdProblem("draft-schema", problem.span, problem.message, { replacements: problem.replacements })
    : problem;
}

const NOTHING = noFindings("1.0");
/** Findings that stayed empty, as nearly all do, serve the next declaration. */
let blank: Findings | undefined;
const known = new WeakMap<Declaration, Findings>();

/** They follow from the declaration's own text, so they stand as long as it does. */
function findingsOf(declaration: Declaration): Findings {
  let findings = known.get(declaration);
  if (findings) return findings;
  const { xsd } = declaration.module.symbols;
  findings = blank?.xsd === xsd ? blank : noFindings(xsd);
  blank = undefined;
  addFindings(declaration, findings);
  const { problems, ids, novelties, relaxed } = findings;
  if (problems.length + ids.length + novelties.length + relaxed.length === 0) {
    blank = findings;
    findings = NOTHING;
  }
  known.set(declaration, findings);
  return findings;
}

/** What a processor of XSD 1.0 finds in a declaration of any version. */
export function findingsOf10(declaration: Declaration): Findings {
  const findings = noFindings("1.0");
  addFindings(declaration, findings);
  return findings;
}

function addFindings({ node, references }: Declaration, findings: Findings): void {
  checkStructure(node, findings);
  for (let index = 0; findings.xsd === "1.0" && index < references.length; index++) {
    const reference = references[index] as Reference;
    const { slot, attribute } = reference;
    if (slot?.namespace !== NS.xs || !TYPES_1_1.has(slot.localName) || isHiddenFrom10(attribute.owner)) continue;
    findings.novelties.push({ name: `xs:${slot.localName}`, span: occurrenceOf(reference).span });
  }
}

function isHiddenFrom10(node: XmlElement): boolean {
  let part: XmlElement | undefined = node;
  while (part && isForVersion(part, "1.0")) part = part.parent;
  return part !== undefined;
}

function checkIds(ids: XmlAttribute[], problems: Problem[]): void {
  const seen = new Set<string>();
  for (const attribute of ids.sort((a, b) => a.owner.start - b.owner.start)) {
    const id = trimSpace(attribute.value);
    const defect = !isNCName(id)
      ? "must start with a letter or _ and have no spaces or colons"
      : seen.has(id) && "is already used in this schema";
    if (defect)
      problems.push(xsdProblem("schema-id", valueSpan(attribute), `The id ${quoted(id)} ${defect}. Change it.`));
    seen.add(id);
  }
}
