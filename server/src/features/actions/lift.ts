// Takes an element's text out of its place, for a refactoring that puts it elsewhere.

import { indentationAt } from "../../base/source";
import { applyEdits } from "../../base/text-edits";
import { escapeAttribute } from "../../xml/escape";
import { layoutIn } from "../../xml/format";
import { namespaceOf, namespacesInScope } from "../../xml/scopes";
import { declarationsOf, type Scope, type XmlElement } from "../../xml/tree";

/**
 * An element's text as it would stand elsewhere: at another margin, and declaring the prefixes that it uses and
 * that `scope` lacks. Text, CDATA and values stay byte for byte. `attributes` is markup to put after its name.
 */
export function lifted(element: XmlElement, scope: Scope, margin: string, attributes = ""): string {
  const { document, start, end, name } = element;
  const text = document.text.slice(start, end);
  const own = declarationsOf(element).map(({ name: written }) => written);
  const declarations = [...namespacesInScope(element.scope)].flatMap(([prefix, namespace]) => {
    const written = prefix === "" ? "xmlns" : `xmlns:${prefix}`;
    // Without a prefix, a WSDL's own namespace is of no use to a schema.
    const isUsed =
      prefix === "" ? namespace !== document.root?.namespace || element.prefix === "" : text.includes(`${prefix}:`);
    const isNeeded = isUsed && !own.includes(written) && namespaceOf(scope, prefix) !== namespace;
    return isNeeded ? ` ${written}="${escapeAttribute(namespace)}"` : [];
  });
  const before = indentationAt(document.text, start) ?? "";
  const lineStarts = new RegExp(`(?<=\\n|\\r(?!\\n))${before}`, "g");
  const edits = layoutIn(element).map((gap) => ({
    start: gap.start - start,
    end: gap.end - start,
    text: document.text.slice(gap.start, gap.end).replace(lineStarts, margin),
  }));
  const rest = applyEdits(text, edits).slice(1 + name.length);
  return `<${name}${attributes}${declarations.join("")}${rest}`;
}
