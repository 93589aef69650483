import { nearestName } from "../../base/nearest";
import { listOf } from "../../base/wording";
import { describeNamespace, nameKey } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { prefixOf } from "../../xml/scopes";
import { attributeNameSpan } from "../../xml/spans";
import { attributeOf, UNBOUND, type XmlAttribute, type XmlElement } from "../../xml/tree";
import type { AttributeUse } from "../attributes";
import { tryValue } from "../datatypes/values";
import { describeWildcard } from "../describe";
import type { AttributeDeclaration, ValueConstraint } from "../model";
import { allowsName } from "../wildcards";
import { missingAttributeProblem } from "./mismatches";
import { datatypeOfAttribute, type Plan } from "./plan";
import { instanceProblem } from "./rules";
import type { Run } from "./run";
import { passesUndeclared } from "./types";
import { checkValue, noteRoles } from "./values";

const XSI_ATTRIBUTES = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"];

/** XSD 1.0 §3.4.4, clauses 3 to 5. */
export function checkAttributes(run: Run, element: XmlElement, plan: Plan): void {
  const { uses, wildcard, complete } = plan.attributes;
  let meant: (AttributeUse | undefined)[] | undefined;
  let wildIds = 0;
  for (const attribute of element.attributes) {
    const { namespace } = attribute;
    if (namespace === NS.xsi && XSI_ATTRIBUTES.includes(attribute.localName)) continue;
    if (namespace === UNBOUND || run.options.ignoreAttribute?.(attribute)) continue;
    const use = uses.get(nameKey(attribute));
    if (use) {
      checkAttribute(run, attribute, use.declaration, use.value);
    } else if (wildcard && allowsName(wildcard, attribute)) {
      const declaration = wildcard.process === "skip" ? undefined : run.symbols.lookup("attribute", attribute);
      if (declaration) checkAttribute(run, attribute, declaration, declaration.value);
      else if (wildcard.process === "strict" && complete && !passesUndeclared(run, attribute, wildcard))
        reportUndeclared(run, attribute);
      if (!declaration || run.symbols.xsd === "1.1" || !isId(declaration)) continue;
      if (++wildIds > 1 || [...uses.values()].some((other) => isId(other.declaration))) {
        const message = `"${attribute.name}" is an ID, and <${element.name}> has another ID attribute. Remove it.`;
        run.problems.push(instanceProblem("duplicate-id", attributeNameSpan(attribute), message));
      }
    } else if (complete) {
      (meant ??= []).push(reportUnexpected(run, attribute, plan));
    }
  }
  const many = element.attributes.length > 32 ? new Set(element.attributes.map(nameKey)) : undefined;
  for (const use of plan.watched) {
    if (many?.has(nameKey(use.name))) continue;
    const { localName, namespace } = use.name;
    if (attributeOf(element, localName, namespace) || meant?.includes(use)) continue;
    if (attributeOf(element, localName, UNBOUND)) continue;
    if (use.required) {
      run.problems.push(missingAttributeProblem(element, use));
    } else {
      const datatype = datatypeOfAttribute(use.declaration);
      const value =
        datatype && use.value && tryValue(datatype, use.value.attribute.value, use.value.attribute.owner.scope);
      if (value) noteRoles(run, element, value, element);
    }
  }
}

function isId(declaration: AttributeDeclaration): boolean {
  return datatypeOfAttribute(declaration)?.builtin === "ID";
}

function checkAttribute(
  run: Run,
  attribute: XmlAttribute,
  declaration: AttributeDeclaration,
  given: ValueConstraint | undefined,
): void {
  const datatype = datatypeOfAttribute(declaration);
  if (!datatype || run.options.skipValue?.(attribute, attribute.value, datatype)) return;
  checkValue(run, attribute, attribute.value, datatype, given);
}

function reportUndeclared(run: Run, attribute: XmlAttribute): void {
  const message = `The schema does not declare the attribute "${attribute.localName}" in ${describeNamespace(attribute.namespace)}, and only declared ones are allowed here. Import its schema, or remove it.`;
  run.problems.push(instanceProblem("unexpected-attribute", attributeNameSpan(attribute), message));
}

/** Returns the use that the attribute was most likely meant for. */
function reportUnexpected(run: Run, attribute: XmlAttribute, { attributes }: Plan): AttributeUse | undefined {
  const { owner, name, localName } = attribute;
  const span = attributeNameSpan(attribute);
  const free = [...attributes.uses.values()].filter(
    (use) => !attributeOf(owner, use.name.localName, use.name.namespace),
  );
  const names = free.map((use) => use.name.localName);
  const near = names.includes(localName) ? localName : nearestName(localName, names);
  const meant = free.find((use) => use.name.localName === near);
  if (!meant) {
    const allowed = names.map((allowedName) => `"${allowedName}"`);
    if (attributes.wildcard) allowed.push(describeWildcard(attributes.wildcard, "attribute"));
    const advice = allowed.length > 0 ? `It can take ${listOf(allowed)}.` : "Remove it.";
    run.problems.push(
      instanceProblem("unexpected-attribute", span, `<${owner.name}> has no attribute "${name}". ${advice}`),
    );
    return undefined;
  }
  const { namespace } = meant.name;
  const prefix = namespace === "" ? undefined : prefixOf(owner.scope, namespace);
  const written = prefix ? `${prefix}:${near}` : meant.name.localName;
  const replacements = prefix || namespace === "" ? [written] : undefined;
  if (near === localName) {
    const advice = replacements ? `Write "${written}".` : "Give it a prefix for that namespace.";
    const message = `The attribute "${name}" is in ${describeNamespace(attribute.namespace)}, but belongs in ${describeNamespace(namespace)}. ${advice}`;
    run.problems.push(instanceProblem("wrong-namespace", span, message, { replacements }));
  } else {
    const message = `<${owner.name}> has no attribute "${name}". Did you mean "${written}"?`;
    run.problems.push(instanceProblem("unexpected-attribute", span, message, { replacements }));
  }
  return meant;
}
