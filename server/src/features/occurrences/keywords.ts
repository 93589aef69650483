import { touches } from "../../base/spans";
import { keywordSymbols } from "../../workspace/built-ins";
import { sameName } from "../../xml/names";
import { attributeNameSpan, endNameSpan, nameSpan } from "../../xml/spans";
import { elementAt, type XmlElement } from "../../xml/tree";
import { typeOf } from "../../xsd/derivation";
import { attributeDeclarationOf } from "../../xsd/governing";
import type { ElementDeclaration } from "../../xsd/model";
import { elementsIn } from "./locals";
import { type Occurrence, qualifiedOccurrence, type Region } from "./occurrence";

/** The tag or attribute name at an offset, as an occurrence of its declaration in a built-in vocabulary. */
export function keywordAt({ xml }: Region, offset: number): Occurrence | undefined {
  const element = xml && elementAt(xml, offset);
  if (!element) return undefined;
  const tag = [nameSpan(element), endNameSpan(element)].find((span) => touches(span, offset));
  if (tag) return qualifiedOccurrence(tag, element.name, () => declarationOf(element));
  const attribute = element.attributes.find((candidate) => touches(attributeNameSpan(candidate), offset));
  if (!attribute) return undefined;
  return qualifiedOccurrence(attributeNameSpan(attribute), attribute.name, () => {
    const declaration = declarationOf(element);
    const type = declaration && typeOf(declaration);
    const own = type && attributeDeclarationOf(attribute, type, keywordSymbols());
    return own ?? keywordSymbols().lookup("attribute", attribute);
  });
}

/** By names alone: order does not change what a keyword means, and a root may have thousands of children. */
function declarationOf(element: XmlElement): ElementDeclaration | undefined {
  const path: XmlElement[] = [];
  for (let step: XmlElement | undefined = element; step; step = step.parent) path.push(step);
  return path.reduceRight((parent: ElementDeclaration | undefined, step) => {
    const type = parent && typeOf(parent);
    const local = type && elementsIn(type).find(({ name }) => sameName(name, step));
    return local ?? keywordSymbols().lookup("element", step);
  }, undefined);
}
