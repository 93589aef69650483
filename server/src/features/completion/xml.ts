import { CompletionItemKind } from "vscode-languageserver";
import type { XmlDocument } from "../../xml/tree";
import { type Cursor, cursorAt, type InEndTag } from "../cursor";
import { candidateOf, type Offer } from "./suggestions";

/** What all XML has in common: end tags, and the quotes of values. `offerAt` knows the vocabulary. */
export async function offerInXml(
  document: XmlDocument,
  offset: number,
  trigger: string | undefined,
  offerAt: (cursor: Exclude<Cursor, InEndTag>) => Promise<Offer | undefined>,
): Promise<Offer | undefined> {
  const cursor = cursorAt(document, offset);
  if (!cursor || (trigger !== undefined && !isInvited(cursor, offset, trigger))) return undefined;
  if (cursor.kind === "end-tag") {
    return {
      range: cursor.range,
      candidates: [candidateOf({ label: `${cursor.element.name}>`, kind: CompletionItemKind.Property })],
    };
  }
  const offer = await offerAt(cursor);
  return offer && cursor.kind === "value" ? { ...offer, quotes: cursor.lacks } : offer;
}

/** A list that opens by itself must not do so on the spaces of indentation, or on the punctuation of prose. */
function isInvited(cursor: Cursor, offset: number, trigger: string): boolean {
  switch (cursor.kind) {
    case "content":
      return cursor.written !== "nothing";
    case "attribute":
      return trigger === ":" || (trigger === " " && cursor.range.end === offset);
    case "value":
      return trigger !== "=";
    case "end-tag":
      return true;
  }
}
