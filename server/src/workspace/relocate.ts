// Rewrites the locations of a document's imports.

import { rangeOf } from "../base/spans";
import { applyEdits, type Edit } from "../base/text-edits";
import { escapeAnywhere } from "../xml/escape";
import { valueSpan } from "../xml/spans";
import type { XmlAttribute, XmlDocument } from "../xml/tree";
import type { Graph } from "./graph";
import type { Outcome } from "./locate";
import { importsOfAnyVersion, moduleNodesOf } from "./modules";

/**
 * The text of a document that is to stand elsewhere, as UTF-8. Each import gets the location that `locate` gives for
 * where it leads now; with undefined it keeps its own.
 */
export function relocated(
  document: XmlDocument,
  graph: Graph,
  locate: (outcome: Outcome) => string | undefined,
  moreEdits: readonly Edit[] = [],
): string {
  const edits = moduleNodesOf(document)
    .flatMap(importsOfAnyVersion)
    .flatMap(({ node, location }) => {
      const outcome = graph.outcomes.get(node);
      const target = location && outcome && locate(outcome);
      return location && target !== undefined ? valueEdit(location, target) : [];
    });
  const text = applyEdits(document.text, [...edits, ...moreEdits]);
  return text.replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])(?!utf-8)[^"']+/i, "$1UTF-8");
}

export function valueEdit(attribute: XmlAttribute, value: string): Edit {
  return { ...rangeOf(valueSpan(attribute)), text: escapeAnywhere(value) };
}
