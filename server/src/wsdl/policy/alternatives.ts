import { attributeOf, type XmlAttribute, type XmlDocument, type XmlElement } from "../../xml/tree";
import { isPolicyName, resolvePolicy, urisIn } from "./references";

export interface Assertion {
  readonly element: XmlElement;
  /** One alternative of its nested policy. */
  readonly nested: Alternative;
  /** How many optional assertions it stands for: itself, and those nested in it. */
  readonly options: number;
}

export type Alternative = readonly Assertion[];

export interface NormalForm {
  /** Those with the fewest optional assertions and the earliest choices come first. */
  readonly alternatives: readonly Alternative[];
  /** The references that lead nowhere, or in a circle. */
  readonly unresolved: readonly string[];
  /** Some alternatives, or some depth, lay past a limit. */
  readonly truncated: boolean;
}

/** Twenty optional assertions make a million alternatives. */
export const MOST_ALTERNATIVES = 64;
const DEEPEST = 100;
const NO_DEMANDS: readonly Alternative[] = [[]];

/** WS-Policy 1.5 §4.3, over the merge of all that is attached to the subjects (Attachment §3.1, §4.1). */
export function normalize(subjects: readonly XmlElement[], documents: readonly XmlDocument[]): NormalForm {
  const unresolved = new Set<string>();
  const done = new Map<XmlElement, readonly Alternative[]>();
  const open = new Set<XmlElement>();
  let truncated = false;

  const bounded = (alternatives: readonly Alternative[]): readonly Alternative[] => {
    truncated ||= alternatives.length > MOST_ALTERNATIVES;
    return alternatives.toSorted((a, b) => optionsIn(a) - optionsIn(b)).slice(0, MOST_ALTERNATIVES);
  };
  const all = (terms: readonly (readonly Alternative[])[]): readonly Alternative[] =>
    terms.reduce((left, right) => bounded(product(left, right)), NO_DEMANDS);
  const follow = (reference: XmlAttribute | undefined): readonly Alternative[] =>
    all(
      (reference ? urisIn(reference) : []).map((uri) => {
        const policy = reference && resolvePolicy(uri, reference.owner.document, documents);
        if (policy && !open.has(policy)) return expand(policy);
        unresolved.add(uri);
        return NO_DEMANDS;
      }),
    );
  const compute = (element: XmlElement): readonly Alternative[] => {
    if (isPolicyName(element, "PolicyReference")) return follow(attributeOf(element, "URI"));
    if (isPolicyName(element, "ExactlyOne")) return bounded(element.children.flatMap(expand));
    if (isPolicyName(element, "Policy") || isPolicyName(element, "All")) return all(element.children.map(expand));
    const present = all(element.children.filter(isExpression).map(expand)).map((nested) => [
      { element, nested, options: Number(isOptional(element)) + optionsIn(nested) },
    ]);
    return bounded(isOptional(element) ? [[], ...present] : present);
  };
  const expand = (element: XmlElement): readonly Alternative[] => {
    if (open.size >= DEEPEST) {
      truncated = true;
      return NO_DEMANDS;
    }
    open.add(element);
    const alternatives = done.get(element) ?? compute(element);
    open.delete(element);
    done.set(element, alternatives);
    return alternatives;
  };

  const alternatives = all(
    subjects.flatMap((subject) => [
      follow(subject.attributes.find((attribute) => isPolicyName(attribute, "PolicyURIs"))),
      ...extensionsOf(subject).filter(isExpression).map(expand),
    ]),
  );
  return { alternatives, unresolved: [...unresolved], truncated };
}

const extensions = new WeakMap<readonly XmlElement[], readonly XmlElement[]>();

/** A WSDL element's children of other namespaces. Each of a binding's thousands of operations asks for the binding's. */
export function extensionsOf({ namespace, children }: XmlElement): readonly XmlElement[] {
  let found = extensions.get(children);
  if (!found) extensions.set(children, (found = children.filter((child) => child.namespace !== namespace)));
  return found;
}

/** Stops one past the limit, having kept the merges with the fewest optional assertions. */
function product(left: readonly Alternative[], right: readonly Alternative[]): Alternative[] {
  const others = right.map((other) => ({ other, options: optionsIn(other) }));
  return left
    .flatMap((one) => {
      const own = optionsIn(one);
      return others.map(({ other, options }) => ({ one, other, options: own + options }));
    })
    .sort((a, b) => a.options - b.options)
    .slice(0, MOST_ALTERNATIVES + 1)
    .map(({ one, other }) => [...new Set([...one, ...other])]);
}

function optionsIn(alternative: Alternative): number {
  return alternative.reduce((sum, { options }) => sum + options, 0);
}

function isExpression(element: XmlElement): boolean {
  return isPolicyName(element, "Policy") || isPolicyName(element, "PolicyReference");
}

function isOptional({ attributes }: XmlElement): boolean {
  return attributes.some(
    (attribute) => isPolicyName(attribute, "Optional") && /^\s*(true|1)\s*$/.test(attribute.value),
  );
}
