// What validation needs to know of a type, worked out once.

import { memoised } from "../../symbols/memo";
import { attributeOf, type XmlElement } from "../../xml/tree";
import { type Attributes, attributesOf, type AttributeUse } from "../attributes";
import { type Content, contentOf } from "../content";
import { type ContentModel, contentModelOf } from "../content-model/model";
import { type Datatype, inVersion, involves } from "../datatypes/datatype";
import { roleOf } from "../datatypes/values";
import { ancestryOf, typeOf } from "../derivation";
import type { AttributeDeclaration, ComplexType, ElementDeclaration, TypeDefinition } from "../model";
import { defaultOpenContentOf } from "../open-content";
import { datatypeOf } from "../simple-types";
import { isSchemaContent } from "../syntax";

/** All that validation needs to know of a type, gathered once. */
export interface Plan {
  readonly type: TypeDefinition;
  readonly content: Content | undefined;
  readonly model: ContentModel | undefined;
  readonly attributes: Attributes;
  /** The uses that matter when their attribute is absent: required ones, and those with a value. */
  readonly watched: readonly AttributeUse[];
}

export const planOf = memoised((type: TypeDefinition): Plan => {
  const all = attributesOf(type);
  const mayHaveMore = isWidened(type, ({ schema }) => attributeOf(schema.node, "defaultAttributes") !== undefined);
  const attributes = mayHaveMore ? { ...all, complete: false } : all;
  const watched = [...attributes.uses.values()].filter(
    (use) => use.required || (use.value && hasRole(use.declaration)),
  );
  if (isWidened(type, hasOpenContent)) return { type, content: undefined, model: undefined, attributes, watched };
  return { type, content: contentOf(type), model: contentModelOf(type), attributes, watched };
});

function hasRole(declaration: AttributeDeclaration): boolean {
  const datatype = datatypeOfAttribute(declaration);
  if (declaration.schema.xsd === "1.0") return datatype?.builtin.startsWith("IDREF") ?? false;
  return datatype !== undefined && involves(datatype, (part) => roleOf(part) !== undefined);
}

// Under XSD 1.0, what 1.1 adds to a type is not followed, so that part of its instances goes unchecked.

function isWidened(type: TypeDefinition, widens: (step: ComplexType) => boolean): boolean {
  return ancestryOf(type).some((step) => step.kind === "complexType" && step.schema.xsd === "1.0" && widens(step));
}

function hasOpenContent({ node, derivationNode, schema, simpleContent }: ComplexType): boolean {
  return (
    !simpleContent && (hasChild(derivationNode ?? node, "openContent") || defaultOpenContentOf(schema) !== undefined)
  );
}

function hasChild({ children }: XmlElement, localName: string): boolean {
  return children.some((child) => child.localName === localName && isSchemaContent(child, "1.0"));
}

export const planOfElement = memoised((declaration: ElementDeclaration): Plan | undefined => {
  const type =
    declaration.schema.xsd === "1.0" && hasChild(declaration.node, "alternative") ? undefined : typeOf(declaration);
  return type && planOf(type);
});

export const datatypeOfAttribute = memoised((declaration: AttributeDeclaration): Datatype | undefined => {
  const type = typeOf(declaration);
  const datatype = type && datatypeOf(type);
  return datatype && inVersion(datatype, declaration.schema.xsd);
});
