import { nodesOf, type XmlNode } from "../xml/content";
import { NS } from "../xml/namespaces";
import { namespaceOf, namespacesInScope } from "../xml/scopes";
import { declarationsOf, type XmlAttribute, type XmlElement } from "../xml/tree";

export interface CanonicalOptions {
  /** Canonical XML 1.0 in place of Exclusive XML Canonicalization. */
  readonly inclusive?: boolean;
  /** The InclusiveNamespaces PrefixList. */
  readonly prefixes?: readonly string[];
  readonly comments?: boolean;
  /** An element to leave out: the signature, under the enveloped-signature transform. */
  readonly without?: XmlElement;
}

/** What the output ancestors have declared, by prefix. */
type Declared = ReadonlyMap<string, string>;

/**
 * The canonical form of an element where it stands. It is made from the tree that everything else reads,
 * so no second parser can see a different message from the one that is shown.
 */
export function canonicalize(top: XmlElement, options: CanonicalOptions = {}): string {
  const listed = (options.prefixes ?? []).map((prefix) => (prefix === "#default" ? "" : prefix));
  const output: string[] = [];
  const pending: (string | { element: XmlElement; declared: Declared })[] = [
    { element: top, declared: new Map([["", ""]]) },
  ];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      output.push(next);
      continue;
    }
    const { element, declared: outer } = next;
    if (element === options.without) continue;
    const prefixes = options.inclusive ? newPrefixes(element, top) : [...usedPrefixes(element), ...listed];
    const added = declarationsFor(element, prefixes, outer);
    const attributes = options.inclusive && element === top ? withInherited(top) : element.attributes;
    output.push(`<${element.name}`);
    for (const [prefix, uri] of added) output.push(` xmlns${prefix && ":"}${prefix}="${escape(uri, IN_VALUE)}"`);
    for (const { name, value } of attributes.toSorted(byName)) output.push(` ${name}="${escape(value, IN_VALUE)}"`);
    output.push(">");

    const declared = added.length === 0 ? outer : new Map([...outer, ...added]);
    pending.push(`</${element.name}>`);
    for (const node of nodesOf(element).reverse()) {
      pending.push(node.kind === "element" ? { element: node.element, declared } : canonicalLeaf(node, options));
    }
  }
  return output.join("");
}

export function canonicalLeaf(node: Exclude<XmlNode, { kind: "element" }>, { comments }: CanonicalOptions): string {
  if (node.kind === "instruction") return `<?${node.target}${node.value && " "}${node.value}?>`;
  if (node.kind === "comment") return comments ? `<!--${node.value}-->` : "";
  return escape(node.value, IN_TEXT);
}

// Exclusive XML Canonicalization §1.1: "visibly utilizes".
function usedPrefixes({ prefix, attributes }: XmlElement): string[] {
  return [prefix, ...attributes.map((attribute) => attribute.prefix).filter((used) => used !== "")];
}

function newPrefixes(element: XmlElement, top: XmlElement): string[] {
  if (element === top) return [...namespacesInScope(top.scope).keys()];
  return declarationsOf(element).length === 0 ? [] : [...element.scope.namespaces.keys()];
}

function declarationsFor({ scope }: XmlElement, prefixes: readonly string[], outer: Declared): [string, string][] {
  const added: [string, string][] = [];
  for (const prefix of new Set(prefixes)) {
    const uri = namespaceOf(scope, prefix);
    if (prefix !== "xml" && uri !== undefined && uri !== outer.get(prefix)) added.push([prefix, uri]);
  }
  return added.sort(([a], [b]) => byCodePoint(a, b));
}

// Canonical XML 1.0 §2.4: the top of a subset takes over xml:lang and its kin.
function withInherited(top: XmlElement): XmlAttribute[] {
  const all = [...top.attributes];
  for (let ancestor = top.parent; ancestor; ancestor = ancestor.parent) {
    for (const attribute of ancestor.attributes) {
      if (attribute.namespace === NS.xml && !all.some(({ name }) => name === attribute.name)) all.push(attribute);
    }
  }
  return all;
}

function byName(a: XmlAttribute, b: XmlAttribute): number {
  return byCodePoint(a.namespace, b.namespace) || byCodePoint(a.localName, b.localName);
}

function byCodePoint(a: string, b: string): number {
  return a === b ? 0 : Buffer.compare(Buffer.from(a), Buffer.from(b));
}

const IN_TEXT = /[&<>\r]/g;
const IN_VALUE = /[&<"\t\n\r]/g;
const REFERENCES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#x9;",
  "\n": "&#xA;",
  "\r": "&#xD;",
};

function escape(text: string, special: RegExp): string {
  return text.replace(special, (character) => REFERENCES[character] ?? character);
}
