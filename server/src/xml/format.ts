import { lineEndOf } from "../base/lines";
import { indentationAt, type Range } from "../base/source";
import { applyEdits, type Edit } from "../base/text-edits";
import { nodesOf, nodesOfDocument, type XmlNode } from "./content";
import { NS } from "./namespaces";
import { parseXml } from "./parser/parse";
import { declarationsOf, valueOf, walk, type XmlDocument, type XmlElement } from "./tree";
import { isBlank, isSpace } from "./white-space";

// Formatting changes white space only, and only inside tags and between the children of an element that has no text.

export interface FormatOptions {
  /** One level of indentation. By default, what the document uses. */
  readonly indent?: string;
  /** Attributes that together are longer than this get a line each. By default, lines break where they did. */
  readonly attributeWidth?: number;
  /** Nothing changes outside it, but for the indentation of its first line. */
  readonly range?: Range;
}

/** Deeper levels are indented no further, so that the result cannot be thousands of times the size of the input. */
const DEEPEST_INDENTATION = 100;
const LINE_ENDS = /\r\n?|\n/g;
/** Their elements hold no text, apart from those that are for prose. */
const STRUCTURAL = new Set<string>([NS.xs, NS.wsdl, NS.wsdl2, NS.soap, NS.soap12, NS.http, NS.mime]);
const ENVELOPES = new Set<string>([NS.soapenv, NS.env]);

/** The text laid out, or as it is where it is not well-formed. */
export function formatXml(text: string, options?: FormatOptions): string {
  return applyEdits(text, formatEdits(parseXml(text), options));
}

/** In document order. None for a document that is not well-formed. */
export function formatEdits(document: XmlDocument, options: FormatOptions = {}): Edit[] {
  if (!document.root || document.problems.length > 0) return [];
  const layout = new Layout(document, options);
  layout.aroundRoot(document.root);
  const pending = [{ element: document.root, depth: 0, inProse: false }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { element, depth } = next;
    if (options.range && (element.end < options.range.start || element.start > options.range.end)) continue;
    if (!next.inProse) layout.tags(element, depth);
    const nodes = markupIn(element);
    if (!nodes) continue;
    const inProse = next.inProse || isProse(element);
    layout.content(element, nodes, depth, inProse || element.children.length === 0);
    for (const child of element.children) pending.push({ element: child, depth: depth + 1, inProse });
  }
  return layout.edits.sort((a, b) => a.start - b.start);
}

/** The step by which a document indents most often, near its start. Two spaces where it does not indent. */
export function indentUnitOf({ root, text }: XmlDocument): string {
  const votes = new Map<string, number>();
  let budget = 200;
  if (root) {
    walk(root, ({ start, children: [first] }) => {
      if (budget-- <= 0) return false;
      const [outer, inner] = [indentationAt(text, start), first && indentationAt(text, first.start)];
      const step = outer !== undefined && inner?.startsWith(outer) ? inner.slice(outer.length) : "";
      if (/^(?:\t| {1,8})$/.test(step)) votes.set(step, (votes.get(step) ?? 0) + 1);
      return true;
    });
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "  ";
}

/** The places in an element whose white space is layout and not data: between attributes, and between children. */
export function layoutIn(top: XmlElement): Range[] {
  const gaps: Range[] = [];
  const between = (start: number, end: number, parts: readonly Range[]): void => {
    for (const [index, part] of [...parts, { start: end }].entries())
      gaps.push({ start: parts[index - 1]?.end ?? start, end: part.start });
  };
  walk(top, (element) => {
    const { start, contentStart, contentEnd } = element;
    const values = [...declarationsOf(element), ...element.attributes]
      .map(({ valueFrom, valueTo }) => ({ start: start + valueFrom, end: start + valueTo }))
      .sort((a, b) => a.start - b.start);
    between(start, contentStart, values);
    const nodes = markupIn(element);
    if (nodes) between(contentStart, contentEnd, nodes);
    return nodes !== undefined;
  });
  return gaps;
}

function isProse({ localName, namespace }: XmlElement): boolean {
  return localName === "documentation" && STRUCTURAL.has(namespace);
}

/** The elements, comments and instructions inside. Undefined where the white space around them may be data. */
function markupIn(element: XmlElement): XmlNode[] | undefined {
  const { children, namespace, localName, document } = element;
  if (element.contentStart === element.contentEnd || valueOf(element, "space", NS.xml) === "preserve") return undefined;
  const holdsNoText = STRUCTURAL.has(namespace)
    ? !isProse(element) && localName !== "appinfo"
    : ENVELOPES.has(namespace) && (localName === "Header" || localName === "Body");
  if (children.length === 0 && !holdsNoText) return undefined;
  const nodes = nodesOf(element);
  const isData = ({ kind, start, end }: XmlNode): boolean =>
    kind === "cdata" || (kind === "text" && !isBlank(document.text.slice(start, end)));
  return nodes.some(isData) ? undefined : nodes.filter(({ kind }) => kind !== "text");
}

class Layout {
  readonly edits: Edit[] = [];
  private readonly text: string;
  private readonly indent: string;
  private readonly lineEnd: string;

  constructor(
    private readonly document: XmlDocument,
    private readonly options: FormatOptions,
  ) {
    this.text = document.text;
    this.indent = options.indent ?? indentUnitOf(document);
    this.lineEnd = lineEndOf(document.text);
  }

  aroundRoot(root: XmlElement): void {
    const { start: top } = this.document.extent;
    // What looks like a comment or an instruction inside a DOCTYPE may be part of an entity's text.
    const from = this.text.slice(top, root.start).includes("<!DOCTYPE") ? root.start : top;
    for (const { start } of nodesOfDocument(this.document).filter((node) => node.start >= from)) {
      const gap = this.spaceBefore(start);
      if (gap.start > top && this.text[gap.start - 1] !== "\uFEFF") this.breakLine(gap, "");
      else this.replace(gap, this.lineEndsIn(gap));
    }
  }

  /** With `onlyIndents`, lines neither join nor split. */
  content(element: XmlElement, nodes: readonly XmlNode[], depth: number, onlyIndents: boolean): void {
    const inner = this.margin(depth + 1);
    let start = element.contentStart;
    for (const [index, node] of nodes.entries()) {
      const gap = { start, end: node.start };
      const after = { start: node.end, end: nodes[index + 1]?.start ?? element.contentEnd };
      const staysOnLine = onlyIndents || (node.kind === "comment" && this.lineEndsIn(after) !== "");
      if (!staysOnLine || this.lineEndsIn(gap) !== "") this.breakLine(gap, inner);
      start = node.end;
    }
    const last = { start, end: element.contentEnd };
    if (!onlyIndents || this.lineEndsIn(last) !== "") this.breakLine(last, this.margin(depth));
  }

  tags(element: XmlElement, depth: number): void {
    const { start, contentStart, contentEnd, end, name } = element;
    const attributes = [...declarationsOf(element), ...element.attributes].sort((a, b) => a.nameFrom - b.nameFrom);
    const width = attributes.reduce((sum, { nameFrom, valueTo }) => sum + valueTo - nameFrom + 2, 0);
    const splits = width > (this.options.attributeWidth ?? Infinity);
    let continuation: string | undefined;
    let done = start + 1 + name.length;
    for (const attribute of attributes) {
      const gap = { start: done, end: start + attribute.nameFrom };
      if (this.lineEndsIn(gap) !== "" || (splits && attribute !== attributes[0])) {
        this.breakLine(gap, (continuation ??= this.continuation(element, depth, gap.end)));
      } else {
        this.replace(gap, " ");
      }
      this.replace({ start: gap.end + attribute.name.length, end: start + attribute.valueFrom - 1 }, "=");
      done = start + attribute.valueTo + 1;
    }
    const isEmptyTag = contentStart === end;
    const beforeBracket = { start: done, end: contentStart - (isEmptyTag ? 2 : 1) };
    this.replace(beforeBracket, isEmptyTag && beforeBracket.start < beforeBracket.end ? " " : "");
    if (!isEmptyTag) this.replace({ start: contentEnd + 2 + name.length, end: end - 1 }, "");
  }

  /** Attributes that were lined up under the first stay so; any others are indented one level. */
  private continuation({ start, name }: XmlElement, depth: number, attributeStart: number): string {
    const [ofTag, ofAttribute] = [indentationAt(this.text, start), indentationAt(this.text, attributeStart)];
    const underFirst = " ".repeat(name.length + 2);
    return this.margin(depth) + (ofTag !== undefined && ofAttribute === ofTag + underFirst ? underFirst : this.indent);
  }

  private margin(depth: number): string {
    return this.indent.repeat(Math.min(depth, DEEPEST_INDENTATION));
  }

  private spaceBefore(end: number): Range {
    let start = end;
    while (start > this.document.extent.start && isSpace(this.text.charCodeAt(start - 1))) start--;
    return { start, end };
  }

  private lineEndsIn({ start, end }: Range): string {
    return this.text.slice(start, end).match(LINE_ENDS)?.join("") ?? "";
  }

  private breakLine(gap: Range, margin: string): void {
    this.replace(gap, (this.lineEndsIn(gap) || this.lineEnd) + margin);
  }

  private replace({ start, end }: Range, text: string): void {
    const { range } = this.options;
    if (range && (end < range.start || end >= range.end)) return;
    if (end - start !== text.length || !this.text.startsWith(text, start)) this.edits.push({ start, end, text });
  }
}
