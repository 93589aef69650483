import { bindNamespaces } from "./bind";
import { TreeBuilder } from "./builder";
import type { DocumentNode, ElementNode } from "./nodes";
import { gatherProblems, parseWhole } from "./parse";
import { scan } from "./scanner";
import { rangeOf } from "./spans";
import { atOnce } from "./steps";
import type { Edit } from "./text-edits";
import { countBefore, holdsDeclarations, type Range, walk, type XmlDocument } from "./tree";

/** The smallest one edit that turns `before` into `after`. */
export function editBetween(before: string, after: string): Edit {
  const shortest = Math.min(before.length, after.length);
  const head = commonLength(shortest, (from, to) => before.slice(from, to) === after.slice(from, to));
  const fromEnd = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  const tail = commonLength(shortest - head, (from, to) => fromEnd(before, from, to) === fromEnd(after, from, to));
  return { start: head, end: before.length - tail, text: after.slice(head, after.length - tail) };
}

/** Compares in blocks, which the engine does many times faster than a loop over characters. */
function commonLength(most: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let block = 1 << 16; block >= 1; block >>= 4) {
    while (length + block <= most && agree(length, length + block)) length += block;
  }
  return length;
}

/**
 * Changes a document in place, to just what a fresh parse of the new text gives. As a rule only the
 * top-level declarations that the edit touches become new elements; the others keep their identity,
 * which is how later layers know what they need not do again.
 */
export function editDocument(edited: XmlDocument, text: string): void {
  const document = edited as DocumentNode;
  if (text === document.text) return;
  const edit = editBetween(document.text, text);
  const part = document.entangled ? undefined : partToParse(document, edit);
  document.text = text;
  document.extent = { start: 0, end: text.length };
  if (!part || !parsePart(document, part, edit.text.length - (edit.end - edit.start))) atOnce(parseWhole(document));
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
  // A slice would keep this whole version of the text alive for as long as one of its values lives.
  const text = structuredClone(document.text.slice(start, part.end + growth));
  atOnce(scan({ text, base: start }, builder));
  builder.finish(last < container.children.length ? container.contentEnd : part.end + growth, container.children[last]);
  if (builder.entangled) return false;

  container.children = [...container.children.slice(0, first), ...builder.tops, ...container.children.slice(last)];
  for (const element of builder.tops) atOnce(bindNamespaces(element, document.namespaceProblems));
  document.syntaxProblems = builder.problems;
  document.damage = builder.damage;
  gatherProblems(document);
  return true;
}

/** Moves the container's children from index `from` on, and all that comes after them in the document. */
function shiftFollowing(container: ElementNode, from: number, growth: number): void {
  if (growth === 0) return;
  container.contentEnd += growth;
  container.end += growth;
  for (const child of container.children.slice(from)) {
    walk(child, (moved) => {
      const element = moved as ElementNode;
      element.start += growth;
      element.contentStart += growth;
      element.contentEnd += growth;
      element.end += growth;
    });
  }
  const { parent } = container;
  if (parent) shiftFollowing(parent, parent.children.indexOf(container) + 1, growth);
}
