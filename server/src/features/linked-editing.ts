import { type Span, touches } from "../base/spans";
import { endNameSpan, nameSpan } from "../xml/spans";
import { elementAt, type XmlDocument } from "../xml/tree";
import { hasEndTag, isUnclosed } from "./cursor";

/** What a name may be while it is typed, colon and all. Anything else ends the link. */
export const TAG_NAME_PATTERN = "[^\\s<>/=\"']+";

/** The names in an element's two tags, where the cursor is on one of them. */
export function linkedNamesAt(document: XmlDocument, offset: number): Span[] | undefined {
  const element = elementAt(document, offset - 1);
  if (!element || !hasEndTag(element) || isUnclosed(element)) return undefined;
  const names = [nameSpan(element), endNameSpan(element)];
  return names.some((name) => touches(name, offset)) ? names : undefined;
}
