import { elementAt, type XmlDocument } from "../xml/tree";
import { isBlank } from "../xml/white-space";
import { cursorAt, isTagFinished, isUnclosed } from "./cursor";

/** What to write at the cursor, to close a tag of which the user has just typed the `>` or the `/`. */
export interface Closing {
  readonly text: string;
  readonly cursor: "before" | "after";
}

export function closingAt(document: XmlDocument, offset: number): Closing | undefined {
  const { text } = document;
  if (text[offset - 1] === ">") {
    const cursor = cursorAt(document, offset);
    const element = cursor?.kind === "content" ? cursor.parent : undefined;
    const isOpened = element?.contentStart === offset && isUnclosed(element);
    return isOpened ? { text: `</${element.name}>`, cursor: "before" } : undefined;
  }
  if (text[offset - 1] !== "/") return undefined;
  if (text[offset - 2] === "<") {
    const cursor = cursorAt(document, offset);
    if (cursor?.kind !== "end-tag" || !/^>?$/.test(text.slice(offset, cursor.range.end))) return undefined;
    return { text: cursor.element.name + (cursor.range.end > offset ? "" : ">"), cursor: "after" };
  }
  const cursor = cursorAt(document, offset - 1);
  if (cursor?.kind === "value" || cursor?.kind === "end-tag") return undefined;
  const element = elementAt(document, offset - 1);
  if (!element || isTagFinished(element) || offset > element.contentStart) return undefined;
  return isBlank(text.slice(offset, element.contentStart)) ? { text: ">", cursor: "after" } : undefined;
}
