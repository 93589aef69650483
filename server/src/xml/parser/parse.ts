import { characterAt } from "../../base/revisions";
import type { Range, Source } from "../../base/source";
import { rangeOf } from "../../base/spans";
import { atOnce, type Steps } from "../../base/steps";
import type { XmlDocument } from "../tree";
import { TreeBuilder } from "./builder";
import type { DocumentNode } from "./nodes";
import { resolveNamespaces } from "./resolve-namespaces";
import { scan } from "./scanner";

/**
 * Always gives a tree and its problems, whatever the text. With an `extent`, only that slice is XML,
 * and offsets still count from the start of the text.
 */
export function parseXml(text: string, uri = "", extent: Range = { start: 0, end: text.length }): XmlDocument {
  return atOnce(parseSteps({ uri, text }, extent));
}

export function* parseSteps(
  { uri, text, pieces }: Source,
  extent: Range = { start: 0, end: text.length },
): Steps<XmlDocument> {
  const document: DocumentNode = {
    uri,
    text,
    pieces,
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
  const base = characterAt(document, extent.start) === "\uFEFF" ? extent.start + 1 : extent.start;
  let builder = yield* scanPieces(document);
  document.entities = new Map();
  if (!builder) {
    builder = new TreeBuilder(document);
    document.entities = (yield* scan({ text: text.slice(base, extent.end), base }, builder)).used;
  }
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
  if (document.root) yield* resolveNamespaces(document.root, document.namespaceProblems);
  gatherProblems(document);
}

/** Reads a sound text without joining its pieces. Undefined where it has none, or they cannot be read one by one. */
function* scanPieces(document: DocumentNode): Steps<TreeBuilder | undefined> {
  if (!document.pieces?.every((piece) => piece.startsWith("<"))) return undefined;
  const builder = new TreeBuilder(document);
  let base = 0;
  for (const text of document.pieces) {
    yield* scan({ text, base }, builder);
    if (builder.problems.length > 0 || builder.entangled) return undefined;
    base += text.length;
  }
  return builder;
}

export function gatherProblems(document: DocumentNode): void {
  document.problems = [...document.syntaxProblems, ...document.namespaceProblems].sort(
    (a, b) => rangeOf(a.span).start - rangeOf(b.span).start,
  );
}
