// A sample keeps the prefixes that its contract's authors chose, since their documentation uses them too.
import type { SymbolTable } from "../../symbols/table";
import type { ElementDraft } from "../../xml/draft";
import { customaryPrefix } from "../../xml/namespaces";
import { valueOf } from "../../xml/tree";

/** What generators call whichever namespace is at hand, and what an envelope needs for itself. */
const MEANINGLESS =
  /^(.?|.{17,}|\w{0,3}\d+|.*ns\d*|impl|intf|this|self|target|types?|typens|schema|xsd?\w?|wsdl|soap.*|ax\d.*|_.*)$/i;

export function withPrefixesOf(symbols: SymbolTable, draft: ElementDraft): ElementDraft {
  const prefixes = new Map<string, string>();
  for (const { node } of symbols.modules) {
    for (const { prefix, localName, value } of node.scope.declarations) {
      const isOwn = value === valueOf(node, "targetNamespace");
      if (prefix === "" || MEANINGLESS.test(localName) || customaryPrefix(value)) continue;
      if (isOwn || !prefixes.has(value)) prefixes.set(value, localName);
    }
  }
  return { ...draft, prefixes };
}
