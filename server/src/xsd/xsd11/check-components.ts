// The constraints that XSD 1.1 adds on types and elements.

import type { Problem } from "../../base/problem";
import { resolve } from "../../symbols/table";
import { nameKey } from "../../xml/names";
import { nameSpan } from "../../xml/spans";
import { attributesOf } from "../attributes";
import { ANY_ATOMIC_TYPE, ANY_SIMPLE_TYPE, ERROR_TYPE } from "../built-in-types";
import { isInside, spanOfNode, spanOfUse } from "../checks/places";
import { contentOf, termOf } from "../content";
import { contentModelOf } from "../content-model/model";
import { leavesOf } from "../content-model/tree";
import { ancestryOf, baseOf, hasTooManyBases, typeOf, typeUsed } from "../derivation";
import { describeType } from "../describe";
import type { ComplexType, ElementDeclaration, SimpleType } from "../model";
import { xsdProblem } from "../rules";
import { datatypeOf } from "../simple-types";
import { derivesFrom } from "../substitution";
import { allowsName } from "../wildcards";
import { haveSameAlternatives } from "./alternatives";
import { checkTests } from "./check-tests";
import { declaredIn } from "./declared";

export function checkComponent(component: ComplexType | SimpleType | ElementDeclaration, problems: Problem[]): void {
  checkTests(component, problems);
  if (component.kind === "element") checkElement(component, problems);
  else if (component.kind === "simpleType") checkSimpleType(component, problems);
  else {
    checkDerivation(component, problems);
    if (hasTooManyBases(component)) return;
    checkTypeTables(component, problems);
    checkComebacks(component, problems);
  }
}

/** §3.3.6.1, §3.11.3 and §3.12.3. */
function checkElement(element: ElementDeclaration, problems: Problem[]): void {
  const { alternatives = [], constraintReferences = [] } = element;
  const declared = typeOf(element);
  for (const [index, { node, test, type: use }] of alternatives.entries()) {
    if (!test && index < alternatives.length - 1) {
      const message = "Only the last alternative can do without a test. Give this one a test, or move it to the end.";
      problems.push(xsdProblem("invalid-alternative", nameSpan(node), message));
    }
    const type = typeUsed(use);
    if (!use || !type || !declared || type === ERROR_TYPE || derivesFrom(type, declared, element.block)) continue;
    const message = derivesFrom(type, declared)
      ? `The element blocks the way in which ${describeType(type)} is derived from its type. Change its "block".`
      : `An alternative needs a type derived from the element's own, ${describeType(declared)}. Derive it, or remove the element's type.`;
    problems.push(xsdProblem("invalid-alternative", spanOfUse(use), message));
  }
  for (const reference of constraintReferences) {
    const kind = resolve(reference)?.kind;
    const { owner } = reference.attribute;
    if (!kind || kind === owner.localName) continue;
    const message = `"${reference.written}" is an xs:${kind}, so <${owner.name}> cannot refer to it. Use the same kind of element.`;
    problems.push(xsdProblem("invalid-keyref", spanOfUse(reference), message));
  }
}

/** Part 2 §2.4.2: nothing is built directly on the two special types. */
function checkSimpleType({ from, method }: SimpleType, problems: Problem[]): void {
  for (const use of from) {
    const source = typeUsed(use);
    if (source !== ANY_ATOMIC_TYPE && (source !== ANY_SIMPLE_TYPE || method !== "union")) continue;
    const message = `A ${method} cannot build on ${describeType(source)}. Use xs:string or another built-in type.`;
    problems.push(xsdProblem("any-simple-type-base", spanOfUse(use), message));
  }
}

/** §3.4.6.2. */
function checkDerivation(type: ComplexType, problems: Problem[]): void {
  const base = type.base && baseOf(type);
  const [content, inherited] = [contentOf(type), base && contentOf(base)];
  if (!type.base || !base || !content || !inherited) return;
  const [span, name] = [spanOfUse(type.base), describeType(base)];
  if (type.method === "restriction") {
    const datatype = type.simpleContent && !type.simpleType && datatypeOf(base);
    if (!datatype || datatype.variety !== "atomic" || datatype.primitive !== "anySimpleType") return;
    const message = `${name} has values of xs:${datatype.builtin}, which cannot be restricted as they are. Put a simpleType inside the restriction.`;
    problems.push(xsdProblem("any-simple-type-base", span, message));
  } else if (!type.simpleContent && content.kind === "simple" && base.kind === "complexType") {
    problems.push(
      xsdProblem(
        "invalid-extension",
        span,
        `${name} has simple content. Use simpleContent in place of complexContent.`,
      ),
    );
  } else if (content.kind === "elements" && inherited.kind === "elements") {
    if (content.open?.mode === "suffix" && inherited.open?.mode === "interleave") {
      const message = `${name} has open content anywhere, so an extension cannot keep it to the end. Write mode="interleave".`;
      problems.push(xsdProblem("invalid-extension", span, message));
    }
    if (termOf(content.particle)?.kind === "all" && content.particle.min !== inherited.particle.min) {
      const message = `The all-group of ${name} has minOccurs ${inherited.particle.min}. Give the one that extends it the same.`;
      problems.push(xsdProblem("all-group", span, message));
    }
  }
}

/** §3.4.6.2, clause 1.6, and §3.4.6.3, clause 4: what a restriction has dropped cannot come back with another type. */
function checkComebacks(type: ComplexType, problems: Problem[]): void {
  const base = baseOf(type);
  if (
    base?.kind !== "complexType" ||
    !ancestryOf(base).some((step) => step.kind === "complexType" && step.base && step.method === "restriction")
  )
    return;
  const [own, earlier] = [declaredIn(type), declaredIn(base)];
  const kept = new Set<unknown>([
    ...(contentModelOf(base)?.elements ?? []),
    ...[...attributesOf(base).uses.values()].map((use) => use.declaration),
  ]);
  for (const kind of ["elements", "attributes"] as const) {
    for (const [key, declaration] of own[kind]) {
      const original = earlier[kind].get(key);
      const [now, before] = [typeOf(declaration), original && typeOf(original)];
      if (!now || !before || kept.has(original) || derivesFrom(now, before)) continue;
      const message = `A base type has "${declaration.name.localName}" with ${describeType(before)}, and it cannot come back with another. Use that type, or another name.`;
      problems.push(
        xsdProblem(
          "inconsistent-elements",
          spanOfNode(isInside(declaration.node, type.node) ? declaration.node : type.node),
          message,
        ),
      );
    }
  }
}

/** §3.8.6.3: elements of one name in a content model, and a global one that a wildcard there takes, have the same alternatives. */
function checkTypeTables(type: ComplexType, problems: Problem[]): void {
  const model = contentModelOf(type);
  if (!model) return;
  const wildcards = [...leavesOf(model.root).map(({ term }) => term), model.open?.wildcard].filter(
    (term) => term?.kind === "wildcard" && term.process !== "skip",
  );
  const firsts = new Map<string, ElementDeclaration>();
  for (const element of model.elements) {
    const { name, node } = element;
    const isTaken = wildcards.some((wildcard) => wildcard?.kind === "wildcard" && allowsName(wildcard, name));
    const rivals = [firsts.get(nameKey(name)), isTaken ? type.schema.symbols.lookup("element", name) : undefined];
    if (!rivals[0]) firsts.set(nameKey(name), element);
    const other = rivals.find((rival) => rival && !haveSameAlternatives(element, rival));
    if (!other) continue;
    const message = `This content can have another element "${name.localName}", with other alternatives. Give both the same tests and types, or rename one.`;
    const related = [{ span: spanOfNode(other.node), message: "The other one is here." }];
    return void problems.push(
      xsdProblem("inconsistent-elements", spanOfNode(isInside(node, type.node) ? node : type.node), message, {
        related,
      }),
    );
  }
}
