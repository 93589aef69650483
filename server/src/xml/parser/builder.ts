import { LIMITS } from "../../base/limits";
import { pastRoom, roomFor } from "../../base/memory";
import type { Problem, ProblemDetails } from "../../base/problem";
import { textIn } from "../../base/revisions";
import type { Range } from "../../base/source";
import { spanAt } from "../../base/spans";
import { xmlProblem } from "../rules";
import { holdsDeclarations, UNBOUND } from "../tree";
import { isBlank } from "../white-space";
import type { WrittenName } from "./name-table";
import {
  type AttributeNode,
  type DocumentNode,
  ElementNode,
  type Origin,
  PlainAttribute,
  type StartTag,
} from "./nodes";
import { firstSiblingAmongChildren, isEndTagOf } from "./unclosed";

/** An end tag that closed nothing when it was met. If its element turns out to have no other, it was meant for that. */
interface StrayEndTag extends Range {
  readonly childCount: number;
  readonly problem: Problem | undefined;
  readonly name: string;
}

const NO_ATTRIBUTES: AttributeNode[] = [];
/** A node takes about 160 bytes. The rest is room to check it. */
const MOST_NODES = roomFor(280);

/** Makes elements of tags, and gives a sensible shape to tags that do not pair up. */
export class TreeBuilder {
  /** The outermost elements: the root, or the declarations of a part that is parsed again. */
  readonly tops: ElementNode[] = [];
  readonly problems: Problem[] = [];
  damage: Range | undefined;
  entangled = false;
  stopped = false;
  /** The innermost open element. */
  current: ElementNode | undefined;

  private readonly open: ElementNode[] = [];
  private readonly attributes: AttributeNode[] = [];
  private attributeCount = 0;
  private nodeCount = 0;
  /** One of those attributes has a prefix, or declares one. */
  private needsResolving = false;
  /** bind.ts gives each declaration its own, once the tree has its shape. */
  private readonly origin: Origin;
  private readonly depthLimit: number;
  /** Elements with a broken start tag. That they lack an end tag too is no news. */
  private readonly halfTyped = new Map<ElementNode, StartTag["ending"]>();
  private readonly strays = new Map<ElementNode, StrayEndTag>();

  /** With a `container`, builds a run of that element's children. */
  constructor(
    readonly document: DocumentNode,
    private readonly container?: ElementNode,
  ) {
    this.origin = { document, offset: 0, holdsDeclarations: false };
    this.depthLimit = LIMITS.depth;
    for (let outer = container; outer; outer = outer.parent) this.depthLimit--;
  }

  get inProlog(): boolean {
    return !this.container && this.tops.length === 0;
  }

  /** Whether white space here is layout, not data. */
  isLayout(isBeforeStartTag: boolean): boolean {
    const { current } = this;
    return current !== undefined && (current.children.length > 0 || (isBeforeStartTag && current.text === ""));
  }

  /** An attribute of the next start tag. The offsets count from its "<". */
  attribute(written: WrittenName, value: string, nameFrom: number, valueFrom: number, valueTo: number): void {
    const { name, prefix, localName } = written;
    const owner = this.current as ElementNode;
    const needsResolving = name !== localName || name === "xmlns";
    const isPlain = !needsResolving && valueFrom === nameFrom + name.length + 2 && valueTo === valueFrom + value.length;
    this.needsResolving ||= needsResolving;
    this.attributes[this.attributeCount++] = isPlain
      ? new PlainAttribute(owner, name, value, nameFrom)
      : { owner, name, prefix, localName, namespace: "", value, nameFrom, valueFrom, valueTo };
  }

  hasAttribute({ name }: WrittenName): boolean {
    for (let index = 0; index < this.attributeCount; index++) if (this.attributes[index]?.name === name) return true;
    return false;
  }

  dropAttributes(): void {
    this.attributeCount = 0;
    this.needsResolving = false;
  }

  startTag(name: WrittenName, start: number, end: number, ending: StartTag["ending"], damaged: boolean): void {
    if (this.open.length >= this.depthLimit) {
      return this.stop({ start, end }, `Elements nest deeper than the limit of ${LIMITS.depth}. The rest is not read.`);
    }
    if ((this.nodeCount += 1 + this.attributeCount) > MOST_NODES) {
      return this.stop({ start, end }, `The document is ${pastRoom(MOST_NODES, "elements and attributes")}`);
    }
    const element = this.newElement(name, start, end);
    this.adopt(element);
    if (!this.current && !this.container && this.tops.length > 1) {
      this.report(element, `A document has one root element. Move <${name.name}> inside it, or remove it.`);
    }
    if (ending === "/>") return;
    if (damaged) this.halfTyped.set(element, ending);
    this.open.push((this.current = element));
  }

  endTag(name: string, start: number, end: number, complete = true): void {
    if (this.current?.written.name === name) return this.close(start, end);
    const tag = { start, end };
    const depth = this.open.findLastIndex((element) => element.name === name);
    const match = this.open[depth];
    if (match && this.current && isEndTagOf(match, this.current, start)) {
      this.closeUnclosed(depth + 1, start);
      return this.close(start, end);
    }
    for (let outer = this.container; outer; outer = outer.parent) this.entangled ||= outer.name === name;
    const problem = complete
      ? this.report(tag, `</${name}> has no start tag. Remove it, or add <${name}>.`)
      : undefined;
    if (this.current && !this.strays.has(this.current)) {
      this.strays.set(this.current, { ...tag, name, problem, childCount: this.current.children.length });
    }
  }

  text(text: string, start: number, end: number): void {
    const { current } = this;
    if (current) {
      if (current.children.length === 0 || !isBlank(text)) current.text += text;
    } else if (!isBlank(text)) {
      this.outerText(start, end);
    }
  }

  /** `next` is the declaration that follows a part parsed again: a whole parse would have met it too. */
  finish(end: number, next?: ElementNode): void {
    if (!this.current) return;
    if (this.open.some(({ name }) => name === this.container?.name)) this.entangled = true;
    if (next) this.adopt(next);
    this.closeUnclosed(0, end);
    if (next && this.tops.pop() !== next) this.entangled = true;
  }

  report(range: Range, message: string, details?: ProblemDetails): Problem {
    return this.add(
      xmlProblem("ill-formed-xml", spanAt(this.document, range.start, range.end), message, details),
      range,
    );
  }

  add(problem: Problem, damaged: Range): Problem {
    if (this.stopped) return problem;
    this.problems.push(problem);
    this.markDamaged(damaged);
    if (this.problems.length >= LIMITS.syntaxErrors) {
      this.stop(damaged, `The limit of ${LIMITS.syntaxErrors} syntax errors is reached. Mend them to check the rest.`);
    }
    return problem;
  }

  markDamaged({ start, end }: Range): void {
    this.damage = { start: Math.min(start, this.damage?.start ?? start), end: Math.max(end, this.damage?.end ?? end) };
  }

  stop(range: Range, message: string): void {
    if (this.stopped) return;
    this.problems.push(xmlProblem("limit-exceeded", spanAt(this.document, range.start, range.end), message));
    this.stopped = this.entangled = true;
  }

  private outerText(start: number, end: number): void {
    this.entangled = true;
    if (this.container) return;
    const written = textIn(this.document, start, end);
    const range = { start: end - written.trimStart().length, end: start + written.trimEnd().length };
    const place = this.inProlog ? "before" : "after";
    this.report(
      range.start < range.end ? range : { start, end },
      `Text cannot stand ${place} the root element. Remove it.`,
      {
        replacements: [""],
      },
    );
  }

  private newElement(name: WrittenName, start: number, end: number): ElementNode {
    const count = this.attributeCount;
    const attributes = count === 0 ? NO_ATTRIBUTES : this.attributes.slice(0, count);
    const element = new ElementNode(this.origin, name, attributes, start, end);
    // Until bind.ts has been here, this tells it which elements need more than their parent's namespace.
    if (this.needsResolving || !name.isQualified) element.namespace = UNBOUND;
    for (let index = 0; index < count; index++) (this.attributes[index] as AttributeNode).owner = element;
    this.dropAttributes();
    return element;
  }

  private adopt(element: ElementNode): void {
    const { current } = this;
    element.parent = current ?? this.container;
    if (!current) {
      this.tops.push(element);
    } else if (current.children.length > 0) {
      current.children.push(element);
    } else {
      current.children = [element];
      if (current.text !== "" && isBlank(current.text)) current.text = "";
    }
  }

  private close(contentEnd: number, end: number): void {
    const element = this.open.pop() as ElementNode;
    element.contentTo = contentEnd;
    element.to = end;
    // An array that has grown keeps room for a dozen more.
    if (element.children.length > 1) element.children = element.children.slice();
    this.current = this.open.length > 0 ? element.parent : undefined;
  }

  /** Ends the elements below `depth`, which have no end tag, and hands up the siblings that they swallowed. */
  private closeUnclosed(depth: number, offset: number): void {
    let explained = this.open.slice(depth).some((element) => this.halfTyped.has(element));
    for (let element = this.current; element && this.open.length > depth; element = this.current) {
      const stray = this.strays.get(element);
      const kept = stray?.childCount ?? firstSiblingAmongChildren(element, this.halfTyped.get(element) === "missing");
      const siblings = element.children.splice(kept);
      const end = siblings[0]?.start ?? offset;
      this.close(stray?.start ?? end, stray?.end ?? end);
      for (const sibling of siblings) this.adopt(sibling);

      this.markDamaged(element);
      // Text that it swallowed is not handed up, so a parse of this part alone would not find the same.
      this.entangled ||= holdsDeclarations(element) || !isBlank(element.text);
      if (stray) this.explainAsMisspelt(stray, element);
      else if (!explained) this.reportUnclosed(element);
      explained ||= !stray;
    }
  }

  private explainAsMisspelt({ problem, start, name }: StrayEndTag, element: ElementNode): void {
    const index = problem ? this.problems.indexOf(problem) : -1;
    if (index < 0) return;
    const span = spanAt(this.document, start + 2, start + 2 + name.length);
    const message = `</${name}> does not match the open element. Write </${element.name}>.`;
    this.problems[index] = xmlProblem("ill-formed-xml", span, message, { replacements: [element.name] });
  }

  private reportUnclosed({ name, start }: ElementNode): void {
    const range = { start: start + 1, end: start + 1 + name.length };
    this.report(range, `<${name}> is never closed. Add </${name}>, or end the tag with "/>".`);
  }
}

/** A run of a document's text, which starts at offset `base` in it. */
export interface Input {
  readonly text: string;
  readonly base: number;
}
