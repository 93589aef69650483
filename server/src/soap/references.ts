// The `id` and `href` of SOAP encoding.

import { NS } from "../xml/namespaces";
import { attributeOf, valueOf, walk, type XmlAttribute, type XmlElement } from "../xml/tree";
import { trimSpace } from "../xml/white-space";
import type { Envelope } from "./envelope";

// SOAP encoding writes a value once and points to it: `href="#a"` and `id="a"` in SOAP 1.1 (§5.4.1),
// `enc:ref="a"` and `enc:id="a"` in SOAP 1.2 (part 2 §3.1.5).

export interface References {
  /** The first element that has each id. */
  readonly byId: ReadonlyMap<string, XmlElement>;
  /** The ids that something points to. */
  readonly used: ReadonlySet<string>;
  readonly duplicates: readonly XmlAttribute[];
}

export function idAttributeOf(element: XmlElement): XmlAttribute | undefined {
  return attributeOf(element, "id", NS.enc) ?? attributeOf(element, "id");
}

/** The attribute by which an element points to its value. With no `id` it points outside the envelope. */
export function pointerOf(element: XmlElement): { attribute: XmlAttribute; id: string | undefined } | undefined {
  const attribute = attributeOf(element, "ref", NS.enc) ?? attributeOf(element, "href");
  if (!attribute) return undefined;
  const value = trimSpace(attribute.value);
  return { attribute, id: value.startsWith("#") ? value.slice(1) : attribute.localName === "ref" ? value : undefined };
}

export function referencesIn({ root }: Envelope): References {
  const byId = new Map<string, XmlElement>();
  const used = new Set<string>();
  const duplicates: XmlAttribute[] = [];
  walk(root, (element) => {
    const id = idAttributeOf(element);
    if (id && byId.has(id.value)) duplicates.push(id);
    else if (id) byId.set(id.value, element);
    const wanted = pointerOf(element)?.id;
    if (wanted !== undefined) used.add(wanted);
  });
  return { byId, used, duplicates };
}

/** The children of the body, without the values that stand there only to be pointed to (SOAP 1.1 §5.6). */
export function bodyEntriesOf(envelope: Envelope): readonly XmlElement[] {
  const children = envelope.body?.children ?? [];
  if (children.length < 2 || !children.some(idAttributeOf)) return children;
  const { used } = referencesIn(envelope);
  return children.filter((child) => {
    const root = valueOf(child, "root", NS.soapenc);
    const id = idAttributeOf(child)?.value;
    return root === undefined ? id === undefined || !used.has(id) : trimSpace(root) !== "0";
  });
}
