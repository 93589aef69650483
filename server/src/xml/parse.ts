import { bindNamespaces } from "./bind";
import { TreeBuilder } from "./builder";
import type { DocumentNode } from "./nodes";
import { scan } from "./scanner";
import { rangeOf } from "./spans";
import { atOnce, type Steps } from "./steps";
import type { Range, XmlDocument } from "./tree";

/**
 * Always gives a tree and its problems, whatever the text. With an `extent`, only that slice is XML,
 * and offsets still count from the start of the text.
 */
export function parseXml(text: string, uri = "", extent: Range = { start: 0, end: text.length }): XmlDocument {
  return atOnce(parseSteps(text, uri, extent));
}

export function* parseSteps(
  text: string,
  uri: string,
  extent: Range = { start: 0, end: text.length },
): Steps<XmlDocument> {
  const document: DocumentNode = {
    uri,
    text,
    pieces: undefined,
    extent,
    root: undefined,
    problems: [],
    truncated: false,
    entities: new Map(),
    syntaxProblems: [],
    namespaceProblems: [],
    damage: undefined,
    entangled: false,
  };
  yield* parseWhole(document);
  return document;
}

export function* parseWhole(document: DocumentNode): Steps<void> {
  const { text, extent } = document;
  const base = text[extent.start] === "\uFEFF" ? extent.start + 1 : extent.start;
  const builder = new TreeBuilder(document);
  document.entities = (yield* scan({ text: text.slice(base, extent.end), base }, builder)).used;
  builder.finish(extent.end);

  document.root = builder.tops[0];
  if (!document.root && builder.problems.length === 0) {
    const what = text.slice(base, extent.end).trim() === "" ? "The document is empty" : "There is no root element";
    builder.report({ start: base, end: base }, `${what}. An XML document needs one element that holds the rest.`);
  }
  document.truncated = builder.stopped;
  document.damage = builder.damage;
  document.entangled = builder.entangled;
  document.syntaxProblems = builder.problems;
  document.namespaceProblems = [];
  if (document.root) yield* bindNamespaces(document.root, document.namespaceProblems);
  gatherProblems(document);
}

export function gatherProblems(document: DocumentNode): void {
  document.problems = [...document.syntaxProblems, ...document.namespaceProblems].sort(
    (a, b) => rangeOf(a.span).start - rangeOf(b.span).start,
  );
}
