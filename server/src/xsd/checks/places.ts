import type { Span } from "../../base/spans";
import type { Reference } from "../../symbols/model";
import { occurrenceOf } from "../../symbols/reader";
import { nameSpan, valueSpan } from "../../xml/spans";
import { attributeOf, type XmlElement } from "../../xml/tree";
import type { TypeUse } from "../model";

/** What stands for a component in a diagnostic: its name, the name that it refers to, or its tag. */
export function spanOfNode(node: XmlElement): Span {
  const attribute = attributeOf(node, "name") ?? attributeOf(node, "ref") ?? attributeOf(node, "base");
  return attribute ? valueSpan(attribute) : nameSpan(node);
}

export function spanOfUse(use: TypeUse | Reference): Span {
  return use.kind === "reference" ? occurrenceOf(use).span : nameSpan(use.node);
}

export function isInside(node: XmlElement | undefined, outer: XmlElement): node is XmlElement {
  return node?.document === outer.document && node.start >= outer.start && node.start < outer.end;
}
