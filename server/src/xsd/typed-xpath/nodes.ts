// The tree that an expression sees (XSD 1.1 §3.13.4.1): elements with the types that validation gave them, with their
// default attributes and values, and without comments or processing instructions. It is made as far as it is asked for.

import { deepText, nodesOf } from "../../xml/content";
import type { QName } from "../../xml/names";
import type { Scope, XmlElement } from "../../xml/tree";
import { type Atomic, untyped } from "./atomics";
import type { Budget } from "./errors";

export type Item = Atomic | Node;

export interface Name extends QName {
  readonly prefix: string;
}

/** What a schema says of a node. */
export interface Annotation {
  /** The local name of the nearest built-in type. */
  readonly type: string;
  /** White space between its children is not part of the tree. */
  readonly isElementOnly?: boolean;
  /** Without it, as for mixed content, the value is untyped. */
  read?(node: Node): readonly Atomic[];
  attributesOf?(node: Node): Node[];
}

const NO_NAME: Name = { namespace: "", localName: "", prefix: "" };
const NO_NODES: readonly Node[] = [];

export class Node {
  /** The children that validation has given a type, in order. */
  assessed: Node[] | undefined = undefined;
  isNil = false;
  private knownElements: readonly Node[] | undefined = undefined;
  private knownChildren: readonly Node[] | undefined = undefined;
  private knownAttributes: readonly Node[] | undefined = undefined;
  private knownValue: readonly Atomic[] | undefined = undefined;

  constructor(
    readonly kind: "element" | "attribute" | "text",
    readonly name: Name,
    /** The element itself, or the one that holds the attribute or text. */
    readonly element: XmlElement,
    readonly parent: Node | undefined,
    /** Its place in the document. */
    readonly order: number,
    readonly annotation: Annotation | undefined,
    /** The value of an attribute or a text; the default value of an empty element. */
    readonly text: string | undefined,
    /** For the prefixes in its value. */
    readonly scope: Scope = element.scope,
  ) {}

  static attribute(owner: Node, name: Name, index: number, text: string, annotation?: Annotation, scope?: Scope): Node {
    return new Node(
      "attribute",
      name,
      owner.element,
      owner,
      owner.order + 1 - 1 / (index + 2),
      annotation,
      text,
      scope,
    );
  }

  /** An element that has only the given attributes, as the test of an alternative sees it. */
  static bare(element: XmlElement, ownName: Name, attributes: readonly { name: Name; text: string }[]): Node {
    const node = new Node("element", ownName, element, undefined, element.start, undefined, "");
    node.knownElements = node.knownChildren = NO_NODES;
    node.knownAttributes = attributes.map(({ name, text }, index) => Node.attribute(node, name, index, text));
    return node;
  }

  get attributes(): readonly Node[] {
    if (this.kind !== "element") return NO_NODES;
    return (this.knownAttributes ??=
      this.annotation?.attributesOf?.(this) ??
      this.element.attributes.map((attribute, index) => Node.attribute(this, attribute, index, attribute.value)));
  }

  get elements(): readonly Node[] {
    if (this.knownElements) return this.knownElements;
    const { children } = this.element;
    const { assessed = NO_NODES } = this;
    if (this.kind !== "element" || children.length === assessed.length) return assessed;
    let next = 0;
    return (this.knownElements = children.map((child) =>
      assessed[next]?.element === child
        ? (assessed[next++] as Node)
        : new Node("element", child, child, this, child.start, undefined, undefined),
    ));
  }

  /** Elements and texts. */
  get children(): readonly Node[] {
    if (this.kind !== "element" || this.annotation?.isElementOnly) return this.elements;
    if (this.knownChildren) return this.knownChildren;
    const { element, elements } = this;
    const children: Node[] = [];
    let text = this.text ?? "";
    let next = 0;
    const flush = (before: number): void => {
      if (text !== "") children.push(new Node("text", NO_NAME, element, this, before - 0.5, undefined, text));
      text = "";
    };
    for (const node of nodesOf(element)) {
      if (node.kind === "text" || node.kind === "cdata") text += node.value;
      if (node.kind !== "element") continue;
      flush(node.start);
      children.push(elements[next++] as Node);
    }
    flush(element.end);
    return (this.knownChildren = children);
  }

  stringValue(budget: Budget): string {
    const { element, annotation } = this;
    if (this.text !== undefined || element.children.length === 0) return this.text ?? element.text;
    budget.spend((element.end - element.start) >> 2);
    if (!annotation) return deepText(element);
    let text = "";
    const pending = this.children.toReversed();
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node.kind === "text") text += node.text;
      else for (const child of node.children.toReversed()) pending.push(child);
    }
    return text;
  }

  typedValue(budget: Budget): readonly Atomic[] {
    const { annotation } = this;
    if (this.isNil) return [];
    if (!annotation?.read) return [untyped(this.stringValue(budget))];
    return (this.knownValue ??= annotation.read(this));
  }
}
