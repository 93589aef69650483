// How large the smallest instance of each component is, by which a sample chooses.

import type { SymbolTable } from "../../symbols/table";
import { ANY_TYPE } from "../../xsd/built-in-types";
import { contentOf, termOf } from "../../xsd/content";
import { sampleValue } from "../../xsd/datatypes/sample";
import { mayHaveRole } from "../../xsd/datatypes/values";
import { typeOf, typeUsed } from "../../xsd/derivation";
import type { ElementDeclaration, Particle, Term, TypeDefinition } from "../../xsd/model";
import { concreteTypesOf, declarationsFor, substitutesFor } from "./alternatives";

/** Where no declared element is this small, a strict wildcard gets a made-up one with `xsi:type` (XSD 1.0 §3.10.1). */
export const MOST_FOR_WILDCARD = 20;

type Subject = Term | TypeDefinition;
type Lookup = (subject: Subject) => number;

/**
 * The fewest elements that an instance of a term or a type can have; Infinity where it has no finite one.
 * Always taking the cheapest way is what ends a recursion.
 */
export class Costs {
  private readonly known = new Map<Subject, number>();

  /** In SOAP encoding any accessor may be null (SOAP 1.1 §5.1, §5.5). */
  constructor(
    private readonly symbols: SymbolTable,
    private readonly isEncoded = false,
  ) {}

  readonly of: Lookup = (subject) => this.known.get(subject) ?? this.settle(subject);

  /** Of one occurrence. An unresolved element is written empty. */
  ofOne(particle: Particle, cost = this.of): number {
    const term = termOf(particle);
    return term ? cost(term) : particle.term.kind === "reference" && particle.term.to === "element" ? 1 : 0;
  }

  ofParticle(particle: Particle, cost = this.of): number {
    return particle.min === 0 ? 0 : particle.min * this.ofOne(particle, cost);
  }

  /** Of the element itself, not of its substitutes. */
  ofDeclaration(declaration: ElementDeclaration, cost = this.of): number {
    const type = typeOf(declaration);
    if (!type || declaration.value) return 1;
    const { alternatives = [] } = declaration;
    const selectable = [
      ...alternatives.flatMap((one) => typeUsed(one.type) ?? []),
      ...(alternatives.every(({ test }) => test) ? [type] : []),
    ];
    const types = selectable.flatMap((one) => concreteTypesOf(one, declaration));
    return (declaration.nillable || this.isEncoded) && types.length > 0 ? 1 : 1 + least(types.map(cost));
  }

  /** A least fixed point, found without recursion: types may need each other in circles and in long chains. */
  private settle(top: Subject): number {
    const found = new Map<Subject, number>([[top, Infinity]]);
    const estimate: Lookup = (subject) => {
      const cost = this.known.get(subject) ?? found.get(subject);
      if (cost === undefined) found.set(subject, Infinity);
      return cost ?? Infinity;
    };
    for (const subject of found.keys()) found.set(subject, this.compute(subject, estimate));
    const innermostFirst = [...found.keys()].reverse();
    for (let changed = found.size > 1; changed;) {
      changed = false;
      for (const subject of innermostFirst) {
        const cost = this.compute(subject, estimate);
        changed ||= cost !== found.get(subject);
        found.set(subject, cost);
      }
    }
    for (const [subject, cost] of found) this.known.set(subject, cost);
    return estimate(top);
  }

  private compute(subject: Subject, cost: Lookup): number {
    switch (subject.kind) {
      case "element":
        return least(substitutesFor(subject).map((substitute) => this.ofDeclaration(substitute, cost)));
      case "wildcard": {
        if (!subject.except && subject.namespaces.length === 0) return Infinity;
        if (subject.process !== "strict") return 1;
        const declared = declarationsFor(subject, this.symbols);
        return least([MOST_FOR_WILDCARD, ...declared.map((declaration) => this.ofDeclaration(declaration, cost))]);
      }
      case "choice":
        return least(
          subject.particles.flatMap((particle) => (particle.max > 0 ? this.ofParticle(particle, cost) : [])),
        );
      case "sequence":
      case "all":
        return subject.particles.reduce((sum, particle) => sum + this.ofParticle(particle, cost), 0);
      default: {
        const content = subject === ANY_TYPE ? undefined : contentOf(subject);
        if (content?.kind === "elements") return this.ofParticle(content.particle, cost);
        if (content?.kind !== "simple") return 0;
        // An envelope has no DTD, so it can declare no entity.
        return sampleValue(content.datatype) === undefined || mayHaveRole(content.datatype, "ENTITY") ? Infinity : 0;
      }
    }
  }
}

function least(costs: readonly number[]): number {
  return costs.reduce((a, b) => Math.min(a, b), Infinity);
}
