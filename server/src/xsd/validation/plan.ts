import { memoised } from "../../symbols/memo";
import { type Attributes, attributesOf, type AttributeUse } from "../attributes";
import { type Content, contentOf } from "../content";
import { type ContentModel, contentModelOf } from "../content-model/model";
import type { Datatype } from "../datatypes/datatype";
import { typeOf } from "../derivation";
import type { AttributeDeclaration, ElementDeclaration, TypeDefinition } from "../model";
import { datatypeOf } from "../simple-types";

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
  const attributes = attributesOf(type);
  const watched = [...attributes.uses.values()].filter(
    (use) => use.required || (use.value && datatypeOfAttribute(use.declaration)?.builtin.startsWith("IDREF")),
  );
  return { type, content: contentOf(type), model: contentModelOf(type), attributes, watched };
});

export const planOfElement = memoised((declaration: ElementDeclaration): Plan | undefined => {
  const type = typeOf(declaration);
  return type && planOf(type);
});

export const datatypeOfAttribute = memoised((declaration: AttributeDeclaration): Datatype | undefined => {
  const type = typeOf(declaration);
  return type && datatypeOf(type);
});
