// Recognises the wrapper elements of the document/literal wrapped style.

import { memoised } from "../symbols/memo";
import { resolve } from "../symbols/table";
import { attributesOf } from "../xsd/attributes";
import { contentOf, termOf } from "../xsd/content";
import { typeOf } from "../xsd/derivation";
import type { ElementDeclaration, Particle } from "../xsd/model";
import type { Part } from "./model";

export interface WrapperChild {
  readonly declaration: ElementDeclaration;
  readonly min: number;
  readonly max: number;
}

/** The element of a body that has just one part. */
export function soleElementOf(parts: readonly Part[]): ElementDeclaration | undefined {
  const element = parts.length === 1 ? parts[0]?.element : undefined;
  return element && resolve(element);
}

/** The children of an element that is a mere sequence of elements, and so can stand for parameters (JAX-WS §2.3.1.2). */
export const wrapperChildrenOf = memoised((element: ElementDeclaration): readonly WrapperChild[] | undefined => {
  const type = typeOf(element);
  if (type?.kind !== "complexType" || element.nillable) return undefined;
  const content = contentOf(type);
  if (!content || content.kind === "simple" || attributesOf(type).uses.size) return undefined;
  if (content.kind === "empty") return [];
  return content.mixed ? undefined : sequenceOfElements(content.particle);
});

function sequenceOfElements(top: Particle): WrapperChild[] | undefined {
  const children: WrapperChild[] = [];
  const pending = [top];
  for (let particle = pending.pop(); particle; particle = pending.pop()) {
    const { min, max } = particle;
    const term = termOf(particle);
    if (term?.kind === "element") children.push({ declaration: term, min, max });
    else if (term?.kind !== "sequence" || min !== 1 || max !== 1) return undefined;
    else for (const inner of term.particles.toReversed()) pending.push(inner);
    // Groups that each use the next one twice spell out more elements than any list could show.
    if (children.length + pending.length > MOST_PARAMETERS) return undefined;
  }
  return children;
}

const MOST_PARAMETERS = 1000;
