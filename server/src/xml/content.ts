// The text, comments and instructions among an element's children.

import { textIn } from "../base/revisions";
import type { Range } from "../base/source";
import { Entities, REFERENCE } from "./parser/entities";
import type { XmlDocument, XmlElement } from "./tree";

// The tree keeps elements only. What lies between them is read from the text, by those few who need it.

export type XmlNode =
  | ({ readonly kind: "element"; readonly element: XmlElement } & Range)
  | ({ readonly kind: "text" | "cdata" | "comment"; readonly value: string } & Range)
  | ({ readonly kind: "instruction"; readonly target: string; readonly value: string } & Range);

const LEAF = /<!--([^]*?)-->|<!\[CDATA\[([^]*?)\]\]>|<\?([^\s?]+)\s*([^]*?)\?>|<?[^<]+|</g;

/** All that an element holds, in order, white space included. */
export function nodesOf(element: XmlElement): XmlNode[] {
  return nodesAround(element.document, element.children, element.contentStart, element.contentEnd);
}

/** The root with the comments and processing instructions around it; not the XML declaration or the DOCTYPE. */
export function nodesOfDocument(document: XmlDocument): XmlNode[] {
  const { root, extent } = document;
  return nodesAround(document, root ? [root] : [], extent.start, extent.end).filter(
    (node) => node.kind !== "text" && !(node.kind === "instruction" && node.target === "xml"),
  );
}

/** The character data of an element and all below it. */
export function deepText(element: XmlElement): string {
  if (element.children.length === 0) return element.text;
  let text = "";
  const pending = nodesOf(element).reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "text" || node.kind === "cdata") text += node.value;
    else if (node.kind === "element") for (const inner of nodesOf(node.element).reverse()) pending.push(inner);
  }
  return text;
}

function nodesAround(document: XmlDocument, elements: readonly XmlElement[], start: number, end: number): XmlNode[] {
  const nodes: XmlNode[] = [];
  let done = start;
  for (const element of elements) {
    readLeaves(document, done, element.start, nodes);
    nodes.push({ kind: "element", element, start: element.start, end: element.end });
    done = element.end;
  }
  readLeaves(document, done, end, nodes);
  return nodes;
}

function readLeaves(document: XmlDocument, from: number, to: number, nodes: XmlNode[]): void {
  if (from >= to) return;
  for (const match of textIn(document, from, to).matchAll(LEAF)) {
    const [written, comment, cdata, target, body = ""] = match;
    const range = { start: from + match.index, end: from + match.index + written.length };
    if (comment !== undefined) nodes.push({ kind: "comment", value: withLineFeeds(comment), ...range });
    else if (cdata !== undefined) nodes.push({ kind: "cdata", value: withLineFeeds(cdata), ...range });
    else if (target !== undefined) nodes.push({ kind: "instruction", target, value: withLineFeeds(body), ...range });
    else nodes.push({ kind: "text", value: replaceReferences(withLineFeeds(written), document), ...range });
  }
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

const predefined = new Entities();

function replaceReferences(text: string, { entities }: XmlDocument): string {
  return text.replace(REFERENCE, (written, name: string | undefined) => {
    const value = name === undefined ? written : (entities.get(name) ?? predefined.expand(name));
    return typeof value === "string" ? value : written;
  });
}
