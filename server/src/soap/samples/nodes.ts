import type { QName } from "../../xml/names";
import type { ValueDraft } from "../../xml/draft";
import type { Datatype } from "../../xsd/datatypes/datatype";
import type { ElementDeclaration, TypeDefinition } from "../../xsd/model";

// A sample while it grows. Each node is a draft already, and remembers enough for keys and IDs to be mended later.

export interface SampleElement {
  readonly kind: "element";
  readonly name: QName;
  attributes: SampleAttribute[];
  children: (SampleElement | SampleText | { readonly kind: "comment"; readonly text: string })[];
  readonly parent: SampleElement | undefined;
  readonly depth: number;
  /** How far it lies below the top, not counting lists and wrappers that have nothing but one kind of child. */
  readonly level: number;
  readonly declaration: ElementDeclaration | undefined;
  /** As declared, or as its alternatives select it. The sample may use a subtype. */
  type: TypeDefinition | undefined;
  /** Its parent is valid without it. */
  readonly optional: boolean;
  /** Which repetition it is, from 0. */
  readonly ordinal: number;
}

export interface SampleValue {
  value: ValueDraft;
  /** Undefined where no other value may take its place. */
  readonly datatype?: Datatype;
}

export interface SampleText extends SampleValue {
  readonly kind: "text";
}

export interface SampleAttribute extends SampleValue {
  readonly name: QName;
  readonly optional?: boolean;
}

export function sampleElement(
  name: QName,
  { parent, declaration, type, optional = false, ordinal = 0, level = parent?.level ?? 0 }: Partial<SampleElement>,
): SampleElement {
  const depth = parent ? parent.depth + 1 : 0;
  const node: SampleElement = {
    kind: "element",
    name,
    attributes: [],
    children: [],
    parent,
    depth,
    level,
    declaration,
    type,
    optional,
    ordinal,
  };
  parent?.children.push(node);
  return node;
}

export function addComment(node: SampleElement, text: string): void {
  node.children.push({ kind: "comment", text });
}

export function elementsIn(node: SampleElement): SampleElement[] {
  return node.children.filter((child) => child.kind === "element");
}

/** The element and all below it, level by level. */
export function subtreeOf(top: SampleElement): SampleElement[] {
  const all = [top];
  for (const node of all) for (const child of node.children) if (child.kind === "element") all.push(child);
  return all;
}

export function textIn(node: SampleElement): SampleText | undefined {
  return node.children.find((child) => child.kind === "text");
}
