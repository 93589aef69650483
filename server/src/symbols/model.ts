import type { Span } from "../base/spans";
import type { QName } from "../xml/names";
import type { XmlAttribute, XmlDocument, XmlElement } from "../xml/tree";
// eslint-disable-next-line castile/no-circles -- A table holds definitions, and each leads back to its name in the table.
import type { Slot, SymbolTable } from "./table";

/** What each kind of symbol stands for. xsd/model.ts and wsdl/model.ts add their kinds. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Symbols {}

export type SymbolKind = keyof Symbols;

export type XsdVersion = "1.0" | "1.1";

/** An `xs:schema` or a WSDL's root, as one contract reads it. A chameleon schema is a module per includer. */
export interface Module {
  readonly kind: "schema" | "wsdl";
  readonly node: XmlElement;
  readonly targetNamespace: string;
  readonly symbols: SymbolTable;
  /** Its place in loading order, which decides between two definitions of a name. */
  readonly rank: number;
  /** Its imports and includes, with where they led. */
  readonly links: readonly Link[];
  /** In document order. */
  readonly declarations: readonly Declaration[];
}

/** An import or include as written. */
export interface Import {
  readonly kind: "import" | "include" | "redefine" | "override" | "wsdl-import" | "wsdl-include";
  readonly node: XmlElement;
  readonly namespace: XmlAttribute | undefined;
  readonly location: XmlAttribute | undefined;
}

export interface Link extends Import {
  /** The document at its location, whatever that holds. Undefined without one, or where it is built in. */
  readonly document: XmlDocument | undefined;
  /** Undefined too where the document is not of a kind that can be imported here. */
  readonly target: Module | undefined;
}

/** A top-level element of a module, with the names that it defines and uses. An edit replaces it whole. */
export interface Declaration {
  readonly node: XmlElement;
  readonly module: Module;
  readonly definitions: readonly Definition[];
  readonly references: readonly Reference[];
}

export interface Definition<Kind extends SymbolKind = SymbolKind> {
  readonly kind: Kind;
  readonly name: QName;
  readonly nameAttribute: XmlAttribute;
  readonly component: Symbols[Kind];
  readonly slot: Slot<Kind>;
  readonly declaration: Declaration;
  /** It stands in `xs:redefine` or `xs:override`, and takes the place of the definition after it. */
  readonly replaces: boolean;
  /** The base of a named type, or the head of an element's substitution group. */
  readonly parent: Reference | undefined;
  /** In XSD 1.1, the heads after the first. */
  readonly otherParents: readonly Reference[];
}

/** A QName in an attribute's value. */
export interface Reference<Kind extends SymbolKind = SymbolKind> {
  readonly kind: "reference";
  readonly to: Kind;
  readonly attribute: XmlAttribute;
  readonly written: string;
  /** Where `written` starts in the attribute's value. */
  readonly offset: number;
  readonly declaration: Declaration;
  /** Undefined where the text is no QName, or its prefix is not declared. */
  readonly slot: Slot<Kind> | undefined;
  /** In a redefinition, its own name means what it replaces. */
  readonly toOriginal: boolean;
}

/** A place where a name is written, and the part of it that a rename changes. */
export interface Occurrence {
  readonly span: Span;
  readonly localSpan: Span;
}
