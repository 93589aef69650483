import type { Problem } from "../../base/problem";
import { textIn } from "../../base/revisions";
import type { Range } from "../../base/source";
import { spanAt } from "../../base/spans";
import type { XmlDocument } from "../../xml/tree";
import { workspaceProblem } from "../rules";

/** The notice above the tree, and the signs with which browsers fold elements. */
const MARKS =
  /^\s*This XML file does not appear to have any style[^<]*|^[ \t]*[-−▼][ \t\r\n]*(?=<[^/])|^\s+(?=<\?xml\s)/gm;

/** What a browser's tree view has added to a contract that was copied from it. Empty for any other document. */
export function browserMarksIn(document: XmlDocument): Range[] {
  const { text, problems, root } = document;
  if (problems.length === 0 || !root) return [];
  if (!/This XML file does not appear|^[ \t]*[-−▼]\s*$/m.test(textIn(document, 0, root.start))) return [];
  return [...text.matchAll(MARKS)].map(({ 0: mark, index }) => ({ start: index, end: index + mark.length }));
}

export function browserCopyProblem(document: XmlDocument): Problem | undefined {
  const [first] = browserMarksIn(document);
  if (!first) return undefined;
  const message =
    "This was copied from a browser's tree view, which adds text and may drop namespace declarations. " +
    "Remove what the browser added, or import the contract from its URL.";
  return workspaceProblem("browser-copy", spanAt(document, first.start, first.end), message);
}
