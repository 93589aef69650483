import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import { attributesOf } from "../attributes";
import { ANY_TYPE } from "../built-in-types";
import { circleTest } from "../circles";
import { type Content, contentOf, termOf } from "../content";
import { contentModelOf } from "../content-model/model";
import { ancestryOf, baseOf, isSimple } from "../derivation";
import { describeType } from "../describe";
import { xsd11 } from "../lazy-11";
import type { ComplexType, TypeDefinition } from "../model";
import { xsdProblem } from "../rules";
import { derivesFrom } from "../substitution";
import { checkAttributeRestriction, checkAttributeUses } from "./attributes";
import { checkContentModel } from "./content-models";
import { checkParticleRestriction } from "./particle-restriction";
import { spanOfUse } from "./places";
import { checkFacets } from "./simple-types";

/** XSD 1.0 §3.4.3 and §3.4.6. */
export function checkComplexType(type: ComplexType, problems: Problem[]): void {
  const base = type.base && baseOf(type);
  if (type.base && base) {
    const span = spanOfUse(type.base);
    const defect = defectOfBase(type, base, span);
    if (defect) return void problems.push(defect);
    if (type.method === "extension") checkExtension(type, base, span, problems);
    else if (base !== ANY_TYPE || type.simpleContent) checkRestriction(type, base, span, problems);
  }
  checkAttributeUses(type, type.method === "extension" ? base : undefined, problems);
  checkFacets(type, problems);
  checkContentModel(type, problems);
}

const isOwnBase = circleTest<TypeDefinition>((type) => [baseOf(type)]);

function defectOfBase(type: ComplexType, base: TypeDefinition, span: Span): Problem | undefined {
  const { method, simpleContent } = type;
  const name = describeType(base);
  const wrongKind = (message: string): Problem => xsdProblem("wrong-kind-of-type", span, message);
  if (base.kind === "complexType" && base.base && !attributesOf(base).complete && isOwnBase(type)) {
    return xsdProblem("circular-definition", span, `${describeType(type)} is derived from itself. Name another base.`);
  }
  if (base.kind !== "builtInType" && base.final.includes(method)) {
    return xsdProblem("final-type", span, `${name} is final for ${method}. Use another base, or change its "final".`);
  }
  if (isSimple(base)) {
    if (!simpleContent) return wrongKind(`${name} is a simple type. Use simpleContent in place of complexContent.`);
    return method === "extension"
      ? undefined
      : wrongKind(`${name} is a simple type. Extend it, or restrict it in a simpleType.`);
  }
  const content = contentOf(base);
  if (!simpleContent || !content || content.kind === "simple") return undefined;
  if (method === "extension" || content.kind === "empty" || !content.mixed || !isEmptiable(base)) {
    return wrongKind(`${name} does not have simple content. Use complexContent in place of simpleContent.`);
  }
  return type.simpleType ? undefined : wrongKind(`${name} has mixed content. Put a simpleType inside the restriction.`);
}

function isEmptiable(type: TypeDefinition): boolean {
  return !contentModelOf(type)?.root.min;
}

function checkExtension(type: ComplexType, base: TypeDefinition, span: Span, problems: Problem[]): void {
  const [content, inherited] = [contentOf(type), contentOf(base)];
  if (content?.kind !== "elements" || !inherited || content === inherited || inherited.kind === "empty") return;
  const name = describeType(base);
  if (inherited.kind === "simple") {
    const message = `${name} has simple content, so an extension can add only attributes. Remove the elements.`;
    problems.push(xsdProblem("invalid-extension", span, message));
  } else if (content.mixed !== inherited.mixed) {
    const message = `${name} is ${inherited.mixed ? "" : "not "}mixed, and its extension must be the same. ${inherited.mixed ? "Add" : "Remove"} mixed="true".`;
    problems.push(xsdProblem("mixed-extension", span, message));
  } else if (
    type.particle &&
    (type.schema.xsd === "1.0" || termOf(content.particle)?.kind !== "all") &&
    content.particle !== inherited.particle &&
    [type.particle, inherited.particle].some((particle) => termOf(particle)?.kind === "all")
  ) {
    const message = `An all-group must be a type's whole content, so it cannot be joined with other elements by extending ${name}. Use sequences.`;
    problems.push(xsdProblem("all-group", span, message));
  }
}

function checkRestriction(type: ComplexType, base: TypeDefinition, span: Span, problems: Problem[]): void {
  checkAttributeRestriction(type, attributesOf(base), problems);
  const [content, inherited] = [contentOf(type), contentOf(base)];
  if (!content || !inherited) return;
  const defect = defectOfContent(type, content, base, inherited);
  if (defect) {
    problems.push(xsdProblem("invalid-restriction", span, `${describeType(base)} ${defect}`));
  } else if (content.kind === "elements" && type.schema.xsd === "1.1") {
    xsd11().checkRestriction(type, base, span, problems);
  } else if (content.kind === "elements" && inherited.kind === "elements") {
    checkParticleRestriction(content.particle, inherited.particle, type.node, span, problems);
  }
}

function defectOfContent(
  type: ComplexType,
  content: Content,
  base: TypeDefinition,
  inherited: Content,
): string | undefined {
  if (content.kind === "simple") {
    const values = type.simpleType && inherited.kind === "simple" ? valueTypeOf(base) : undefined;
    if (!type.simpleType || !values || derivesFrom(type.simpleType, values)) return undefined;
    return `has values of ${describeType(values)}. Derive the inner simple type from that.`;
  }
  if (inherited.kind === "simple") return "has simple content. Use simpleContent in place of complexContent.";
  if (content.kind === "empty") {
    return isEmptiable(base) ? undefined : "has required elements. A restriction must repeat them.";
  }
  if (content.mixed && (inherited.kind === "empty" || !inherited.mixed)) return 'is not mixed. Remove mixed="true".';
  return inherited.kind === "empty" && type.schema.xsd === "1.0"
    ? "has no elements, and a restriction cannot add any. Use an extension."
    : undefined;
}

/** The nearest simple type that the simple content of a type builds on. */
function valueTypeOf(type: TypeDefinition): TypeDefinition | undefined {
  for (const step of ancestryOf(type)) {
    const values = step.kind === "complexType" ? step.simpleType : step;
    if (values) return values;
  }
  return undefined;
}
