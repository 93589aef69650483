import type { Problem } from "../base/problem";
import type { Range, Source } from "../base/source";
import type { QName } from "./names";

export interface XmlDocument extends Source {
  /** The part of `text` that is XML: all of it, except for the body of a request file. */
  readonly extent: Range;
  readonly root: XmlElement | undefined;
  /** What keeps the text from being well-formed. */
  readonly problems: readonly Problem[];
  /** Reading stopped early at a limit, so what is missing from the tree proves nothing. */
  readonly truncated: boolean;
  /** The replacement texts of the DOCTYPE's internal entities. */
  readonly entities: ReadonlyMap<string, string>;
}

export interface XmlElement extends QName, Range {
  readonly document: XmlDocument;
  readonly parent: XmlElement | undefined;
  /** As written, with its prefix. */
  readonly name: string;
  readonly prefix: string;
  /** Without namespace declarations, which are in `scope`. */
  readonly attributes: readonly XmlAttribute[];
  readonly scope: Scope;
  /** Child elements. `nodesOf` gives the text and comments between them too. */
  readonly children: readonly XmlElement[];
  /** The character data directly inside. Where there are child elements, runs of white space are left out. */
  readonly text: string;
  /** After the start tag. Equals `end` for `<empty/>`. */
  readonly contentStart: number;
  /** Before the end tag. Equals `end` where there is none. */
  readonly contentEnd: number;
}

export interface XmlAttribute extends QName {
  readonly owner: XmlElement;
  readonly name: string;
  readonly prefix: string;
  readonly value: string;
  // These three count from the start of the owner, so that edits elsewhere leave them alone.
  readonly nameFrom: number;
  readonly valueFrom: number;
  readonly valueTo: number;
}

/** The prefixes in force at an element. Elements that declare none share their parent's scope. */
export interface Scope {
  /** By prefix, those of its declarations that name a draft of XML Schema. See schema-drafts.ts. */
  readonly drafts?: ReadonlyMap<string, XmlAttribute>;
  readonly parent: Scope | undefined;
  /** What this scope adds, by prefix; "" is the default namespace. */
  readonly namespaces: ReadonlyMap<string, string>;
  readonly declarations: readonly XmlAttribute[];
}

/** The namespace of a name whose prefix is not declared. That is reported once, by the parser. */
export const UNBOUND = "\0unbound";

export function attributeOf(element: XmlElement, localName: string, namespace = ""): XmlAttribute | undefined {
  const { attributes } = element;
  for (let index = 0; index < attributes.length; index++) {
    const attribute = attributes[index] as XmlAttribute;
    // Only a name without a prefix is in no namespace, and `localName` is mostly a getter.
    if ((namespace === "" ? attribute.name : attribute.localName) !== localName) continue;
    if (attribute.namespace === namespace) return attribute;
  }
  return undefined;
}

export function valueOf(element: XmlElement, localName: string, namespace = ""): string | undefined {
  return attributeOf(element, localName, namespace)?.value;
}

/** The `xmlns` attributes of the element itself. */
export function declarationsOf(element: XmlElement): readonly XmlAttribute[] {
  return element.scope.declarations[0]?.owner === element ? element.scope.declarations : [];
}

export function isNamed(element: QName, namespace: string, localName: string): boolean {
  return element.localName === localName && element.namespace === namespace;
}

export function childNamed(element: XmlElement, namespace: string, localName: string): XmlElement | undefined {
  const { children } = element;
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as XmlElement;
    if (child.localName === localName && child.namespace === namespace) return child;
  }
  return undefined;
}

export function childrenNamed(element: XmlElement, namespace: string, localName: string): XmlElement[] {
  return element.children.filter((child) => child.localName === localName && child.namespace === namespace);
}

/** Visits an element and all below it in document order, at any depth. Returning false skips the children. */
export function walk(top: XmlElement, visit: (element: XmlElement) => boolean | void): void {
  const pending = [top];
  for (let element = pending.pop(); element; element = pending.pop()) {
    if (visit(element) === false) continue;
    for (let index = element.children.length - 1; index >= 0; index--) {
      pending.push(element.children[index] as XmlElement);
    }
  }
}

/** How many of the elements, which are in document order, start before `offset`. */
export function countBefore(elements: readonly XmlElement[], offset: number): number {
  let low = 0;
  let high = elements.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((elements[middle] as XmlElement).start < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The innermost element that has the character at `offset` in its tags or content. */
export function elementAt(document: XmlDocument, offset: number): XmlElement | undefined {
  let found: XmlElement | undefined;
  let candidates: readonly XmlElement[] = document.root ? [document.root] : [];
  for (;;) {
    const next = candidates[countBefore(candidates, offset + 1) - 1];
    if (!next || offset >= next.end) return found;
    found = next;
    candidates = next.children;
  }
}

/** Whether the element's children are top-level declarations: the units that are parsed and checked on their own. */
export function holdsDeclarations(element: XmlElement): boolean {
  const { parent, localName } = element;
  return !parent || (isContainerName(localName) && holdsDeclarations(parent));
}

export function isContainerName(localName: string): boolean {
  return localName === "schema" || localName === "types";
}
