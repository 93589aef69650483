// What the parts of one validation share.

import type { Problem } from "../../base/problem";
import type { SymbolTable } from "../../symbols/table";
import type { XmlAttribute, XmlElement } from "../../xml/tree";
import type { Datatype } from "../datatypes/datatype";
import type { ElementDeclaration, TypeDefinition } from "../model";

export interface ValidationOptions {
  /**
   * Leaves a value unchecked. It is asked about each attribute, each element of simple content (child
   * elements and all), and, without a datatype, each element that has text where only elements belong.
   */
  readonly skipValue?: (node: XmlElement | XmlAttribute, text: string, datatype: Datatype | undefined) => boolean;
  readonly ignoreAttribute?: (attribute: XmlAttribute) => boolean;
  /** Leaves an element's attributes and content unchecked. It still counts in its parent's content. */
  readonly skipElement?: (element: XmlElement, type: TypeDefinition) => boolean;
  /** Lets a strict wildcard take what has no declaration, if no schema was ever likely to have one. It is told of each. */
  readonly undeclared?: (node: XmlElement | XmlAttribute) => void;
  /** Gives what to report in place of a problem, if anything. */
  readonly review?: (problem: Problem) => Problem | undefined;
  /** Called in document order for each element whose type is known. */
  readonly observe?: (element: XmlElement, declaration: ElementDeclaration | undefined, type: TypeDefinition) => void;
}

/** One validation under way. */
export interface Run {
  readonly symbols: SymbolTable;
  readonly options: ValidationOptions;
  readonly problems: Problem[];
  /** Where each is first written, and the element that it identifies. */
  readonly ids: Map<string, { readonly node: XmlElement | XmlAttribute; readonly bearer: XmlElement | undefined }>;
  readonly idReferences: { readonly id: string; readonly node: XmlElement | XmlAttribute }[];
}
