import type { Problem } from "../../base/problem";
import { textOf } from "../../base/spans";
import { quoted } from "../../base/wording";
import { isQName, splitName } from "../../xml/names";
import { xmlProblem } from "../../xml/rules";
import { resolveName, undeclaredPrefixMessage } from "../../xml/scopes";
import { nameSpan, valuePartSpan, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlElement } from "../../xml/tree";
import { ANY_SIMPLE_TYPE } from "../built-in-types";
import { circleTest } from "../circles";
import { involves } from "../datatypes/datatype";
import { isSimple, typeUsed } from "../derivation";
import { describeType } from "../describe";
import type { ComplexType, SimpleType, TypeDefinition } from "../model";
import { ANCHORS_ARE_PLAIN, withoutAnchors } from "../patterns/anchors";
import { xsdProblem } from "../rules";
import { datatypeOf, restrictionOf } from "../simple-types";
import { spanOfUse } from "./places";

/** XSD 1.0 §3.14.6. */
export function checkSimpleType(type: SimpleType, problems: Problem[]): void {
  const { method } = type;
  for (const use of type.from) {
    const source = typeUsed(use);
    if (!source) continue;
    const span = spanOfUse(use);
    if (!isSimple(source)) {
      const message = `${describeType(source)} is a complex type, and a simple type can build only on simple ones. Name a simple type.`;
      problems.push(xsdProblem("wrong-kind-of-type", span, message));
    } else if (source.kind === "simpleType" && source.final.includes(method)) {
      const message = `${describeType(source)} is final for ${method}. Use another type, or change its "final".`;
      problems.push(xsdProblem("final-type", span, message));
    } else if (
      source === ANY_SIMPLE_TYPE &&
      (method === "list" || (method === "restriction" && type.facets.length === 0))
    ) {
      const message = `A ${method} cannot build on xs:anySimpleType. Use xs:string or another built-in type.`;
      problems.push(xsdProblem("any-simple-type-base", span, message));
    } else if (method === "list" && holdsList(source)) {
      const message = `The items of a list cannot be lists, as those of ${describeType(source)} are. Name the type of one item.`;
      problems.push(xsdProblem("wrong-kind-of-type", span, message));
    }
  }
  const [first] = type.from;
  if (type.name && first && !restrictionOf(type) && isOwnSource(type)) {
    const message = `${describeType(type)} is defined in terms of itself. Build it on another type.`;
    problems.push(xsdProblem("circular-definition", spanOfUse(first), message));
  }
  checkFacets(type, problems);
}

const isOwnSource = circleTest<TypeDefinition>((type) => (type.kind === "simpleType" ? type.from.map(typeUsed) : []));

function holdsList(type: TypeDefinition): boolean {
  const datatype = datatypeOf(type);
  return datatype !== undefined && involves(datatype, ({ variety }) => variety === "list");
}

export function checkFacets(type: SimpleType | ComplexType, problems: Problem[]): void {
  const restriction = type.facets.length > 0 && restrictionOf(type);
  if (!restriction) return;
  const undeclared = new Set<string>();
  for (const { index, kind, message, replacements, start, end } of restriction.defects) {
    const node = type.facets[index];
    const value = node && attributeOf(node, node.localName === "assertion" ? "test" : "value");
    if (!value) continue;
    const part = start !== undefined && end !== undefined ? valuePartSpan(value, start, end) : valueSpan(value);
    const span = kind === "not-applicable" || kind === "duplicate" ? nameSpan(node) : part;
    const isName = kind === "invalid-value" && restriction.datatype.primitive === "QName" && isQName(value.value);
    if (isName && !resolveName(node.scope, value.value)) {
      const { prefix } = splitName(value.value);
      if (undeclared.has(prefix)) continue;
      undeclared.add(prefix);
      problems.push(
        xmlProblem("undeclared-prefix", valuePartSpan(value, 0, prefix.length), undeclaredPrefixMessage(prefix)),
      );
    } else if (kind === "escape") {
      // Removing the backslash as it is written keeps a reference such as &amp; intact.
      const written = textOf(span);
      const fix = /^\\(.|&\w+;)$/.test(written) ? [written.slice(1)] : undefined;
      problems.push(xsdProblem("pattern-escape", span, message, { replacements: fix }));
    } else {
      problems.push(
        xsdProblem(kind === "pattern" ? "invalid-pattern" : "invalid-facet", span, message, { replacements }),
      );
    }
  }
  for (const [index, node] of type.facets.entries()) {
    if (
      node.localName === "pattern" &&
      !restriction.defects.some((defect) => defect.index === index && defect.kind === "pattern")
    )
      checkAnchors(node, problems);
  }
  if (restriction.datatype.primitive !== "NOTATION") return;
  for (const node of type.facets) {
    const value = node.localName === "enumeration" ? attributeOf(node, "value") : undefined;
    const name = value && resolveName(node.scope, value.value);
    if (!name || type.schema.symbols.lookup("notation", name)) continue;
    const message = `There is no notation ${quoted(value.value)}. Declare it with xs:notation.`;
    problems.push(xsdProblem("invalid-notation", valueSpan(value), message));
  }
}

function checkAnchors(pattern: XmlElement, problems: Problem[]): void {
  const value = attributeOf(pattern, "value");
  if (!value || withoutAnchors(value.value) === value.value) return;
  const span = valueSpan(value);
  const message = `${ANCHORS_ARE_PLAIN} So most validators want them in the value itself. Remove them.`;
  problems.push(xsdProblem("pattern-anchor", span, message, { replacements: [withoutAnchors(textOf(span))] }));
}
