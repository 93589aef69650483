import { type Edit, insertion } from "../base/text-edits";
import type { XmlElement } from "../xml/tree";

/** Puts markup before a child, or else at the end of the parent. An empty-element tag is opened for it. */
export function insertionInto(parent: XmlElement, markup: string, before?: XmlElement): Edit {
  const { contentStart, contentEnd, end, name, document } = parent;
  if (contentStart === end && document.text.endsWith("/>", end)) {
    return { start: end - "/>".length, end, text: `>${markup}</${name}>` };
  }
  return insertion(before?.start ?? contentEnd, markup);
}
