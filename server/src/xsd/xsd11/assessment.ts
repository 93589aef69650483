// What XSD 1.1 adds to the validation of a document: alternatives, assertions, and the consistency of wildcards.

import { listOf, quoted } from "../../base/wording";
import { nameKey } from "../../xml/names";
import { xmlProblem } from "../../xml/rules";
import { nameSpan, valueSpan } from "../../xml/spans";
import { walk, type XmlElement } from "../../xml/tree";
import { ERROR_TYPE } from "../built-in-types";
import { assertionsOf, typeOf } from "../derivation";
import { describeType } from "../describe";
import type { Assessor, Typed } from "../lazy-11";
import type { ElementDeclaration, TypeDefinition } from "../model";
import { derivesFrom } from "../substitution";
import { Budget } from "../typed-xpath/errors";
import { EMPTY, type Items } from "../typed-xpath/items";
import { type Annotation, Node } from "../typed-xpath/nodes";
import { planOf } from "../validation/plan";
import { instanceProblem } from "../validation/rules";
import type { Run } from "../validation/run";
import { alternativeFor, settingsOf, typeBy } from "./alternatives";
import { Annotations } from "./annotations";
import { authorsMessageOf, describeFailure, verdictOf } from "./assertions";
import { declaredIn } from "./declared";
import { rememberFailure } from "./remedies";
import { type Test, testOf } from "./tests";

/** All the assertions in one document share a budget: this many steps, and so many more for each character. */
const [BASE_STEPS, STEPS_PER_CHARACTER] = [10_000_000, 10];

interface Facts {
  readonly tests: readonly Test[];
  readonly annotation: Annotation;
  readonly hasValue: boolean;
}

interface Frame extends Typed {
  readonly facts: Facts;
  /** Only elements that some assertion can see have one. */
  readonly node: Node | undefined;
}

export class Assessment implements Assessor {
  private readonly open: Frame[] = [];
  private readonly facts = new Map<TypeDefinition, Facts>();
  private readonly annotations: Annotations;
  private budget: Budget | undefined;

  constructor(private readonly run: Run) {
    this.annotations = new Annotations(run);
  }

  selectType(element: XmlElement, declaration: ElementDeclaration): TypeDefinition | undefined {
    const { options, problems } = this.run;
    if (element.attributes.some((attribute) => options.skipValue?.(attribute, attribute.value, undefined)))
      return undefined;
    const settings = settingsOf(element, this.open);
    const alternative = alternativeFor(element, declaration, settings);
    const type = typeBy(alternative, declaration);
    if (type !== ERROR_TYPE) return type;
    const chosen = typeof alternative === "object" ? alternative : undefined;
    const tests = (declaration.alternatives ?? []).filter(
      (other) => other.test && typeBy(other, declaration) !== ERROR_TYPE,
    );
    const why = chosen?.test
      ? `The schema refuses <${element.name}> where ${quoted(chosen.test.value)} holds. Change its attributes.`
      : `<${element.name}> fits none of its alternatives. Give it attributes that pass ${listOf(tests.map(({ test }) => quoted(test?.value ?? ""))) || "one"}.`;
    const own = chosen && authorsMessageOf(chosen.node);
    problems.push(instanceProblem("no-alternative", nameSpan(element), own ? `${why} ${own}` : why));
    return undefined;
  }

  checkWild(element: XmlElement, type: TypeDefinition): void {
    const parent = this.open.at(-1);
    const declaration = parent && declaredIn(parent.type).elements.get(nameKey(element));
    const declared = declaration && typeOf(declaration);
    if (!declared || derivesFrom(type, declared)) return;
    const message = `A wildcard takes this <${element.name}> as ${describeType(type)}, but <${parent.element.name}> declares that name with ${describeType(declared)}. Move it to its declared place, or remove it.`;
    this.run.problems.push(instanceProblem("inconsistent-type", nameSpan(element), message));
  }

  enter(element: XmlElement, declaration: ElementDeclaration | undefined, type: TypeDefinition, nil: boolean): void {
    const facts = this.facts.get(type) ?? this.learn(type);
    const parent = this.open[this.open.length - 1]?.node;
    let node: Node | undefined;
    if (parent || facts.tests.length > 0) {
      const given =
        declaration?.value && !nil && element.text === "" && element.children.length === 0
          ? declaration.value.attribute
          : undefined;
      node = new Node(
        "element",
        element,
        element,
        parent,
        element.start,
        facts.annotation,
        given?.value,
        (given?.owner ?? element).scope,
      );
      node.isNil = nil;
      if (parent) (parent.assessed ??= []).push(node);
    }
    this.open.push({ element, type, facts, node });
  }

  leave(): void {
    const { facts, node } = this.open.pop() as Frame;
    if (node && facts.tests.length > 0 && !node.element.document.truncated) this.assert(node, facts);
  }

  private assert(node: Node, { tests, hasValue }: Facts): void {
    const { element } = node;
    const { extent } = element.document;
    const budget = (this.budget ??= new Budget(BASE_STEPS + STEPS_PER_CHARACTER * (extent.end - extent.start)));
    const value = (): Items => (hasValue ? node.typedValue(budget) : EMPTY);
    for (const test of tests) {
      if (budget.left < 0) return;
      const verdict = verdictOf(test, node, value, budget);
      if (verdict === true || verdict === "undecided") continue;
      const related = [{ span: valueSpan(test.attribute), message: "The assertion is here." }];
      if (verdict === "over-budget") {
        const message = `The assertions from <${element.name}> on are not checked: with ${quoted(test.attribute.value)} they pass the limit of steps for a document of this size. Simplify that test.`;
        this.run.problems.push(xmlProblem("limit-exceeded", nameSpan(element), message, { related }));
      } else if (!this.holdsPlaceholder(node)) {
        const message = `<${element.name}> ${describeFailure(test, verdict, node, value)}`;
        const problem = instanceProblem("failed-assertion", nameSpan(element), message, { related });
        rememberFailure(problem, test, node, value);
        this.run.problems.push(problem);
      }
    }
  }

  /** Text that is filled in later may stand for any value, or for elements, so a failure then proves nothing. */
  private holdsPlaceholder({ element: top }: Node): boolean {
    const { skipValue } = this.run.options;
    let found = false;
    if (!skipValue) return false;
    walk(top, (element) => {
      found ||= element.text !== "" && skipValue(element, element.text, undefined);
      found ||= element.attributes.some((attribute) => skipValue(attribute, attribute.value, undefined));
      return !found;
    });
    return found;
  }

  private learn(type: TypeDefinition): Facts {
    const plan = planOf(type);
    const tests = assertionsOf(type).flatMap(({ node, owner }) => testOf(node, owner.schema) ?? []);
    const facts = { tests, annotation: this.annotations.ofElement(plan), hasValue: plan.content?.kind === "simple" };
    this.facts.set(type, facts);
    return facts;
  }
}
