import { lineEndOf } from "../../base/lines";
import { indentationAt } from "../../base/source";
import { rangeOf } from "../../base/spans";
import { type Edit, insertion } from "../../base/text-edits";
import type { Module } from "../../symbols/model";
import { escapeAttribute } from "../../xml/escape";
import type { QName } from "../../xml/names";
import { choosePrefix } from "../../xml/prefixes";
import { namespaceOf, namespacesInScope, prefixOf } from "../../xml/scopes";
import { attributeSpan } from "../../xml/spans";
import { declarationsOf, type Scope, valueOf, type XmlElement } from "../../xml/tree";
import { isSchema } from "../../xsd/read-schema";
import { importEdits } from "./imports";

export interface Naming {
  readonly text: string;
  /** Elsewhere in the same document: what declares the prefix and imports the namespace. */
  readonly edits: readonly Edit[];
}

/**
 * How an attribute of `place`, which lies in the module `from`, refers to a component. `home` is the module that
 * defines it, of this contract or another; undefined for a built-in. Undefined where no edit would let it.
 */
export function referenceTo(name: QName, place: XmlElement, from: Module, home?: Module): Naming | undefined {
  const prefixes = new Prefixes(place);
  const isOwn = name.namespace === from.targetNamespace;
  // In a chameleon schema, the includer's namespace goes without saying.
  const isChameleon = isOwn && valueOf(from.node, "targetNamespace") === undefined;
  const usual = home && prefixOf(home.node.scope, name.namespace);
  const preferred = isOwn ? "tns" : usual === "tns" ? undefined : usual;
  const text = prefixes.write(isChameleon ? { ...name, namespace: "" } : name, preferred);
  const imports = importEdits(from, name.namespace, home);
  return text === undefined || !imports ? undefined : { text, edits: [...prefixes.edits, ...imports] };
}

/** The prefixes in force at a place, and those that must be added for what is to be written there. */
export class Prefixes {
  /** With the added prefixes, for `writeXml`. */
  readonly scope: Scope;
  private readonly added = new Map<string, string>();

  constructor(private readonly place: XmlElement) {
    this.scope = { parent: place.scope, namespaces: this.added, declarations: [] };
  }

  /** A QName in a value. Undefined for no namespace where a default one is in force. */
  write({ namespace, localName }: QName, preferred?: string): string | undefined {
    const isDefault = namespaceOf(this.scope, "") === namespace;
    const prefix = isDefault
      ? (prefixOf(this.scope, namespace) ?? "")
      : namespace && this.require(namespace, preferred);
    if (prefix === "") return isDefault ? localName : undefined;
    return `${prefix}:${localName}`;
  }

  writeElement(name: QName): string | undefined {
    return namespaceOf(this.scope, "") === name.namespace ? name.localName : this.write(name);
  }

  writeAttribute({ namespace, localName }: QName): string {
    return namespace === "" ? localName : `${this.require(namespace)}:${localName}`;
  }

  /** A prefix for a namespace, never the empty one. */
  require(namespace: string, preferred?: string): string {
    const known = prefixOf(this.scope, namespace);
    if (known) return known;
    const prefix = choosePrefix(namespace, namespacesInScope(this.scope), preferred);
    this.added.set(prefix, namespace);
    return prefix;
  }

  get edits(): Edit[] {
    return [...this.added].map(([prefix, namespace]) => declarePrefix(this.place, prefix, namespace));
  }
}

/** Declares a prefix for `place` on the schema around it, or else on the root, after the declarations there. */
export function declarePrefix(place: XmlElement, prefix: string, namespace: string): Edit {
  const host = prefixHostOf(place);
  const { text } = host.document;
  const last = declarationsOf(host).at(-1);
  const { start, end } = last
    ? rangeOf(attributeSpan(last))
    : { start: undefined, end: host.start + 1 + host.name.length };
  const margin = start === undefined ? undefined : indentationAt(text, start);
  const lead = margin === undefined ? " " : lineEndOf(text) + margin;
  return insertion(end, `${lead}xmlns:${prefix}="${escapeAttribute(namespace)}"`);
}

/** Where new prefixes are declared: on the schema around a place, or else on the root. */
export function prefixHostOf(place: XmlElement): XmlElement {
  let host = place;
  while (host.parent && !isSchema(host)) host = host.parent;
  return host;
}
