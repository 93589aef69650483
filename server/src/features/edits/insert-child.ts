import { lineEndOf } from "../../base/lines";
import { indentationAt } from "../../base/source";
import { type Edit, insertion } from "../../base/text-edits";
import type { ElementDraft } from "../../xml/draft";
import { indentUnitOf } from "../../xml/format";
import type { Scope, XmlElement } from "../../xml/tree";
import { writeXml } from "../../xml/writer";

/** Writes a draft, or several, as the child at `index`, in the file's own indentation and line ends. */
export function insertChild(
  parent: XmlElement,
  index: number,
  drafts: ElementDraft | readonly ElementDraft[],
  scope: Scope = parent.scope,
): Edit {
  const { document, children, contentStart, contentEnd, end } = parent;
  const { text } = document;
  const indent = indentUnitOf(document);
  const lineEnd = lineEndOf(text);
  const outer = indentationAt(text, parent.start) ?? "";
  const previous = children[index - 1];
  const neighbour = previous ?? children[0];
  const margin = (neighbour && indentationAt(text, neighbour.start)) ?? outer + indent;
  const written = [drafts]
    .flat()
    .map((draft) => lineEnd + margin + writeXml(draft, { scope, indent, margin, lineEnd }))
    .join("");

  if (previous) return insertion(afterTrailingComment(text, previous.end), written);
  if (contentStart === end && text.startsWith("/>", end - 2)) {
    const start = parent.start + text.slice(parent.start, end - 2).trimEnd().length;
    return { start, end, text: `>${written}${lineEnd}${outer}</${parent.name}>` };
  }
  const closesOnItsLine = !neighbour && indentationAt(text, contentEnd) === undefined;
  return insertion(contentStart, closesOnItsLine ? written + lineEnd + outer : written);
}

/** How many children stand before the first that is none of these. */
export function indexAfterLeading(parent: XmlElement, localNames: readonly string[]): number {
  const index = parent.children.findIndex(({ localName }) => !localNames.includes(localName));
  return index < 0 ? parent.children.length : index;
}

const TRAILING_COMMENT = /[ \t]*<!--(?:(?!--)[^\r\n])*-->(?=[ \t]*[\r\n])/y;

function afterTrailingComment(text: string, offset: number): number {
  TRAILING_COMMENT.lastIndex = offset;
  return TRAILING_COMMENT.test(text) ? TRAILING_COMMENT.lastIndex : offset;
}
