// Guesses where an element without an end tag was meant to end.

import { indentationIn } from "../../base/revisions";
import { holdsDeclarations, type XmlElement } from "../tree";

// Guesses at what the author meant where tags do not pair up. Well-formed text never comes here.

/** With a name, none of these is ever the direct child of a top-level declaration. */
const DECLARATIONS = new Set([
  "element",
  "complexType",
  "simpleType",
  "group",
  "attributeGroup",
  "message",
  "portType",
  "interface",
  "binding",
  "service",
]);

function depthAt(element: XmlElement, offset: number): number | undefined {
  return indentationIn(element.document, offset)?.length;
}

/** The indentation of the line on which the element starts, as far as its ancestors tell. */
function lineDepth(element: XmlElement): number {
  for (let current: XmlElement | undefined = element; current; current = current.parent) {
    const depth = depthAt(current, current.start);
    if (depth !== undefined) return depth;
  }
  return 0;
}

/** An element without an end tag swallows all that follows it. Finds the first child that is really a sibling. */
export function firstSiblingAmongChildren(element: XmlElement, halfTyped: boolean): number {
  const { children, parent } = element;
  if (!parent) return children.length;
  const own = lineDepth(element);
  const isContainer = holdsDeclarations(element);
  const isDeclaration = !isContainer && holdsDeclarations(parent);
  // In a file without indentation, the declarations of an unclosed schema stay in it.
  if (isContainer && children[0] && (depthAt(element, children[0].start) ?? own) <= own) return children.length;

  const index = children.findIndex((child) => {
    if (isDeclaration && DECLARATIONS.has(child.localName) && child.attributes.some(({ name }) => name === "name")) {
      return true;
    }
    const depth = depthAt(child, child.start);
    return depth === undefined ? halfTyped : depth <= own;
  });
  return index < 0 ? children.length : index;
}

/** Whether an end tag at `offset` that has the name of `ancestor`, not of `innermost`, is meant to close it. */
export function isEndTagOf(ancestor: XmlElement, innermost: XmlElement, offset: number): boolean {
  if (holdsDeclarations(ancestor)) return true;
  const depth = depthAt(ancestor, offset);
  if (depth !== undefined) return depth <= lineDepth(ancestor);
  // <a/></a>: the start tag was closed twice.
  const previous = innermost.children.at(-1);
  return !(previous?.name === ancestor.name && previous.contentStart === previous.end);
}
