import type { Problem } from "./problem";
import type { Range, Scope, XmlAttribute, XmlDocument, XmlElement } from "./tree";

// The tree as the parser sees it while it builds or updates one. Nothing outside xml/ changes a tree.

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

export interface AttributeNode extends Writable<XmlAttribute> {
  owner: ElementNode;
}

/** The common attribute: `name="value"` with no prefix, spaces or references. It is half the size of any other. */
export class PlainAttribute implements XmlAttribute {
  // Declared only: a field of a class is set twice, in a call of its own.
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

export interface ElementNode extends Writable<XmlElement> {
  parent: ElementNode | undefined;
  attributes: AttributeNode[];
  scope: Scope;
  children: ElementNode[];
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
