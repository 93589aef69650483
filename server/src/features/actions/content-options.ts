// What an element of a message could hold besides, or instead of, what it does.
import { nameKey } from "../../xml/names";
import type { XmlElement } from "../../xml/tree";
import { contentOf, isModelGroup, termOf } from "../../xsd/content";
import type { ElementDeclaration, Particle, TypeDefinition } from "../../xsd/model";
import { substitutesOf } from "../../xsd/substitution";

/** A particle of which the element has nothing. */
export interface Gap {
  readonly particle: Particle;
  /** Among the children, where it belongs. */
  readonly index: number;
}

/** Other particles could take the place of some children. */
export interface Fork {
  readonly taken: readonly XmlElement[];
  readonly others: readonly Particle[];
}

export interface ContentOptions {
  readonly gaps: readonly Gap[];
  readonly forks: readonly Fork[];
  /** The children for which the type has a declaration. */
  readonly declared: ReadonlySet<XmlElement>;
}

/** Past so many particles, or so many levels of groups, the rest is not looked at. */
const MOST_PARTICLES = 5_000;
const DEEPEST = 100;

/** Reads the children in order, and gives each to the first particle that has its name and room for it. */
export function contentOptionsOf({ children }: XmlElement, type: TypeDefinition): ContentOptions {
  const gaps: Gap[] = [];
  const forks: Fork[] = [];
  const declared = new Set<XmlElement>();
  const free = new Map<string, XmlElement[]>();
  for (const child of children.toReversed()) {
    const key = nameKey(child);
    if (!free.get(key)?.push(child)) free.set(key, [child]);
  }
  const positions = new Map(children.map((child, position) => [child, position]));
  let index = 0;
  let left = MOST_PARTICLES;

  const namesakes = (head: ElementDeclaration): XmlElement[][] =>
    substitutesOf(head).map(({ name }) => free.get(nameKey(name)) ?? []);
  const countIn = (particle: Particle, depth: number): number => {
    const term = termOf(particle);
    if (!term || term.kind === "wildcard" || left-- < 0 || depth > DEEPEST) return 0;
    if (!isModelGroup(term)) return Number(namesakes(term).some(({ length }) => length > 0));
    return term.particles.reduce((sum, inner) => sum + countIn(inner, depth + 1), 0);
  };
  const visit = (particle: Particle, depth: number, repeats: boolean): XmlElement[] => {
    const term = termOf(particle);
    if (!term || term.kind === "wildcard" || particle.max === 0 || depth > DEEPEST) return [];
    const isRepeated = repeats || particle.max > 1;
    const isFrame = isModelGroup(term) && term.kind !== "choice" && particle.min > 0;
    if (!isFrame && countIn(particle, depth) === 0) {
      const each = term.kind === "choice" && particle.min === 0 && isRepeated ? term.particles : [particle];
      if (left > 0) gaps.push(...each.map((one) => ({ particle: one === particle ? one : { ...one, min: 0 }, index })));
      return [];
    }
    if (!isModelGroup(term)) {
      const taken = namesakes(term).flatMap((list) => list.splice(isRepeated ? 0 : -1).reverse());
      for (const child of taken) {
        declared.add(child);
        index = Math.max(index, (positions.get(child) ?? 0) + 1);
      }
      const others = substitutesOf(term).filter(
        (one) => !one.abstract && nameKey(one.name) !== nameKey(taken[0] ?? one.name),
      );
      if (others.length > 0)
        forks.push({ taken: taken.slice(0, 1), others: others.map((one) => ({ ...particle, term: one })) });
      return taken;
    }
    if (term.kind !== "choice") return term.particles.flatMap((inner) => visit(inner, depth + 1, isRepeated));
    const counts = term.particles.map((branch) => countIn(branch, depth + 1));
    const best = counts.indexOf(Math.max(...counts));
    const chosen = term.particles.filter((_, at) => (isRepeated ? counts[at] !== 0 : at === best));
    const taken = chosen.flatMap((branch) => visit(branch, depth + 1, isRepeated));
    const others = term.particles.filter((branch) => !chosen.includes(branch) && branch.max > 0);
    forks.push({ taken, others });
    return taken;
  };

  const content = contentOf(type);
  if (content?.kind === "elements") visit(content.particle, 0, false);
  return { gaps, forks, declared };
}
