// The rules of XSD 1.1 for how a schema is written that its grammar's table cannot say.

import type { Problem } from "../../base/problem";
import { describeNamespace, isQName, splitName } from "../../xml/names";
import { quoted } from "../../base/wording";
import { memoised } from "../../symbols/memo";
import type { Declaration } from "../../symbols/model";
import { localNameOf } from "../../symbols/reader";
import { NS } from "../../xml/namespaces";
import { resolveName, undeclaredPrefixMessage } from "../../xml/scopes";
import { attributeNameSpan, nameSpan, tokenSpans, valueSpan } from "../../xml/spans";
import { attributeOf, isNamed, walk, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { isBlank, trimSpace } from "../../xml/white-space";
import { spanOfNode } from "../checks/places";
import { readDecimal } from "../datatypes/decimal";
import type { Schema } from "../model";
import { overridesIn } from "../overrides";
import { readWildcard } from "../read-wildcard";
import { xsdProblem } from "../rules";
import { flagOf, isForVersion, isSchemaContent, tokenOf } from "../syntax";
import { allowsNamespace } from "../wildcards";

export function checkSchema(schema: Schema, problems: Problem[]): void {
  checkConditions(schema.node, problems);
  checkDefaultAttributes(schema, problems);
  checkOrder(schema, problems);
  for (const declaration of schema.declarations) for (const problem of problemsIn(declaration)) problems.push(problem);
  const overrides = overridesIn(schema.symbols);
  for (const child of schema.links.flatMap(({ kind, node }) => (kind === "override" ? node.children : []))) {
    if (!isSchemaContent(child, "1.1") || localNameOf(child) === "") continue;
    if (overrides?.homes.has(child) || overrides?.superseded.has(child)) continue;
    const message = `The overridden schema has no ${child.localName} "${localNameOf(child)}", so this one is ignored. Correct the name, or define it outside the override.`;
    problems.push(xsdProblem("unused-override", spanOfNode(child), message));
  }
}

/** Where a type takes them, its reference to them is checked like any other. */
function checkDefaultAttributes({ node, symbols, declarations }: Schema, problems: Problem[]): void {
  const attribute = attributeOf(node, "defaultAttributes");
  if (!attribute || declarations.some(({ references }) => references.some((one) => one.attribute === attribute)))
    return;
  const name = resolveName(node.scope, attribute.value);
  if (name && symbols.lookup("attributeGroup", name)) return;
  const message = `There is no attribute group ${quoted(attribute.value)}. Define it, or remove "defaultAttributes".`;
  problems.push(xsdProblem("schema-value", valueSpan(attribute), message));
}

function checkOrder({ node }: Schema, problems: Problem[]): void {
  const content = node.children.filter((child) => isSchemaContent(child, "1.1"));
  const [first, ...rest] = content.filter(({ localName }) => !/^(?:import|include|redefine|override)$/.test(localName));
  for (const late of rest.filter(({ localName }) => localName === "defaultOpenContent")) {
    const advice =
      first?.localName === late.localName
        ? "A schema has only one. Remove this one."
        : "Move it before all definitions.";
    problems.push(xsdProblem("schema-element", nameSpan(late), `<${late.name}> has no effect here. ${advice}`));
  }
}

const problemsIn = memoised(({ node: top, module }: Declaration): Problem[] => {
  const problems: Problem[] = [];
  walk(top, (node) => {
    checkConditions(node, problems);
    if (node.namespace !== NS.xs || node.localName === "annotation" || !isForVersion(node, "1.1")) return false;
    CHECKS.get(node.localName)?.(node, module as Schema, problems);
    return true;
  });
  return problems;
});

/** §4.2.2. */
function checkConditions({ attributes, scope }: XmlElement, problems: Problem[]): void {
  for (const attribute of attributes) {
    if (attribute.namespace !== NS.vc) continue;
    if (/^m(?:in|ax)Version$/.test(attribute.localName) && readDecimal(trimSpace(attribute.value)) === undefined) {
      const message = `${quoted(attribute.value)} is not a version. Write a number such as 1.1.`;
      problems.push(xsdProblem("schema-value", valueSpan(attribute), message));
    }
    for (const { token, span } of /vailable$/.test(attribute.localName) ? tokenSpans(attribute) : []) {
      if (!isQName(token) || !resolveName(scope, token))
        problems.push(xsdProblem("schema-value", span, notAName(token)));
    }
  }
}

function notAName(token: string): string {
  return isQName(token)
    ? undeclaredPrefixMessage(splitName(token).prefix)
    : `${quoted(token)} is not a name. Write one as in prefix:name.`;
}

type Check = (node: XmlElement, schema: Schema, problems: Problem[]) => void;

function conflict(attribute: XmlAttribute, message: string): Problem {
  return xsdProblem("conflicting-settings", attributeNameSpan(attribute), message);
}

/** §3.10.3 and §3.10.6.1. */
const checkWildcard: Check = (node, schema, problems) => {
  const [refused, names] = [attributeOf(node, "notNamespace"), attributeOf(node, "notQName")];
  if (refused && attributeOf(node, "namespace"))
    problems.push(conflict(refused, `<${node.name}> has both "namespace" and "notNamespace". Remove one.`));
  else if (refused && isBlank(refused.value))
    problems.push(
      xsdProblem(
        "schema-value",
        attributeNameSpan(refused),
        '"notNamespace" is empty. List a namespace, or remove it.',
      ),
    );
  for (const { token, span } of names ? tokenSpans(names) : []) {
    if (token === "##defined" || (token === "##definedSibling" && node.localName === "any")) continue;
    const name = isQName(token) ? resolveName(node.scope, token) : undefined;
    const namespace = name && (name.namespace || (schema.chameleon ? schema.targetNamespace : ""));
    if (namespace === undefined) problems.push(xsdProblem("schema-value", span, notAName(token)));
    else if (!allowsNamespace(readWildcard(node, schema), namespace)) {
      const message = `"${token}" is in ${describeNamespace(namespace)}, which this wildcard refuses anyway. Correct its prefix, or remove it.`;
      problems.push(xsdProblem("conflicting-settings", span, message));
    }
  }
};

/** §3.4.3, clauses 3 and 4. */
const checkOpenContent: Check = (node, _, problems) => {
  const mode = attributeOf(node, "mode");
  const isNone = tokenOf(node, "mode") === "none";
  const hasWildcard = node.children.some((child) => child.localName === "any" && isSchemaContent(child, "1.1"));
  if (mode && isNone && node.localName === "defaultOpenContent") {
    problems.push(
      xsdProblem(
        "schema-value",
        valueSpan(mode),
        `<${node.name}> cannot have the mode "none". Remove the element instead.`,
      ),
    );
  } else if (mode && isNone && hasWildcard) {
    problems.push(conflict(mode, 'With the mode "none" there can be no wildcard. Remove one of them.'));
  } else if (!isNone && !hasWildcard && node.localName === "openContent") {
    problems.push(
      xsdProblem("schema-element", nameSpan(node), `<${node.name}> needs a wildcard inside, or mode="none".`),
    );
  }
};

/** §3.2.3 and §3.3.3. */
const checkDeclaration: Check = (node, schema, problems) => {
  const fixed = attributeOf(node, "fixed");
  if (fixed && node.localName === "attribute" && tokenOf(node, "use") === "prohibited")
    problems.push(conflict(fixed, 'A prohibited attribute cannot have a fixed value. Remove "fixed" or "use".'));
  const target = attributeOf(node, "targetNamespace");
  if (!target || attributeOf(node, "ref")) return;
  if (attributeOf(node, "form"))
    return void problems.push(conflict(target, `<${node.name}> has both "form" and "targetNamespace". Remove one.`));
  if (trimSpace(target.value) === (schema.targetNamespace || undefined) || isInRestriction(node)) return;
  const message =
    "Only inside a restriction of another schema's type can a declaration have another namespace. Remove this, or declare it in a schema for that namespace.";
  problems.push(conflict(target, message));
};

function isInRestriction(node: XmlElement): boolean {
  for (let around = node.parent; around && around.localName !== "complexType"; around = around.parent) {
    if (around.localName !== "restriction") continue;
    const base = resolveName(around.scope, tokenOf(around, "base") ?? "");
    return !base || !isNamed(base, NS.xs, "anyType");
  }
  return false;
}

/** §3.4.3, clauses 1 and 5. */
const checkMixed: Check = (node, _, problems) => {
  const { parent } = node;
  const outer = parent && attributeOf(parent, "mixed");
  if (!outer) return;
  if (node.localName === "simpleContent" && flagOf(parent, "mixed"))
    problems.push(conflict(outer, 'A type with simple content cannot be mixed. Remove "mixed".'));
  else if (attributeOf(node, "mixed") && flagOf(node, "mixed") !== flagOf(parent, "mixed"))
    problems.push(conflict(outer, `"mixed" differs here and on <${node.name}>. Remove one.`));
};

const CHECKS = new Map<string, Check>([
  ["any", checkWildcard],
  ["anyAttribute", checkWildcard],
  ["openContent", checkOpenContent],
  ["defaultOpenContent", checkOpenContent],
  ["element", checkDeclaration],
  ["attribute", checkDeclaration],
  ["simpleContent", checkMixed],
  ["complexContent", checkMixed],
]);
