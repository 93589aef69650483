import { indentationAt } from "../base/source";
import { type Edit, insertion } from "../base/text-edits";
import { element, type ElementDraft } from "../xml/draft";
import { qname } from "../xml/names";
import type { XmlElement } from "../xml/tree";
import { writeXml } from "../xml/writer";
import type { Envelope } from "./envelope";
import { insertionInto } from "./insertion";

/** The envelope's text with more header blocks, ahead of its own. All that was written stays as it is. */
export function addHeaderBlocks({ root, header }: Envelope, blocks: readonly ElementDraft[]): string {
  const { text, extent } = root.document;
  const replacing = ({ start, end, text: inserted }: Edit): string =>
    text.slice(extent.start, start) + inserted + text.slice(end, extent.end);
  if (blocks.length === 0) return text.slice(extent.start, extent.end);

  const parent = header ?? root;
  const drafts = header ? blocks : [element(qname(root.namespace, "Header"), [], blocks)];
  const lineEnd = text.slice(root.start, root.end).includes("\r\n") ? "\r\n" : "\n";
  const margin = marginInside(parent);
  const lead = margin === undefined ? "" : lineEnd + margin;
  const layout = margin === undefined ? { indent: false as const } : { margin, lineEnd };
  const inserted = drafts.map((draft) => lead + writeXml(draft, { scope: parent.scope, ...layout })).join("");
  const beforeEndTag = lead && lineEnd + (indentationAt(text, parent.start) ?? "");
  const { contentStart, contentEnd } = parent;
  const isEmpty = contentStart === contentEnd;
  return replacing(isEmpty ? insertionInto(parent, inserted + beforeEndTag) : insertion(contentStart, inserted));
}

/** The indentation of an element's children. Undefined where they have no lines of their own. */
function marginInside({ document, children: [first], start }: XmlElement): string | undefined {
  if (first) return indentationAt(document.text, first.start);
  const own = indentationAt(document.text, start);
  return own === undefined ? undefined : own + (own || "  ");
}
