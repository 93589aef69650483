import type { Problem } from "../base/problem";
import { rangeOf } from "../base/spans";
import { quoted } from "../base/wording";
import type { SymbolTable } from "../symbols/table";
import { NS } from "../xml/namespaces";
import { xmlProblem } from "../xml/rules";
import { nameSpan } from "../xml/spans";
import { attributeOf, UNBOUND, type XmlElement } from "../xml/tree";
import { isBlank, trimSpace } from "../xml/white-space";
import { ANY_TYPE } from "./built-in-types";
import type { ContentModel } from "./content-model/model";
import { type Mismatch, Siblings } from "./content-model/siblings";
import { constraintsOf } from "./derivation";
import { type Assessor, xsd11 } from "./lazy-11";
import type { ElementDeclaration, TypeDefinition, Wildcard } from "./model";
import { checkAttributes } from "./validation/attributes";
import { Identities } from "./validation/identity";
import { problemOf } from "./validation/mismatches";
import { type Plan, planOf, planOfElement } from "./validation/plan";
import { instanceProblem } from "./validation/rules";
import type { Run, ValidationOptions } from "./validation/run";
import { textSpan } from "./validation/text";
import {
  isNil,
  passesUndeclared,
  reportAbstractElement,
  reportAbstractType,
  reportUndeclared,
  typeNamedBy,
} from "./validation/types";
import { checkIdReferences, checkValue, reportFixed } from "./validation/values";
import { ANY_LAX } from "./wildcards";

export { mismatchOf } from "./validation/mismatches";
export { textSpan } from "./validation/text";
export type { ValidationOptions } from "./validation/run";

/** Validation stops once it has found this many. */
export const MOST_PROBLEMS = 1_000;

const SHALLOW = 100;
const MOST_STEPS = 250_000;

const ANY_STRICT: Wildcard = { ...ANY_LAX, process: "strict" };

/**
 * What is wrong with an element and all inside it, in document order (XSD 1.0 §3.3.4). Without `expected`
 * it needs a global declaration. The caller checks that the element has the name of a declaration that it passes.
 */
export function validateElement(
  element: XmlElement,
  expected: ElementDeclaration | TypeDefinition | Wildcard | undefined,
  symbols: SymbolTable,
  options: ValidationOptions = {},
): Problem[] {
  const validation = new Validation(symbols, options);
  validation.validate(element, expected ?? ANY_STRICT);
  validation.review();
  return validation.problems.sort((a, b) => rangeOf(a.span).start - rangeOf(b.span).start);
}

class Validation implements Run {
  readonly problems: Problem[] = [];
  readonly ids: Run["ids"] = new Map();
  readonly idReferences: Run["idReferences"] = [];
  /** The elements whose children are being matched, the innermost last. */
  private readonly open: Siblings[] = [];
  /** Those of them that have identity constraints. */
  private readonly hosts: { element: XmlElement; declaration: ElementDeclaration }[] = [];
  private readonly identities = new Identities(this);
  /** The last element found in the wrong namespace. Those inside it that share its mistake are not reported. */
  private stray: XmlElement | undefined;
  /** Elements whose text is unchecked, and so may stand for children. */
  private readonly unsure = new Set<XmlElement>();
  private reviewed = 0;
  private readonly assessor: Assessor | undefined;

  constructor(
    readonly symbols: SymbolTable,
    readonly options: ValidationOptions,
  ) {
    this.assessor = symbols.xsd === "1.1" ? xsd11().assessor(this) : undefined;
  }

  validate(root: XmlElement, expected: ElementDeclaration | TypeDefinition | Wildcard): void {
    const { open } = this;
    this.enter(root, expected);
    while (open.length > 0) {
      if (this.problems.length > this.reviewed) this.review();
      if (this.problems.length >= MOST_PROBLEMS) return;
      const siblings = open[open.length - 1] as Siblings;
      const { parent, index } = siblings;
      if (index < parent.children.length) {
        const leaf = siblings.next();
        if (leaf) this.enter(parent.children[index] as XmlElement, leaf);
      } else {
        if (!parent.document.truncated) siblings.finish();
        open.pop();
        this.leave(parent);
      }
    }
    checkIdReferences(this);
  }

  review(): void {
    const { problems, options } = this;
    for (const problem of options.review ? problems.splice(this.reviewed) : []) {
      const kept = options.review?.(problem);
      if (kept) problems.push(kept);
    }
    this.reviewed = problems.length;
  }

  private enter(element: XmlElement, expected: ElementDeclaration | TypeDefinition | Wildcard): void {
    if (element.namespace === UNBOUND) return;
    const hasAttributes = element.attributes.length > 0;
    const xsiType = hasAttributes ? attributeOf(element, "type", NS.xsi) : undefined;
    let declaration = expected.kind === "element" ? expected : undefined;
    if (expected.kind === "wildcard") {
      if (expected.process === "skip") return;
      declaration = this.symbols.lookup("element", element);
      if (!declaration && !xsiType && expected.process === "strict") {
        if (expected !== ANY_STRICT && passesUndeclared(this, element, expected)) return;
        declaration = reportUndeclared(this, element);
        if (!declaration) return;
        this.stray = element;
      }
    }
    if (declaration?.abstract) return reportAbstractElement(this, element, declaration);

    const isType = expected.kind !== "element" && expected.kind !== "wildcard";
    let plan = declaration ? planOfElement(declaration) : planOf(isType ? expected : ANY_TYPE);
    if (declaration?.alternatives) {
      const selected = this.assessor?.selectType(element, declaration);
      plan = selected && planOf(selected);
    }
    if (plan && xsiType) {
      const type = typeNamedBy(this, xsiType, declaration, plan.type);
      plan = type && planOf(type);
    }
    if (!plan) return;
    const { type } = plan;
    if (expected.kind === "wildcard" && (declaration || xsiType)) this.assessor?.checkWild(element, type);
    this.options.observe?.(element, declaration, type);
    if (this.options.skipElement?.(element, type)) return;
    if (type.kind === "complexType" && type.abstract) return reportAbstractType(this, element, declaration, type);

    const xsiNil = hasAttributes ? attributeOf(element, "nil", NS.xsi) : undefined;
    const nil = xsiNil !== undefined && isNil(this, xsiNil, declaration);
    this.assessor?.enter(element, declaration, type, nil);
    if (declaration && (declaration.constraints.length > 0 || declaration.constraintReferences))
      this.hosts.push({ element, declaration });
    if (this.hosts.length > 0) this.identities.assessed.set(element, { declaration, plan, nil });
    if (hasAttributes || plan.watched.length > 0) checkAttributes(this, element, plan);
    if (!nil) this.checkContent(element, declaration, plan);
    if (plan.model && !nil && this.canMatch(element, plan.model))
      this.open.push(new Siblings(plan.model, element, this.report, this.symbols));
    else this.leave(element);
  }

  /** Each child costs a step for each level of groups around its particle. */
  private canMatch(element: XmlElement, { root: { depth } }: ContentModel): boolean {
    if (depth <= SHALLOW || depth * element.children.length <= MOST_STEPS) return true;
    const message = `The ${element.children.length} children of <${element.name}> are not checked: with ${depth} levels of groups, they pass the limit of ${MOST_STEPS} steps. Nest the schema's groups less deeply.`;
    this.problems.push(xmlProblem("limit-exceeded", nameSpan(element), message));
    return false;
  }

  private leave(element: XmlElement): void {
    this.assessor?.leave();
    const { hosts } = this;
    const host = hosts.length > 0 ? hosts[hosts.length - 1] : undefined;
    if (host?.element !== element) return;
    this.identities.check(element, constraintsOf(host.declaration));
    hosts.pop();
    if (hosts.length === 0) this.identities.assessed.clear();
  }

  private checkContent(element: XmlElement, declaration: ElementDeclaration | undefined, { content }: Plan): void {
    if (!content) return;
    const { text, children } = element;
    const given = declaration?.value;
    if (content.kind === "simple") {
      if (this.options.skipValue?.(element, text, content.datatype)) return;
      if (children.length > 0) this.reportChild(element, "takes a value, not elements");
      else checkValue(this, element, text, content.datatype, given);
    } else if (content.kind === "elements" && content.mixed) {
      if (given?.kind !== "fixed" || this.options.skipValue?.(element, text, undefined)) return;
      if (children.length > 0) this.reportChild(element, "has a fixed value");
      else if (text !== "" && text !== given.attribute.value) reportFixed(this, element, text, given);
    } else if (content.kind === "empty" && children.length > 0) {
      this.reportChild(element, "must be empty");
    } else if (content.kind === "empty" ? text !== "" : !isBlank(text)) {
      if (this.options.skipValue?.(element, text, undefined)) return void this.unsure.add(element);
      const what = isBlank(text) ? "even the white space" : `the text ${quoted(trimSpace(text), 40)}`;
      const message = `<${element.name}> ${content.kind === "empty" ? "must be empty" : "holds only elements"}. Remove ${what}.`;
      this.problems.push(instanceProblem("unexpected-text", textSpan(element), message));
    }
  }

  private reportChild(parent: XmlElement, why: string): void {
    const child = parent.children[0] as XmlElement;
    if (child.namespace === UNBOUND) return;
    const message = `<${parent.name}> ${why}. Remove <${child.name}>.`;
    this.problems.push(instanceProblem("unexpected-element", nameSpan(child), message));
  }

  private readonly report = (mismatch: Mismatch): void => {
    if (mismatch.kind === "missing" && this.unsure.has(mismatch.parent)) return;
    if (mismatch.kind === "wrong-namespace") {
      const { stray } = this;
      const { element } = mismatch;
      if (stray && element.start < stray.end && element.namespace === stray.namespace) return;
      this.stray = element;
    }
    this.problems.push(problemOf(mismatch));
  };
}
