// What kind of place in the markup an offset is: a tag's name, an attribute, a value or text.

import { characterAt, textIn } from "../base/revisions";
import type { Range } from "../base/source";
import { rangeOf } from "../base/spans";
import { matchAt, nameAt } from "../xml/parser/damaged-tag";
import { attributeNameSpan, valueSpan } from "../xml/spans";
import {
  countBefore,
  declarationsOf,
  elementAt,
  type XmlAttribute,
  type XmlDocument,
  type XmlElement,
} from "../xml/tree";
import { isSpace } from "../xml/white-space";

/** What the user is in the middle of writing. `range` is all of it, on both sides of the cursor. */
export type Cursor = InContent | InEndTag | InAttributeName | InValue;

/** Between tags, or in the name of a start tag. */
export interface InContent {
  readonly kind: "content";
  readonly document: XmlDocument;
  /** Undefined at the place of the root. */
  readonly parent: XmlElement | undefined;
  /** How many of the parent's children come before. */
  readonly index: number;
  /** The element whose name this is. */
  readonly own: XmlElement | undefined;
  /** "tag": more than a name is there already, so only the name may be replaced. */
  readonly written: "nothing" | "bracket" | "tag";
  readonly range: Range;
}

export interface InEndTag {
  readonly kind: "end-tag";
  readonly element: XmlElement;
  /** After `</`, up to and with the `>`. */
  readonly range: Range;
}

export interface InAttributeName {
  readonly kind: "attribute";
  readonly element: XmlElement;
  readonly own: XmlAttribute | undefined;
  readonly hasValue: boolean;
  readonly range: Range;
}

export interface InValue {
  readonly kind: "value";
  readonly element: XmlElement;
  readonly attribute: XmlAttribute;
  /** The quotes that are yet to be written, before and after. */
  readonly lacks: readonly [string, string];
  readonly range: Range;
}

const SECTION = /<!--[^]*?(-->|$)|<!\[CDATA\[[^]*?(\]\]>|$)|<\?[^]*?(\?>|$)/g;

/** Undefined in a comment, a CDATA section or an instruction, and after the root. */
export function cursorAt(document: XmlDocument, offset: number): Cursor | undefined {
  const { extent, root } = document;
  const at = (index: number): string => characterAt(document, index);
  let parent = elementAt(document, offset - 1);
  if (parent && (offset < parent.contentStart || (offset === parent.contentStart && !isTagFinished(parent)))) {
    return inStartTag(parent, offset);
  }
  if (parent?.end === offset && at(offset - 1) === ">" && (isEmptyTag(parent) || parent.contentEnd < offset)) {
    parent = parent.parent;
  }
  if (!parent && root && offset > root.start) return undefined;

  const index = parent ? countBefore(parent.children, offset) : 0;
  const from = parent?.children[index - 1]?.end ?? parent?.contentStart ?? extent.start;
  const last = [...textIn(document, from, offset).matchAll(SECTION)].at(-1);
  if (last && !(last[1] || last[2] || last[3])) return undefined;

  let start = offset;
  while (start > from && !isSpace(at(start - 1).charCodeAt(0)) && !"<>".includes(at(start - 1))) start--;
  if (at(start - 1) === "<" && at(start) === "/") {
    if (!parent || start === offset) return undefined;
    const end = start + matchAt(/\/[^\s<>]*(?:[ \t]*>)?/y, textAfter(document, start), 0).length;
    return { kind: "end-tag", element: parent, range: { start: start + 1, end } };
  }
  const written = at(start - 1) === "<" ? "bracket" : "nothing";
  const end = offset + matchAt(written === "bracket" ? />?/y : /[^\s<]*/y, textAfter(document, offset), 0).length;
  return { kind: "content", document, parent, index, own: undefined, written, range: { start, end } };
}

export function isTagFinished({ document, contentStart }: XmlElement): boolean {
  return characterAt(document, contentStart - 1) === ">";
}

export function isEmptyTag({ document, contentStart }: XmlElement): boolean {
  return textIn(document, contentStart - 2, contentStart) === "/>";
}

export function hasEndTag({ document, name, contentEnd, end }: XmlElement): boolean {
  const tag = textIn(document, contentEnd, end);
  return tag.startsWith("</") && nameAt(tag, 2) === name;
}

/** Whether the element has no end tag, or has taken that of a namesake around it. */
export function isUnclosed(element: XmlElement): boolean {
  if (isEmptyTag(element)) return false;
  for (let open: XmlElement | undefined = element; open; open = open.parent) {
    if (open.name === element.name && !hasEndTag(open)) return true;
  }
  return false;
}

function inStartTag(element: XmlElement, offset: number): Cursor | undefined {
  const { document, parent, start, name } = element;
  const at = (index: number): string => characterAt(document, index);
  const attributes = [...declarationsOf(element), ...element.attributes];
  const nameEnd = start + 1 + name.length;
  if (offset <= nameEnd) {
    const index = parent ? countBefore(parent.children, start) : 0;
    const written = attributes.length > 0 || isTagFinished(element) ? "tag" : "bracket";
    return {
      kind: "content",
      document,
      parent,
      index,
      own: element,
      written,
      range: { start: start + 1, end: nameEnd },
    };
  }
  for (const attribute of attributes) {
    const [named, value] = [rangeOf(attributeNameSpan(attribute)), rangeOf(valueSpan(attribute))];
    const hasValue = value.start > named.end;
    if (named.start <= offset && offset <= named.end) {
      return { kind: "attribute", element, own: attribute, hasValue, range: named };
    }
    if (!hasValue || offset < value.start) continue;
    const quote = /["']/.exec(at(value.start - 1))?.[0];
    const isClosed = quote !== undefined && at(value.end) === quote;
    // The parser takes the spaces at the end of an open value to lie outside it.
    const end =
      quote && !isClosed ? value.end + matchAt(/[ \t]*/y, textAfter(document, value.end), 0).length : value.end;
    if (offset > end) continue;
    const lacks = [quote ? "" : '"', isClosed ? "" : (quote ?? '"')] as const;
    return {
      kind: "value",
      element,
      attribute,
      lacks,
      range: { start: value.start, end: Math.max(value.end, offset) },
    };
  }
  if (!isSpace(at(offset - 1).charCodeAt(0))) return undefined;
  return { kind: "attribute", element, own: undefined, hasValue: false, range: { start: offset, end: offset } };
}

/** Enough to find the end of a name. */
function textAfter(document: XmlDocument, offset: number): string {
  return textIn(document, offset, offset + 1000);
}
