// WCF's `?singleWsdl`: the contract with all that it imports in one document.
import { rangeOf } from "../base/spans";
import { applyEdits, type Edit, insertion } from "../base/text-edits";
import { escapeAttribute } from "../xml/escape";
import { NS } from "../xml/namespaces";
import { parseXml } from "../xml/parser/parse";
import { attributeSpan, nameSpan } from "../xml/spans";
import { attributeOf, childrenNamed, declarationsOf, isNamed, valueOf, type XmlElement } from "../xml/tree";

/** WSDL 1.1 §2.1. Documentation and extensions come before these. */
const ORDER = ["types", "message", "portType", "binding", "service"];

/**
 * `published` gives the document for a query, as the mock serves it. Undefined where one document cannot say the same:
 * for WSDL 2.0, WSDLs in several namespaces, and a redefined schema.
 */
export function singleWsdl(published: (query: string) => string | undefined): string | undefined {
  const roots = new Map<string, XmlElement | undefined>();
  const rootAt = (location = ""): XmlElement | undefined => {
    const query = /\?([^?]*)$/.exec(location)?.[1] ?? "";
    if (!roots.has(query)) roots.set(query, parseXml(published(query) ?? "").root);
    return roots.get(query);
  };
  const root = rootAt("?wsdl");
  if (!root || !isNamed(root, NS.wsdl, "definitions")) return undefined;

  const wsdls = new Set([root]);
  /** Each with the namespace that it has here, which an included schema may take from its includer. */
  const schemas: { schema: XmlElement; namespace: string | undefined }[] = [];
  const add = (schema: XmlElement, inherited?: string): void => {
    const namespace = valueOf(schema, "targetNamespace") ?? inherited;
    if (!schemas.some((one) => one.schema === schema && one.namespace === namespace))
      schemas.push({ schema, namespace });
  };
  const parts: XmlElement[] = [];
  for (const wsdl of wsdls) {
    if (valueOf(wsdl, "targetNamespace") !== valueOf(root, "targetNamespace")) return undefined;
    for (const child of wsdl.children) {
      if (isNamed(child, NS.wsdl, "types")) for (const schema of childrenNamed(child, NS.xs, "schema")) add(schema);
      else if (!isNamed(child, NS.wsdl, "import")) parts.push(child);
      else {
        const imported = rootAt(valueOf(child, "location"));
        if (!imported) return undefined;
        if (imported.namespace === NS.xs) add(imported);
        else wsdls.add(imported);
      }
    }
  }
  const types: string[] = [];
  for (const { schema, namespace } of schemas) {
    const edits: Edit[] = [];
    for (const child of schema.children) {
      if (child.localName === "redefine" || child.localName === "override") return undefined;
      const location = attributeOf(child, "schemaLocation");
      const other = location && rootAt(location.value);
      if (!location || other?.namespace !== NS.xs) continue;
      const isInclude = child.localName === "include";
      add(other, isInclude ? namespace : undefined);
      const { start, end } = isInclude ? child : rangeOf(attributeSpan(location));
      edits.push({ start, end, text: "" });
    }
    types.push(lifted(schema, edits, valueOf(schema, "targetNamespace") === undefined ? namespace : undefined));
  }
  const rank = ({ namespace, localName }: XmlElement): number =>
    namespace === NS.wsdl ? (localName === "documentation" ? -2 : ORDER.indexOf(localName)) : -1;
  const name = root.prefix ? `${root.prefix}:types` : "types";
  const ranked = parts
    .filter((part) => rank(part) !== -2 || part.parent === root)
    .map((part) => ({ rank: rank(part), text: lifted(part, []) }));
  ranked.push({ rank: 0, text: `<${name}>\n    ${types.join("\n    ")}\n  </${name}>` });
  const content = ranked.sort((a, b) => a.rank - b.rank).map(({ text }) => `\n  ${text}`);
  const { text } = root.document;
  return `${text.slice(0, root.contentStart)}${content.join("")}\n${text.slice(root.contentEnd)}`;
}

/** An element's text, with the prefixes that it had from its ancestors. `adopted` is a namespace for a schema with none. */
function lifted(element: XmlElement, edits: readonly Edit[], adopted?: string): string {
  const own = new Set(declarationsOf(element).map(({ name }) => name));
  const attributes = new Map<string, string>();
  for (let above = element.parent; above; above = above.parent) {
    for (const { name, value } of declarationsOf(above)) if (!attributes.has(name)) attributes.set(name, value);
  }
  if (!attributes.has("xmlns")) attributes.set("xmlns", adopted ?? "");
  if (adopted !== undefined) attributes.set("targetNamespace", adopted);
  const added = [...attributes].map(([name, value]) => (own.has(name) ? "" : ` ${name}="${escapeAttribute(value)}"`));
  const { start, end, document } = element;
  const all = [insertion(rangeOf(nameSpan(element)).end, added.join("")), ...edits];
  return applyEdits(
    document.text.slice(start, end),
    all.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
  );
}
