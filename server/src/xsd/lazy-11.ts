// The way into xsd11/, which is loaded only for a contract of XSD 1.1. The workspace installs it before it links one,
// so whoever holds a component of such a contract can call it without waiting.

import type { Problem } from "../base/problem";
import type { Span } from "../base/spans";
import type { XmlElement } from "../xml/tree";
import type { ValueAssertion } from "./datatypes/datatype";
import type { ComplexType, ElementDeclaration, GroupDefinition, Schema, SimpleType, TypeDefinition } from "./model";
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
}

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
