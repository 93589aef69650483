import { replaceText } from "../../base/lines";
import { copyOfTextIn, type Revision } from "../../base/revisions";
import type { Range } from "../../base/source";
import { rangeOf } from "../../base/spans";
import { atOnce } from "../../base/steps";
import { countBefore, holdsDeclarations, type XmlDocument } from "../tree";
import { TreeBuilder } from "./builder";
import type { DocumentNode, ElementNode } from "./nodes";
import { gatherProblems, parseWhole } from "./parse";
import { resolveNamespaces } from "./resolve-namespaces";
import { scan } from "./scanner";

/**
 * Changes a document in place, to just what a fresh parse of the new text gives. As a rule only the
 * top-level declarations that the edit touches become new elements; the others keep their identity,
 * which is how later layers know what they need not do again.
 */
export function editDocument(edited: XmlDocument, revision: Revision): void {
  const { text } = revision;
  const document = edited as DocumentNode;
  const edit = { start: revision.head, end: document.text.length - revision.tail };
  const growth = text.length - document.text.length;
  const part = document.entangled ? undefined : partToParse(document, edit);
  replaceText(document, revision);
  document.extent = { start: 0, end: text.length };
  if (!part || !parsePart(document, part, growth)) atOnce(parseWhole(document));
}

/** The children `first` to `last` (exclusive) of a container, with the gaps on both sides of them. */
interface Part extends Range {
  readonly container: ElementNode;
  readonly first: number;
  readonly last: number;
}

/** Earlier damage is parsed again too, since the edit may change what it means. */
function partToParse({ root, damage }: DocumentNode, edit: Range): Part | undefined {
  const start = Math.min(edit.start, damage?.start ?? Infinity);
  const end = Math.max(edit.end, damage?.end ?? 0);
  const holdsIt = (element: ElementNode | undefined): element is ElementNode =>
    element !== undefined &&
    holdsDeclarations(element) &&
    element.contentStart <= start &&
    end <= element.contentEnd &&
    element.contentEnd < element.end;

  let container: ElementNode | undefined;
  for (let next = root; holdsIt(next); next = next.children[countBefore(next.children, start) - 1]) container = next;
  if (!container || container.text !== "" || container.children.length === 0) return undefined;

  const { children } = container;
  let first = countBefore(children, start);
  if ((children[first - 1]?.end ?? 0) > start) first--;
  const last = countBefore(children, end);
  if (last - first === children.length) return undefined;
  return {
    container,
    first,
    last,
    start: children[first - 1]?.end ?? container.contentStart,
    end: children[last]?.start ?? container.contentEnd,
  };
}

/** False where the part cannot be understood on its own. */
function parsePart(document: DocumentNode, part: Part, growth: number): boolean {
  const { container, first, last, start } = part;
  document.namespaceProblems = document.namespaceProblems.filter(({ span }) => {
    const offset = rangeOf(span).start;
    return offset < start || offset >= part.end;
  });
  shiftFollowing(container, last, growth);

  const builder = new TreeBuilder(document, container);
  const text = copyOfTextIn(document, start, part.end + growth);
  atOnce(scan({ text, base: start }, builder));
  builder.finish(last < container.children.length ? container.contentEnd : part.end + growth, container.children[last]);
  if (builder.entangled) return false;

  container.children = container.children.slice(0, first).concat(builder.tops, container.children.slice(last));
  for (const element of builder.tops) atOnce(resolveNamespaces(element, document.namespaceProblems));
  document.syntaxProblems = builder.problems;
  document.damage = builder.damage;
  gatherProblems(document);
  return true;
}

/** Moves the container's children from index `from` on, and all that comes after them in the document. */
function shiftFollowing(container: ElementNode, from: number, growth: number): void {
  if (growth === 0) return;
  container.contentTo += growth;
  container.to += growth;
  const runs = [container.children.slice(from)];
  for (const run of runs) {
    for (let index = 0; index < run.length; index++) {
      const { origin, children } = run[index] as ElementNode;
      origin.offset += growth;
      if (origin.holdsDeclarations) runs.push(children);
    }
  }
  const { parent } = container;
  if (parent) shiftFollowing(parent, parent.children.indexOf(container) + 1, growth);
}
