import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import { counted } from "../../base/wording";
import type { XsdVersion } from "../../symbols/model";
import { resolve } from "../../symbols/table";
import { NS } from "../../xml/namespaces";
import { valueSpan } from "../../xml/spans";
import { circleTest } from "../circles";
import { contentOf } from "../content";
import { contentModelOf } from "../content-model/model";
import { inVersion } from "../datatypes/datatype";
import { parseValue, tryValue, valueKey } from "../datatypes/values";
import { headsOf, isSimple, typeOf } from "../derivation";
import { describeType } from "../describe";
import type {
  AttributeDeclaration,
  ElementDeclaration,
  IdentityConstraint,
  TypeDefinition,
  ValueConstraint,
} from "../model";
import { xsdProblem } from "../rules";
import { pathsOf } from "../selectors";
import { datatypeOf } from "../simple-types";
import { derivesFrom } from "../substitution";
import { spanOfNode, spanOfUse } from "./places";

/** XSD 1.0 §3.3.6. */
export function checkElement(element: ElementDeclaration, problems: Problem[]): void {
  if (element.value) checkGivenValue(element.value, typeOf(element), element.schema.xsd, problems);
  checkNotationUse(element, problems);
  if (element.constraints.length > 0) {
    for (const constraint of element.constraints) checkIdentityConstraint(constraint, problems);
  }
  if (!element.substitutionGroup) return;
  for (const reference of [element.substitutionGroup, ...(element.otherHeads ?? [])]) {
    const head = resolve(reference);
    if (head) checkSubstitution(element, head, spanOfUse(reference), problems);
  }
}

function checkSubstitution(
  element: ElementDeclaration,
  head: ElementDeclaration,
  span: Span,
  problems: Problem[],
): void {
  const [type, headType] = [typeOf(element), typeOf(head)];
  if (head.substitutionGroup && isOwnHead(element)) {
    const message = `"${element.name.localName}" is in its own substitution group. Name another head.`;
    problems.push(xsdProblem("circular-definition", span, message));
  } else if (type && headType && !derivesFrom(type, headType, head.final)) {
    const message = derivesFrom(type, headType)
      ? `"${head.name.localName}" is final for the way in which this element's type is derived from its own. Change its "final".`
      : `To stand for "${head.name.localName}", this element needs a type derived from ${describeType(headType)}, which ${describeType(type)} is not.`;
    problems.push(xsdProblem("invalid-substitution", span, message));
  }
}

const isOwnHead = circleTest<ElementDeclaration>(headsOf);

/** XSD 1.0 §3.2.6. */
export function checkAttribute(attribute: AttributeDeclaration, problems: Problem[]): void {
  const { name, node, value } = attribute;
  if (name.localName === "xmlns" || name.namespace === NS.xsi) {
    const message = `${name.localName === "xmlns" ? "xmlns is" : "The attributes of the xsi namespace are"} built in, and cannot be declared. Remove this declaration.`;
    problems.push(xsdProblem("ignored-attribute", spanOfNode(node), message));
  }
  const type = typeOf(attribute);
  if (type && !isSimple(type) && attribute.type?.kind === "reference") {
    const message = `${describeType(type)} is a complex type, and an attribute needs a simple one. Name a simple type, or use an element.`;
    problems.push(xsdProblem("wrong-kind-of-type", spanOfUse(attribute.type), message));
  } else if (value) {
    checkGivenValue(value, type, attribute.schema.xsd, problems);
  }
  checkNotationUse(attribute, problems);
}

function checkNotationUse({ type, schema }: ElementDeclaration | AttributeDeclaration, problems: Problem[]): void {
  // XSD 1.1 part 2 §3.3.19 objects only once a value is validated by it.
  if (schema.xsd === "1.1") return;
  if (type?.kind !== "reference" || type.slot?.localName !== "NOTATION" || type.slot.namespace !== NS.xs) return;
  const message = "xs:NOTATION cannot be used as it is. Restrict it, and enumerate the notations.";
  problems.push(xsdProblem("invalid-notation", spanOfUse(type), message));
}

export function checkGivenValue(
  given: ValueConstraint,
  type: TypeDefinition | undefined,
  xsd: XsdVersion,
  problems: Problem[],
): void {
  const { kind, attribute } = given;
  const content = type && contentOf(type);
  if (!type || !content) return;
  const span = valueSpan(attribute);
  if (content.kind !== "simple") {
    if (content.kind === "elements" && content.mixed && !contentModelOf(type)?.root.min) return;
    const message = `Only an element that can hold text alone can have a ${kind} value. Remove "${kind}".`;
    problems.push(xsdProblem("invalid-default", span, message));
    return;
  }
  const result = parseValue(inVersion(content.datatype, xsd), attribute.value, attribute.owner.scope);
  if (!result.ok) {
    const message = `The type does not allow this ${kind} value. ${result.message}`;
    problems.push(xsdProblem("invalid-default", span, message, { replacements: result.replacements }));
  } else if (xsd === "1.0" && content.datatype.builtin === "ID") {
    problems.push(xsdProblem("id-constraint", span, `An ID cannot have a ${kind} value. Remove "${kind}".`));
  }
}

/** Whether `own` keeps what `inherited` fixes, if it fixes anything. Each is read by its own type. */
export function keepsFixed(
  own: ValueConstraint | undefined,
  inherited: ValueConstraint | undefined,
  ownType: TypeDefinition | undefined,
  inheritedType: TypeDefinition | undefined,
): boolean {
  if (inherited?.kind !== "fixed") return true;
  if (own?.kind !== "fixed") return false;
  return own.attribute.value === inherited.attribute.value || keyOf(own, ownType) === keyOf(inherited, inheritedType);
}

function keyOf({ attribute }: ValueConstraint, type: TypeDefinition | undefined): string {
  const datatype = type && datatypeOf(type);
  const value = datatype && tryValue(datatype, attribute.value, attribute.owner.scope);
  return value ? valueKey(value) : attribute.value;
}

function checkIdentityConstraint({ selector, fields, refer }: IdentityConstraint, problems: Problem[]): void {
  for (const xpath of selector ? [selector, ...fields] : fields) {
    const defect = pathsOf(xpath);
    if (typeof defect === "string") problems.push(xsdProblem("invalid-xpath", valueSpan(xpath), defect));
  }
  const target = refer && resolve(refer);
  if (!target) return;
  if (target.kind === "keyref") {
    const message = `"${refer.written}" is a keyref itself. Name a key or a unique constraint.`;
    problems.push(xsdProblem("invalid-keyref", spanOfUse(refer), message));
  } else if (target.fields.length !== fields.length) {
    const message = `"${refer.written}" has ${counted(target.fields.length, "field")}, and this keyref has ${fields.length}. Give them the same number.`;
    problems.push(xsdProblem("invalid-keyref", spanOfUse(refer), message));
  }
}
