import type { Span } from "../../base/spans";
import { nodesOf } from "../../xml/content";
import { contentSpan } from "../../xml/spans";
import type { XmlElement } from "../../xml/tree";
import { isBlank } from "../../xml/white-space";

/** The first text in an element that is more than white space. */
export function textSpan(element: XmlElement): Span {
  const node = nodesOf(element).find((one) => (one.kind === "text" || one.kind === "cdata") && !isBlank(one.value));
  if (!node) return contentSpan(element);
  const written = element.document.text.slice(node.start, node.end);
  const from = node.end - written.trimStart().length - element.start;
  return { anchor: element, from, to: from + written.trim().length };
}
