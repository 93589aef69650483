// From a node to an XPath that selects it, and it alone.
import { rangeOf } from "../base/spans";
import type { QName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { attributeSpan } from "../xml/spans";
import { elementAt, walk, type XmlAttribute, type XmlDocument, type XmlElement } from "../xml/tree";

export interface NamedNode {
  readonly element: XmlElement;
  /** Where the node is this attribute of the element. */
  readonly attribute?: XmlAttribute | undefined;
}

/** In the indentation before a tag, and right after a line's last one, the cursor means that tag. */
export function nodeAt(document: XmlDocument, cursor: number): NamedNode | undefined {
  const { text } = document;
  const isInMargin = /(?:^|[\r\n])[ \t]*$/.test(text.slice(Math.max(0, cursor - 200), cursor));
  const ahead = isInMargin ? (/^[ \t]*(?=<)/.exec(text.slice(cursor, cursor + 200))?.[0].length ?? 0) : 0;
  const isAtLineEnd = text[cursor - 1] === ">" && /^[\r\n]?$/.test(text.charAt(cursor));
  const offset = isAtLineEnd ? cursor - 1 : cursor + ahead;
  const element = elementAt(document, offset);
  const attribute = element?.attributes.find((one) => {
    const { start, end } = rangeOf(attributeSpan(one));
    return start <= offset && offset < end;
  });
  return element && { element, attribute };
}

/** Writes paths from the root. A name is written `*:name` unless one of `prefixes` stands for its namespace. */
export class Paths {
  private readonly steps = new Map<XmlElement, string>();

  constructor(private readonly prefixes: ReadonlyMap<string, string> = new Map()) {}

  of(node: NamedNode): string {
    return `/${this.stepsTo(node).join("/")}`;
  }

  /** From the nearest name that no other element has, so that it outlasts changes elsewhere. */
  shortOf(node: NamedNode): string {
    const counts = new Map<string, number>();
    const { root = node.element } = node.element.document;
    walk(root, ({ localName }) => void counts.set(localName, (counts.get(localName) ?? 0) + 1));
    let length = node.attribute ? 2 : 1;
    let anchor: XmlElement | undefined = node.element;
    for (; anchor && counts.get(anchor.localName) !== 1; anchor = anchor.parent) length++;
    return anchor ? `//${this.stepsTo(node).slice(-length).join("/")}` : this.of(node);
  }

  private stepsTo({ element, attribute }: NamedNode): string[] {
    const steps = attribute ? [`@${this.attributeStep(attribute)}`] : [];
    for (let step: XmlElement | undefined = element; step; step = step.parent) steps.push(this.stepTo(step));
    return steps.reverse();
  }

  /** All siblings are numbered at once, since an evaluation asks for many of them. */
  private stepTo(element: XmlElement): string {
    if (!this.steps.has(element)) {
      const siblings = element.parent?.children ?? [element];
      const counts = new Map<string, number>();
      const keyOf = (one: XmlElement, test: string): string =>
        test.startsWith("*") ? test : `{${one.namespace}}${one.localName}`;
      const numbered = siblings.map((one) => {
        for (const key of [`*:${one.localName}`, keyOf(one, "")]) counts.set(key, (counts.get(key) ?? 0) + 1);
        const test = this.testFor(one);
        return { one, test, number: counts.get(keyOf(one, test)) };
      });
      for (const { one, test, number } of numbered)
        this.steps.set(one, counts.get(keyOf(one, test)) === 1 ? test : `${test}[${number}]`);
    }
    return this.steps.get(element) ?? "";
  }

  /** Attributes have no order, so namesakes are told apart by their namespaces. */
  private attributeStep(attribute: XmlAttribute): string {
    const { owner, localName, namespace } = attribute;
    const test = this.testFor(attribute);
    const hasNamesake = owner.attributes.some((other) => other !== attribute && other.localName === localName);
    return test.startsWith("*") && hasNamesake ? `${test}[namespace-uri() = ${literalOf(namespace)}]` : test;
  }

  private testFor({ namespace, localName, prefix }: QName & { prefix: string }): string {
    if (namespace === "") return localName;
    if (namespace === NS.xml) return `xml:${localName}`;
    const own = prefix && this.prefixes.get(prefix) === namespace ? prefix : undefined;
    const known = own ?? [...this.prefixes].find(([name, value]) => name !== "" && value === namespace)?.[0];
    return `${known ?? "*"}:${localName}`;
  }
}

/** An expression for a string, on one line and without `{{`, which in a request file would start a variable. */
export function literalOf(value: string): string {
  const pieces = value.split(/([\p{Cc}\p{Zl}\p{Zp}])|(?<=\{)(?=\{)/u).flatMap((piece: string | undefined, index) => {
    if (!piece) return [];
    return index % 2 === 1 ? `codepoints-to-string(${piece.charCodeAt(0)})` : `'${piece.replaceAll("'", "''")}'`;
  });
  return pieces.length > 1 ? `(${pieces.join(" || ")})` : (pieces[0] ?? "''");
}
