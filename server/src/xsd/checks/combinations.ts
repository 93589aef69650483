// Attributes and children of a schema's element that cannot go together.

import type { Span } from "../../base/spans";
import { attributeNameSpan, nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { xsdProblem } from "../rules";
import { isSchemaContent, occursOf, tokenOf } from "../syntax";
import type { Findings } from "./findings";

/** The settings of one element of a schema that are each allowed, but not together. */
export function checkCombinations(node: XmlElement, findings: Findings): void {
  switch (node.localName) {
    case "element":
      checkDeclaration(node, findings);
      return checkOccurs(node, findings);
    case "attribute":
      return checkDeclaration(node, findings);
    case "sequence":
    case "choice":
    case "all":
    case "group":
    case "any":
      return checkOccurs(node, findings);
    case "restriction":
      if (node.parent?.localName === "simpleType") checkSource(node, "base", findings);
      return;
    case "alternative":
      return checkSource(node, "type", findings);
    case "list":
      return checkSource(node, "itemType", findings);
    case "union":
      if (!tokenOf(node, "memberTypes") && !innerType(node, findings))
        lacks(node, '"memberTypes", or simple types inside', findings);
      return;
    case "notation":
      if (!attributeOf(node, "public") && !attributeOf(node, "system")) lacks(node, '"public" or "system"', findings);
  }
}

function innerType({ children }: XmlElement, { xsd }: Findings): XmlElement | undefined {
  return children.find(
    (child) => (child.localName === "simpleType" || child.localName === "complexType") && isSchemaContent(child, xsd),
  );
}

function lacks(node: XmlElement, what: string, { problems }: Findings): void {
  problems.push(xsdProblem("schema-attribute", nameSpan(node), `<${node.name}> needs ${what}.`));
}

function conflict(span: Span, message: string, { problems }: Findings): void {
  problems.push(xsdProblem("conflicting-settings", span, message));
}

function checkSource(node: XmlElement, name: string, findings: Findings): void {
  const attribute = attributeOf(node, name);
  if (attribute) checkOneType(attribute, findings);
  else if (!innerType(node, findings))
    lacks(node, `"${name}", or a ${name === "type" ? "" : "simple "}type inside`, findings);
}

function checkOneType(attribute: XmlAttribute, findings: Findings): void {
  const { owner, name } = attribute;
  const inner = innerType(owner, findings);
  if (!inner) return;
  conflict(
    attributeNameSpan(attribute),
    `<${owner.name}> has both "${name}" and <${inner.name}>. Remove one.`,
    findings,
  );
}

function checkDeclaration(node: XmlElement, findings: Findings): void {
  const type = node.children.length > 0 && attributeOf(node, "type");
  if (type) checkOneType(type, findings);
  const given = attributeOf(node, "default");
  if (!given) return;
  const use = tokenOf(node, "use");
  if (attributeOf(node, "fixed")) {
    conflict(attributeNameSpan(given), `<${node.name}> has both "default" and "fixed". Remove one.`, findings);
  } else if (use === "required" || use === "prohibited") {
    conflict(
      attributeNameSpan(given),
      `A ${use} attribute cannot have a default. Remove "default" or "use".`,
      findings,
    );
  }
}

function checkOccurs(node: XmlElement, { problems, relaxed, xsd }: Findings): void {
  const min = occursOf(node, "minOccurs");
  const max = occursOf(node, "maxOccurs");
  const isAll = node.localName === "all";
  if (min <= max && (max === 1 || (!isAll && node.parent?.localName !== "all"))) return;
  if (xsd === "1.1" && min <= max && (!isAll || max === 0)) return;
  const written = attributeOf(node, "maxOccurs");
  const span = valueSpan(written ?? (attributeOf(node, "minOccurs") as XmlAttribute));
  if (min > max) {
    // A value that is no number has been reported.
    if (written && !/^\s*\+?\d+\s*$/.test(written.value)) return;
    const name = (attribute: string, value: number): string =>
      `${attribute} ${attributeOf(node, attribute) ? value : "(1 by default)"}`;
    const message = `${name("minOccurs", min)} is greater than ${name("maxOccurs", max)}. Change one of them.`;
    problems.push(xsdProblem("occurrence-range", span, message));
  } else if (isAll) {
    const message = `<${node.name}> must have maxOccurs 1. To repeat elements in any order, use a repeated choice.`;
    problems.push(xsdProblem("all-group", span, message));
  } else if (max > 1) {
    const message = `An element in <${node.parent?.name}> can occur at most once. Use a sequence or a repeated choice, or choose XSD 1.1.`;
    relaxed.push(xsdProblem("all-group", span, message));
  }
}
