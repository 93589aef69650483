// The way into xsd11/, which is loaded only for a contract of XSD 1.1. The workspace installs it before it links one,
// so whoever holds a component of such a contract can call it without waiting.

import type { Problem } from "../base/problem";
import type { Span } from "../base/spans";
import type { QName } from "../xml/names";
import type { XmlElement } from "../xml/tree";
import type { ValueAssertion } from "./datatypes/datatype";
import type {
  AttributeDeclaration,
  ComplexType,
  ElementDeclaration,
  GroupDefinition,
  Schema,
  SimpleType,
  TypeDefinition,
} from "./model";
import type { Run } from "./validation/run";

export interface Xsd11 {
  checkSchema(schema: Schema, problems: Problem[]): void;
  checkComponent(component: ComplexType | SimpleType | ElementDeclaration, problems: Problem[]): void;
  /** Whether all that `own` accepts, `base` accepts too. */
  checkRestriction(
    own: ComplexType | GroupDefinition,
    base: TypeDefinition | GroupDefinition,
    span: Span,
    problems: Problem[],
  ): void;
  valueAssertion(facet: XmlElement, schema: Schema): ValueAssertion;
  /** The type that a declaration's alternatives give an element. `ancestors` are innermost last. */
  selectType(
    element: XmlElement,
    declaration: ElementDeclaration,
    ancestors: readonly Typed[],
  ): TypeDefinition | undefined;
  assessor(run: Run): Assessor;
  /** The names in the component's own tests. */
  mentionsIn(component: ComplexType | SimpleType | ElementDeclaration): Mention[];
  /** For a problem about an element's assertion. */
  failureOf(problem: Problem): AssertionFailure | undefined;
  /** A type for a sample of the element, and the attributes that select it. `inherited` are those that it inherits. */
  fittingAlternative(
    declaration: ElementDeclaration,
    inherited: readonly AttributeSetting[],
    costOf: (type: TypeDefinition) => number,
  ): { type: TypeDefinition; settings: readonly AttributeSetting[] } | undefined;
}

export interface Mention {
  readonly span: Span;
  readonly written: string;
  readonly declarations: readonly (ElementDeclaration | AttributeDeclaration)[];
}

export interface AttributeSetting {
  readonly name: QName;
  /** Undefined where the attribute must be absent. */
  readonly text: string | undefined;
}

export interface AssertionFailure {
  readonly element: XmlElement;
  readonly test: string;
  /** Changes of which each may bring the element nearer to passing, the most promising first. */
  readonly remedies: () => readonly Remedy[];
}

export type Remedy =
  /** Any of the texts would do. */
  | {
      readonly kind: "set";
      readonly element: XmlElement;
      readonly attribute?: QName;
      readonly texts: readonly string[];
    }
  | { readonly kind: "remove"; readonly element: XmlElement; readonly attribute?: QName }
  /** There should be so many elements of this name, or such an attribute. */
  | { readonly kind: "add"; readonly localName: string; readonly count: number };

export interface Typed {
  readonly element: XmlElement;
  readonly type: TypeDefinition;
}

/** Follows one validation, and checks what XSD 1.1 adds to it. Each element that it enters is left too. */
export interface Assessor {
  selectType(element: XmlElement, declaration: ElementDeclaration): TypeDefinition | undefined;
  /** For an element that a wildcard has matched, and that has a declaration or an `xsi:type`. */
  checkWild(element: XmlElement, type: TypeDefinition): void;
  enter(element: XmlElement, declaration: ElementDeclaration | undefined, type: TypeDefinition, nil: boolean): void;
  leave(): void;
}

let installed: Xsd11 | undefined;

export function installXsd11(engine: Xsd11): void {
  installed = engine;
}

export function xsd11(): Xsd11 {
  if (!installed) throw new Error("A contract of XSD 1.1 was linked before the code for it was loaded.");
  return installed;
}
