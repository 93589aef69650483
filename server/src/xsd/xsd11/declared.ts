import { memoised } from "../../symbols/memo";
import { nameKey } from "../../xml/names";
import { attributesOf } from "../attributes";
import { contentModelOf } from "../content-model/model";
import { ancestryOf } from "../derivation";
import type { AttributeDeclaration, ElementDeclaration, TypeDefinition } from "../model";

/** By `nameKey`. */
export interface Declared {
  readonly elements: ReadonlyMap<string, ElementDeclaration>;
  readonly attributes: ReadonlyMap<string, AttributeDeclaration>;
}

/** XSD 1.1 §3.4.4.1, locally declared type: what a type declares and, for the names that it lacks, what its bases do. */
export const declaredIn = memoised((type: TypeDefinition): Declared => {
  const outermostFirst = ancestryOf(type).reverse();
  const elements = outermostFirst.flatMap((step) => contentModelOf(step)?.elements ?? []);
  const uses = outermostFirst.flatMap((step) => [...attributesOf(step).uses]);
  return {
    elements: new Map(elements.map((element) => [nameKey(element.name), element])),
    attributes: new Map(uses.map(([key, { declaration }]) => [key, declaration])),
  };
});
