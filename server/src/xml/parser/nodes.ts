import type { Problem } from "../../base/problem";
import type { Range } from "../../base/source";
import { ROOT_SCOPE } from "../scopes";
import type { Scope, XmlAttribute, XmlDocument, XmlElement } from "../tree";
import type { WrittenName } from "./name-table";

// The tree as the parser sees it while it builds or updates one. Nothing outside xml/ changes a tree.
// The classes' fields are only declared, because a real one would be set twice, in a call of its own.

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

export interface AttributeNode extends Writable<XmlAttribute> {
  owner: ElementNode;
}

/** The common attribute: `name="value"` with no prefix, spaces or references. It is half the size of any other. */
export class PlainAttribute implements XmlAttribute {
  declare owner: ElementNode;
  declare readonly name: string;
  declare readonly value: string;
  declare readonly nameFrom: number;
  declare readonly prefix: "";
  declare readonly namespace: "";

  static {
    Object.assign(this.prototype, { prefix: "", namespace: "" });
  }

  constructor(owner: ElementNode, name: string, value: string, nameFrom: number) {
    this.owner = owner;
    this.name = name;
    this.value = value;
    this.nameFrom = nameFrom;
  }

  get localName(): string {
    return this.name;
  }

  get valueFrom(): number {
    return this.nameFrom + this.name.length + 2;
  }

  get valueTo(): number {
    return this.valueFrom + this.value.length;
  }
}

/** What the offsets of the elements in one top-level declaration count from, so that an edit moves them all at once. */
export interface Origin {
  readonly document: DocumentNode;
  offset: number;
  /** Then it is the origin of that one element, and each child has its own. */
  readonly holdsDeclarations: boolean;
}

const NO_CHILDREN: ElementNode[] = [];

export class ElementNode implements XmlElement {
  declare origin: Origin;
  declare parent: ElementNode | undefined;
  declare readonly written: WrittenName;
  declare readonly localName: string;
  declare namespace: string;
  declare attributes: AttributeNode[];
  declare scope: Scope;
  /** Replace an empty list, which is shared. */
  declare children: ElementNode[];
  declare text: string;
  // `start`, `contentStart`, `contentEnd` and `end`, counted from the origin.
  declare readonly from: number;
  declare readonly contentFrom: number;
  declare contentTo: number;
  declare to: number;

  /** As yet empty, and with nothing but a start tag. */
  constructor(origin: Origin, name: WrittenName, attributes: AttributeNode[], from: number, to: number) {
    this.origin = origin;
    this.parent = undefined;
    this.written = name;
    this.localName = name.localName;
    this.namespace = "";
    this.attributes = attributes;
    this.scope = ROOT_SCOPE;
    this.children = NO_CHILDREN;
    this.text = "";
    this.from = from;
    this.contentFrom = this.contentTo = this.to = to;
  }

  get document(): DocumentNode {
    return this.origin.document;
  }

  get name(): string {
    return this.written.name;
  }

  get prefix(): string {
    return this.written.prefix;
  }

  get start(): number {
    return this.origin.offset + this.from;
  }

  get contentStart(): number {
    return this.origin.offset + this.contentFrom;
  }

  get contentEnd(): number {
    return this.origin.offset + this.contentTo;
  }

  get end(): number {
    return this.origin.offset + this.to;
  }
}

export interface DocumentNode extends Writable<XmlDocument> {
  root: ElementNode | undefined;
  syntaxProblems: Problem[];
  namespaceProblems: Problem[];
  /** Covers every place where the parser had to recover. */
  damage: Range | undefined;
  /** What one part means depends on text far from it, so each edit needs a whole parse. */
  entangled: boolean;
}

/** An attribute as scanned, with offsets into the scanned text. */
export interface RawAttribute {
  readonly name: string;
  readonly value: string;
  readonly nameStart: number;
  readonly valueStart: number;
  readonly valueEnd: number;
}

export interface StartTag extends Range {
  readonly name: string;
  readonly attributes: readonly RawAttribute[];
  /** "missing" where the user has not typed the `>` yet. */
  readonly ending: ">" | "/>" | "missing";
}
