import type { Problem } from "../../base/problem";
import type { Span } from "../../base/spans";
import { quoted } from "../../base/wording";
import { resolve } from "../../symbols/table";
import { nameKey } from "../../xml/names";
import { nameSpan, valueSpan } from "../../xml/spans";
import {
  type Attributes,
  attributesOf,
  type AttributeUse,
  declarationOf,
  isDeep,
  isInheritable,
  ownAttributesOf,
} from "../attributes";
import { typeOf } from "../derivation";
import { describeType } from "../describe";
import type { AttributeDeclaration, AttributeGroup, ComplexType, TypeDefinition, WrittenAttribute } from "../model";
import { xsdProblem } from "../rules";
import { datatypeOf } from "../simple-types";
import { derivesFrom } from "../substitution";
import { allowsName, ANY_LAX, isExpressible, isWeaker, wildcardIncludes } from "../wildcards";
import { checkGivenValue, keepsFixed } from "./declarations";
import { isInside, spanOfNode, spanOfUse } from "./places";

type Owner = ComplexType | AttributeGroup;

/** The attributes of a type or a group, taken together with those that an extension inherits. */
export function checkAttributeUses(owner: Owner, extended: TypeDefinition | undefined, problems: Problem[]): void {
  if (owner.attributes.length === 0 && owner.attributeGroups.length === 0 && !owner.attributeWildcard) return;
  const isTooDeep = (extended !== undefined || owner.attributeGroups.length > 0) && isDeep(attributesOf(owner));
  const inherited = extended && !isTooDeep ? attributesOf(extended) : undefined;
  const seen = new Map<string, WrittenAttribute>();
  const is10 = owner.schema.xsd === "1.0";
  let hasTwoIds = false;
  const add = (written: WrittenAttribute, declaration: AttributeDeclaration, span: () => Span): void => {
    const key = nameKey(declaration.name);
    const base = inherited?.uses.get(key)?.written;
    const first = seen.get(key) ?? base;
    const { localName } = declaration.name;
    seen.set(key, written);
    if (first && first !== written && localName !== "") {
      const message = `${base ? "The base type already has" : "There is already"} an attribute "${localName}". Rename or remove this one.`;
      const related = [{ span: spanOfNode(first.node), message: "The other one is here." }];
      problems.push(xsdProblem("duplicate-attribute", span(), message, { related }));
    } else if (is10 && !hasTwoIds && !isTooDeep && isId(declaration)) {
      const id = [...attributesOf(owner).uses.values()].find((use) => isId(use.declaration))?.declaration;
      if (!id || id === declaration) return;
      const message = `"${id.name.localName}" and "${localName}" are both IDs, and an element can have only one. Change the type of one.`;
      problems.push(xsdProblem("id-constraint", span(), message));
      hasTwoIds = true;
    }
  };
  for (const written of owner.attributes) {
    const declaration = declarationOf(written);
    if (!declaration) continue;
    if (written.use !== "prohibited") add(written, declaration, () => spanOfNode(written.node));
    const { value } = written;
    if (!value || written.declaration.kind !== "reference") continue;
    const type = typeOf(declaration);
    if (keepsFixed(value, declaration.value, type, type)) {
      checkGivenValue(value, type, owner.schema.xsd, problems);
    } else {
      const message = `The declaration fixes this attribute at ${quoted(declaration.value?.attribute.value ?? "")}. Remove "${value.kind}" here.`;
      problems.push(xsdProblem("invalid-default", valueSpan(value.attribute), message));
    }
  }
  for (const reference of isTooDeep ? [] : owner.attributeGroups) {
    const group = resolve(reference);
    for (const use of group ? attributesOf(group).uses.values() : [])
      add(use.written, use.declaration, () => spanOfUse(reference));
  }
  const wildcard = (owner.attributeWildcard || owner.attributeGroups.length > 0) && attributesOf(owner).wildcard;
  if (is10 && wildcard && !isExpressible(wildcard)) {
    const message =
      "The attribute wildcards that meet here make one that XSD 1.0 cannot express. Give them the same namespace setting.";
    problems.push(
      xsdProblem("inexpressible-wildcard", spanOfNode(owner.attributeWildcard?.node ?? owner.node), message),
    );
  }
}

function isId(declaration: AttributeDeclaration): boolean {
  const type = typeOf(declaration);
  return type !== undefined && datatypeOf(type)?.builtin === "ID";
}

/** XSD 1.0 §3.4.6, derivation-ok-restriction, clauses 2 to 4. */
export function checkAttributeRestriction(owner: Owner, base: Attributes, problems: Problem[]): void {
  const own = ownAttributesOf(owner);
  if (!base.complete || !own.complete || isDeep(base) || isDeep(own)) return;
  const report = (span: Span, message: string): void =>
    void problems.push(xsdProblem("invalid-restriction", span, message));
  for (const [key, use] of own.uses) {
    const defect = defectOfUse(use, base.uses.get(key), base);
    if (defect) report(spanOfNode(isInside(use.written.node, owner.node) ? use.written.node : owner.node), defect);
  }
  const { uses } = attributesOf(owner);
  for (const [key, { required, name }] of base.uses) {
    if (!required || uses.has(key)) continue;
    const written = owner.attributes.find((attribute) => declarationOf(attribute)?.name.localName === name.localName);
    report(
      spanOfNode((written ?? owner).node),
      `The base requires the attribute "${name.localName}". Keep it required.`,
    );
  }
  const { wildcard } = own;
  if (!wildcard) return;
  const span = isInside(wildcard.node, owner.node) ? nameSpan(wildcard.node) : spanOfNode(owner.node);
  if (!base.wildcard) {
    report(span, "The base has no attribute wildcard, so a restriction cannot have one. Remove it.");
  } else if (!wildcardIncludes(base.wildcard, wildcard)) {
    report(span, "This attribute wildcard allows names that the base's does not. Narrow it.");
  } else if (base.wildcard !== ANY_LAX && isWeaker(wildcard, base.wildcard)) {
    report(span, `processContents cannot be weaker than the base's "${base.wildcard.process}". Use that.`);
  }
}

function defectOfUse(
  use: AttributeUse,
  inherited: AttributeUse | undefined,
  { wildcard }: Attributes,
): string | undefined {
  const name = `"${use.name.localName}"`;
  if (!inherited) {
    if (wildcard && allowsName(wildcard, use.name)) return undefined;
    return `The base has no attribute ${name}, and a restriction cannot add one. Use an extension.`;
  }
  if (inherited.required && !use.required) return `The base requires the attribute ${name}. Add use="required".`;
  if (use.declaration.schema.xsd === "1.1" && isInheritable(use) !== isInheritable(inherited)) {
    return `In the base, ${name} is ${isInheritable(use) ? "not " : ""}inheritable. Keep it so.`;
  }
  const [type, baseType] = [typeOf(use.declaration), typeOf(inherited.declaration)];
  if (type && baseType && !derivesFrom(type, baseType)) {
    return `In the base, ${name} has ${describeType(baseType)}. Use that type, or one derived from it.`;
  }
  if (keepsFixed(use.value, inherited.value, type, baseType)) return undefined;
  return `The base fixes ${name} at ${quoted(inherited.value?.attribute.value ?? "")}. Fix it at the same value.`;
}
