import { deepText } from "../xml/content";
import type { XmlElement } from "../xml/tree";

/** The text of an element's `xs:documentation` or `wsdl:documentation`, as paragraphs on one line each. Plain text. */
export function documentationOf(node: XmlElement | undefined): string {
  return (node?.children ?? [])
    .flatMap((child) => (child.localName === "annotation" ? child.children : [child]))
    .filter((child) => child.localName === "documentation")
    .flatMap((child) => deepText(child).split(/\n\s*\n/))
    .map((paragraph) => paragraph.replace(/\s+/g, " ").trim())
    .filter((paragraph) => paragraph !== "")
    .join("\n\n");
}
