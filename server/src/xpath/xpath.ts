import fontoxpath, { type IDomFacade, type Options } from "fontoxpath";
import { pastRoom, roomFor } from "../base/memory";
import { Failure } from "../base/problem";
import type { Range } from "../base/source";
import { deepText, nodesOf } from "../xml/content";
import { declarationsOf, walk, type XmlAttribute, type XmlDocument, type XmlElement } from "../xml/tree";
import { DISTINCT_VALUES } from "./distinct-values";

/** A node of our tree as fontoxpath wants to see it. Children and attributes are made when it first asks. */
interface XPathNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly localName?: string;
  readonly namespaceURI?: string | null;
  readonly prefix?: string | null;
  readonly name?: string;
  readonly target?: string;
  readonly value?: string;
  readonly parent: XPathNode | null;
  readonly index: number;
  readonly element?: XmlElement;
  readonly attribute?: XmlAttribute;
  /** Of a text, a comment or an instruction. */
  readonly range?: Range;
  children?: XPathNode[];
  attributes?: XPathNode[];
}

/** What an expression gives: a value that it computes, or a node. `element` is the node, or holds it. */
export type Item =
  | { readonly kind: "value"; readonly value: string }
  | { readonly kind: "element"; readonly element: XmlElement }
  | { readonly kind: "attribute"; readonly element: XmlElement; readonly attribute: XmlAttribute }
  | {
      readonly kind: "leaf";
      readonly element: XmlElement;
      readonly value: string;
      readonly range: Range;
      readonly test: string;
    };

const NODE = { element: 1, attribute: 2, text: 3, instruction: 7, comment: 8, document: 9 } as const;
/** With its text and what fontoxpath keeps of it, a node takes about a kilobyte. */
const MOST_NODES = roomFor(1200);

/** Evaluates XPath 3.1 on a document. Each method fails where the expression is wrong. Load this module lazily. */
export class XPath {
  private readonly top: XPathNode = { nodeType: NODE.document, nodeName: "#document", parent: null, index: 0 };
  private readonly options: Options;
  private readonly isTooLarge: boolean;

  /** The prefixes are those declared anywhere in `prefixesOf`, then those of the document itself. */
  constructor(
    readonly document: XmlDocument,
    private readonly prefixesOf?: XmlElement,
  ) {
    let nodes = 0;
    if (document.root) walk(document.root, ({ attributes }) => void (nodes += 1 + attributes.length));
    this.isTooLarge = nodes > MOST_NODES;
    this.top.children = document.root ? [elementNode(document.root, this.top, 0)] : [];
    let prefixes: Map<string, string> | undefined;
    this.options = {
      namespaceResolver: (prefix) =>
        (prefix && (prefixes ??= prefixesIn([prefixesOf, document.root])).get(prefix)) || null,
      // Its cache would keep a prefix's first meaning, and fn:trace would write to standard output.
      disableCache: true,
      ...DISTINCT_VALUES,
      logger: { trace: () => undefined },
    };
  }

  /** The effective boolean value. */
  test(expression: string): boolean {
    return this.guarded(() => fontoxpath.evaluateXPathToBoolean(expression, this.top, FACADE, null, this.options));
  }

  /** The string value of each item. */
  strings(expression: string): string[] {
    return this.items(expression).map(stringOf);
  }

  items(expression: string): Item[] {
    const { evaluateXPath } = fontoxpath;
    return this.guarded(() => {
      const mapped = `(${expression}) ! (if (. instance of node()) then . else string(.))`;
      const items: unknown[] = evaluateXPath(
        mapped,
        this.top,
        FACADE,
        null,
        evaluateXPath.ALL_RESULTS_TYPE,
        this.options,
      );
      return items.map((item) =>
        typeof item === "string" ? { kind: "value", value: item } : this.itemOf(item as XPathNode),
      );
    });
  }

  private guarded<Result>(evaluate: () => Result): Result {
    if (this.isTooLarge)
      throw new Failure(`For XPath, the document is ${pastRoom(MOST_NODES, "elements and attributes")}`);
    return explained(
      evaluate,
      this.prefixesOf || this.document.root?.localName === "Envelope" ? "envelope" : "document",
    );
  }

  private itemOf({ nodeType, parent, attribute, range, value = "", ...node }: XPathNode): Item {
    const element = node.element ?? parent?.element ?? this.document.root;
    if (!element) return { kind: "value", value };
    if (attribute) return { kind: "attribute", element, attribute };
    const test =
      nodeType === NODE.text ? "text()" : nodeType === NODE.comment ? "comment()" : "processing-instruction()";
    return range ? { kind: "leaf", element, value, range, test } : { kind: "element", element };
  }
}

export function stringOf(item: Item): string {
  if (item.kind === "element") return deepText(item.element);
  return item.kind === "attribute" ? item.attribute.value : item.value;
}

function explained<Result>(evaluate: () => Result, holder: string): Result {
  try {
    return evaluate();
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const prefix = /XPST0081.*?prefix "?([^\s"]+)/.exec(message)?.[1];
    if (prefix)
      throw new Failure(`The prefix "${prefix}" is not declared. Declare it in the ${holder}, or write *:name.`);
    if (message.includes("XPST0003"))
      throw new Failure("The XPath expression does not parse. Check its brackets and quotes.");
    const reason = /\b[A-Z]{4}\d{4}\b.*/.exec(message)?.[0] ?? message.split("\n")[0];
    throw new Failure(`The XPath expression cannot be evaluated: ${reason}`);
  }
}

/** Of a prefix that is declared twice, the first meaning counts. */
export function prefixesIn(roots: readonly (XmlElement | undefined)[]): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (const root of roots.filter((one) => one !== undefined)) {
    walk(root, (element) => {
      for (const { name, value } of declarationsOf(element)) {
        const prefix = name.slice("xmlns:".length);
        if (!prefixes.has(prefix)) prefixes.set(prefix, value);
      }
    });
  }
  return prefixes;
}

function named({
  name,
  localName,
  namespace,
  prefix,
}: XmlElement | XmlAttribute): Partial<XPathNode> & { nodeName: string } {
  return { nodeName: name, name, localName, namespaceURI: namespace || null, prefix: prefix || null };
}

function elementNode(element: XmlElement, parent: XPathNode, index: number): XPathNode {
  return { nodeType: NODE.element, ...named(element), parent, index, element };
}

function childrenOf(parent: XPathNode): XPathNode[] {
  if (parent.children) return parent.children;
  const children: XPathNode[] = [];
  for (const node of parent.element ? nodesOf(parent.element) : []) {
    const isText = node.kind === "text" || node.kind === "cdata";
    // Text and CDATA side by side are one node.
    const before = isText && children.at(-1)?.nodeType === NODE.text ? children.pop() : undefined;
    const index = children.length;
    if (node.kind === "element") children.push(elementNode(node.element, parent, index));
    else {
      const target = node.kind === "instruction" ? node.target : undefined;
      const nodeType = NODE[node.kind === "cdata" ? "text" : node.kind];
      children.push({
        nodeType,
        nodeName: target ?? `#${node.kind}`,
        target,
        value: (before?.value ?? "") + node.value,
        range: { start: before?.range?.start ?? node.start, end: node.end },
        parent,
        index,
      });
    }
  }
  return (parent.children = children);
}

function attributesOf(parent: XPathNode): XPathNode[] {
  return (parent.attributes ??= (parent.element?.attributes ?? []).map((attribute, index) => ({
    nodeType: NODE.attribute,
    ...named(attribute),
    value: attribute.value,
    attribute,
    parent,
    index,
  })));
}

function siblingOf({ parent, index, nodeType }: XPathNode, step: number): XPathNode | null {
  return (parent && nodeType !== NODE.attribute && childrenOf(parent)[index + step]) || null;
}

const FACADE = {
  getAllAttributes: attributesOf,
  getAttribute: (node: XPathNode, name: string) => attributesOf(node).find((one) => one.name === name)?.value ?? null,
  getChildNodes: childrenOf,
  getData: (node: XPathNode) => node.value ?? "",
  getFirstChild: (node: XPathNode) => childrenOf(node)[0] ?? null,
  getLastChild: (node: XPathNode) => childrenOf(node).at(-1) ?? null,
  getNextSibling: (node: XPathNode) => siblingOf(node, 1),
  getPreviousSibling: (node: XPathNode) => siblingOf(node, -1),
  getParentNode: (node: XPathNode) => node.parent,
} as unknown as IDomFacade;
