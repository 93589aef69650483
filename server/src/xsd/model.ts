import type { Module, Reference, XsdVersion } from "../symbols/model";
import type { SymbolTable } from "../symbols/table";
import type { QName } from "../xml/names";
import type { XmlAttribute, XmlElement } from "../xml/tree";

// Components as they are written. They name each other by reference, never by pointer, so an edit replaces
// one declaration and no other. What they come to once references are followed is in derivation.ts,
// content.ts, attributes.ts and simple-types.ts. The optional fields are those of XSD 1.1, and absent under 1.0.

declare module "../symbols/model" {
  interface Symbols {
    type: TypeDefinition;
    element: ElementDeclaration;
    attribute: AttributeDeclaration;
    group: GroupDefinition;
    attributeGroup: AttributeGroup;
    notation: Notation;
    identityConstraint: IdentityConstraint;
  }
}

export type DerivationMethod = "extension" | "restriction" | "substitution" | "list" | "union";

export interface Schema extends Module {
  readonly kind: "schema";
  readonly xsd: XsdVersion;
  /** It has no target namespace of its own, and has taken its includer's. */
  readonly chameleon: boolean;
  readonly qualifiedElements: boolean;
  readonly qualifiedAttributes: boolean;
  readonly blockDefault: readonly DerivationMethod[];
  readonly finalDefault: readonly DerivationMethod[];
}

interface Written {
  readonly node: XmlElement;
  readonly schema: Schema;
}

export type TypeDefinition = BuiltInType | SimpleType | ComplexType;

/** A type by name, or an anonymous one in place. */
export type TypeUse = Reference<"type"> | SimpleType | ComplexType;

/** `xs:anyType` and the simple types of the XSD namespace. */
export interface BuiltInType {
  readonly kind: "builtInType";
  readonly name: QName;
  readonly node: undefined;
}

export interface SimpleType extends Written {
  readonly kind: "simpleType";
  /** Undefined for an anonymous type. */
  readonly name: QName | undefined;
  readonly final: readonly DerivationMethod[];
  readonly method: "restriction" | "list" | "union";
  /** The `xs:restriction`, `xs:list` or `xs:union`. */
  readonly derivationNode: XmlElement | undefined;
  /** The base, the item type, or the member types. */
  readonly from: readonly TypeUse[];
  readonly facets: readonly XmlElement[];
}

export interface ComplexType extends Written, AttributeOwner {
  readonly kind: "complexType";
  readonly name: QName | undefined;
  readonly abstract: boolean;
  readonly mixed: boolean;
  readonly block: readonly DerivationMethod[];
  readonly final: readonly DerivationMethod[];
  readonly simpleContent: boolean;
  readonly method: "extension" | "restriction";
  /** The `xs:extension` or `xs:restriction`. Without one the type restricts `xs:anyType`. */
  readonly derivationNode: XmlElement | undefined;
  readonly base: Reference<"type"> | undefined;
  /** Its own part of the content model. */
  readonly particle: Particle | undefined;
  /** The anonymous type and the facets of a restriction of simple content. */
  readonly simpleType: SimpleType | undefined;
  readonly facets: readonly XmlElement[];
  /** Its own `xs:assert` elements. */
  readonly assertions?: readonly XmlElement[];
  /** Its own `xs:openContent`. */
  readonly openContent?: XmlElement;
}

export interface AttributeOwner {
  readonly attributes: readonly WrittenAttribute[];
  readonly attributeGroups: readonly Reference<"attributeGroup">[];
  readonly attributeWildcard: Wildcard | undefined;
}

export interface ValueConstraint {
  readonly kind: "default" | "fixed";
  readonly attribute: XmlAttribute;
}

export interface ElementDeclaration extends Written {
  readonly kind: "element";
  readonly name: QName;
  readonly global: boolean;
  readonly type: TypeUse | undefined;
  readonly substitutionGroup: Reference<"element"> | undefined;
  readonly nillable: boolean;
  readonly abstract: boolean;
  readonly block: readonly DerivationMethod[];
  readonly final: readonly DerivationMethod[];
  readonly value: ValueConstraint | undefined;
  /** Those that it defines. `constraintsOf` adds those that it refers to. */
  readonly constraints: readonly IdentityConstraint[];
  readonly constraintReferences?: readonly Reference<"identityConstraint">[];
  /** The heads after the first. */
  readonly otherHeads?: readonly Reference<"element">[];
  readonly alternatives?: readonly Alternative[];
}

/** An `xs:alternative`: the type that an element has where its attributes pass a test. */
export interface Alternative {
  readonly node: XmlElement;
  /** The last one may have none. */
  readonly test: XmlAttribute | undefined;
  readonly type: TypeUse | undefined;
}

export interface AttributeDeclaration extends Written {
  readonly kind: "attribute";
  readonly name: QName;
  readonly global: boolean;
  readonly type: TypeUse | undefined;
  readonly value: ValueConstraint | undefined;
}

/** An `xs:attribute` inside a type or an attribute group. */
export interface WrittenAttribute {
  readonly node: XmlElement;
  readonly use: "optional" | "required" | "prohibited";
  readonly declaration: AttributeDeclaration | Reference<"attribute">;
  readonly value: ValueConstraint | undefined;
  /** The item type that `wsdl:arrayType` gives a SOAP-encoded array, and its brackets, such as `[]` or `[,][]`. */
  readonly arrayType: { readonly item: Reference<"type">; readonly ranks: string } | undefined;
}

export interface AttributeGroup extends Written, AttributeOwner {
  readonly kind: "attributeGroup";
  readonly name: QName;
}

export interface GroupDefinition extends Written {
  readonly kind: "group";
  readonly name: QName;
  readonly group: ModelGroup | undefined;
}

export interface Particle {
  /** Undefined in what the engine makes up: the sequence of an extension, the content of `xs:anyType`. */
  readonly node: XmlElement | undefined;
  readonly min: number;
  /** Infinity for "unbounded". */
  readonly max: number;
  readonly term: Term | Reference<"element"> | Reference<"group">;
}

export type Term = ElementDeclaration | ModelGroup | Wildcard;

export interface ModelGroup {
  readonly kind: "sequence" | "choice" | "all";
  readonly particles: readonly Particle[];
}

export interface Wildcard {
  readonly kind: "wildcard";
  readonly node: XmlElement | undefined;
  /** With `except`, every namespace but these. "" is no namespace, so `##other` excepts it and the target namespace. */
  readonly namespaces: readonly string[];
  readonly except: boolean;
  readonly process: "strict" | "lax" | "skip";
  /** The names in `notQName`. */
  readonly notNames?: readonly QName[];
  /** `##defined`: it refuses the names that have a global declaration. */
  readonly notDefined?: { readonly kind: "element" | "attribute"; readonly symbols: SymbolTable };
  /** `##definedSibling`. In a content model's tree, those names are among `notNames`. */
  readonly notSiblings?: boolean;
}

export interface IdentityConstraint extends Written {
  readonly kind: "key" | "keyref" | "unique";
  readonly name: QName;
  /** The `xpath` attributes. */
  readonly selector: XmlAttribute | undefined;
  readonly fields: readonly XmlAttribute[];
  readonly refer: Reference<"identityConstraint"> | undefined;
}

export interface Notation extends Written {
  readonly kind: "notation";
  readonly name: QName;
}
