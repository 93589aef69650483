import { indentationAt } from "../../base/source";
import { escapeAttribute } from "../../xml/escape";
import { namespaceOf, namespacesInScope } from "../../xml/scopes";
import { declarationsOf, type Scope, type XmlElement } from "../../xml/tree";

/**
 * An element's text as it would stand elsewhere: at another margin, and declaring the prefixes that it uses and
 * that `scope` lacks. `attributes` is markup to put after its name.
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
  const rest = text.slice(1 + name.length).replace(new RegExp(`(?<=\\n|\\r(?!\\n))${before}`, "g"), margin);
  return `<${name}${attributes}${declarations.join("")}${rest}`;
}
