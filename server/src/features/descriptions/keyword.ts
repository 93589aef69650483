import { listOf } from "../../base/wording";
import { attributesOf } from "../../xsd/attributes";
import { typeOf } from "../../xsd/derivation";
import { documentationOf } from "../../xsd/documentation";
import { elementsIn, type Local } from "../occurrences/locals";
import { code, codeBlock, plain } from "./markdown";
import { inline, literal, valuesOf } from "./values";

/** For the words of WSDL, XSD and SOAP themselves, whose users want their meaning and not their content models. */
export function describeKeyword(keyword: Local): string {
  const { kind, name, node, value } = keyword;
  const type = typeOf(keyword);
  const documentation = plain(documentationOf(node));
  if (kind === "attribute" || !type) {
    const values = type ? `: ${inline(valuesOf(type).alternatives, 80)}` : "";
    const preset = value ? ` = ${literal(value.attribute.value)}` : "";
    return [codeBlock([`${kind} ${name.localName}${values}${preset}`]), documentation].join("\n\n");
  }
  const attributes = [...attributesOf(type).uses.values()]
    .sort((a, b) => Number(b.required) - Number(a.required))
    .map((use) => code(use.name.localName) + (use.required ? " (required)" : ""));
  const children = [...new Set(elementsIn(type).map((child) => code(child.name.localName)))];
  return [
    codeBlock([`<${name.localName}>`]),
    documentation,
    attributes.length > 0 && `Attributes: ${listOf(attributes, "and", 16)}`,
    children.length > 0 && `Holds: ${listOf(children, "and", 16)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
