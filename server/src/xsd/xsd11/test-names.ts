// Which declarations the names in a test stand for. Checks, completion, navigation and rename all go by this.

import type { QName } from "../../xml/names";
import { valuePartSpan } from "../../xml/spans";
import type { XmlElement } from "../../xml/tree";
import { attributesOf, isInheritable } from "../attributes";
import { contentOf } from "../content";
import { contentModelOf } from "../content-model/model";
import { leavesOf } from "../content-model/tree";
import { subtypesOf, typeOf, typeUsed } from "../derivation";
import type { Mention } from "../lazy-11";
import type { AttributeDeclaration, ComplexType, ElementDeclaration, SimpleType, TypeDefinition } from "../model";
import { parseXPath } from "../typed-xpath/parse";
import { type Expression, partsOf, type Step } from "../typed-xpath/syntax";
import { Malformed } from "../typed-xpath/tokens";
import { staticContextOf, testOf } from "./tests";

export type TestOwner = ComplexType | SimpleType | ElementDeclaration;
export type Named = ElementDeclaration | AttributeDeclaration;

/** What a step with a name can reach, whatever that name is. */
export interface Reach {
  readonly step: Step;
  readonly candidates: readonly Named[];
  /** There may be more: a wildcard is in the way, or something that cannot be followed. */
  readonly isOpen: boolean;
}

/** The types that the items of an expression may have, and those of their parents. Undefined where that is not known. */
type Place = { readonly types: readonly TypeDefinition[]; readonly above: Place; readonly isOpen: boolean } | undefined;

/** The elements that hold a component's own tests. */
export function hostsOf(owner: TestOwner): XmlElement[] {
  if (owner.kind === "element") return (owner.alternatives ?? []).map(({ node }) => node);
  const facets = owner.facets.filter(({ localName }) => localName === "assertion");
  return owner.kind === "complexType" ? [...facets, ...(owner.assertions ?? [])] : facets;
}

export function fits({ test }: Step, { namespace, localName }: QName): boolean {
  return (test.localName ?? localName) === localName && (test.namespace ?? namespace) === namespace;
}

export function mentionsIn(owner: TestOwner): Mention[] {
  return hostsOf(owner).flatMap((host) => {
    const test = testOf(host, owner.schema);
    return (test ? reachesIn(test.expression, owner, host) : []).flatMap(({ step, candidates }) => {
      const {
        name,
        test: { localName },
      } = step;
      if (!test || !name || localName === undefined) return [];
      const span = valuePartSpan(test.attribute, name.start, name.end);
      const written = test.attribute.value.slice(name.start, name.end);
      return { span, written, declarations: candidates.filter((candidate) => fits(step, candidate.name)) };
    });
  });
}

/** What can bring an unfinished expression nearer to its end. */
const ENDINGS = [")", "]", " then 0", " else 0", " satisfies 0", " return 0", ", 0"];

/** What a name could stand for, if it came next in an unfinished test. Undefined where no name can come next. */
export function reachAtEnd(start: string, owner: TestOwner, host: XmlElement): readonly Named[] | undefined {
  const context = staticContextOf(host, owner.schema);
  let source = `${start}_`;
  // Each ending that the parser reads past has closed something.
  const isRead = (text: string): boolean => {
    const result = parseXPath(text, context);
    return !(result instanceof Malformed) || result.isUnfinished;
  };
  if (!isRead(source)) return undefined;
  for (let round = 0; round < 30; round++) {
    const expression = parseXPath(source, context);
    if (!(expression instanceof Malformed))
      return reachesIn(expression, owner, host).find(({ step }) => step.name?.start === start.length)?.candidates ?? [];
    const ending = ENDINGS.find((one) => isRead(source + one));
    if (!ending) break;
    source += ending;
  }
  return [];
}

export function reachesIn(expression: Expression, owner: TestOwner, host: XmlElement): Reach[] {
  const reaches: Reach[] = [];
  const variables: Place[] = [];
  const visit = (part: Expression, here: Place): Place => {
    switch (part.kind) {
      case "context":
        return here;
      case "variable":
        return variables[part.slot];
      case "path":
        return visit(part.right, visit(part.left, here));
      case "step":
      case "filter": {
        const there = part.kind === "step" ? stepFrom(here, part, owner, reaches) : visit(part.operand, here);
        for (const predicate of part.predicates) visit(predicate, there);
        return there;
      }
      case "for":
      case "some":
      case "every":
        variables[part.slot] = visit(part.source, here);
        return visit(part.body, here);
      default: {
        const places = partsOf(part).map((inner) => visit(inner, here));
        const isJoin =
          part.kind === "sequence" || (part.kind === "binary" && /union|intersect|except/.test(part.operator.kind));
        if (!isJoin || places.includes(undefined)) return undefined;
        return {
          types: places.flatMap((place) => place?.types ?? []),
          above: undefined,
          isOpen: places.some((place) => place?.isOpen),
        };
      }
    }
  };
  const types = owner.kind === "element" ? typesOf(owner) : [owner, ...subtypesOf(owner)];
  visit(expression, host.localName === "assertion" ? undefined : { types, above: undefined, isOpen: false });
  return reaches;
}

/** With those that an alternative or `xsi:type` may put in its place. */
function typesOf(element: ElementDeclaration): TypeDefinition[] {
  const types = [typeOf(element), ...(element.alternatives ?? []).map(({ type }) => typeUsed(type))];
  return types.flatMap((type) => (type ? [type, ...subtypesOf(type)] : []));
}

function stepFrom(here: Place, step: Step, owner: TestOwner, reaches: Reach[]): Place {
  const { axis } = step;
  if (!here || axis === "self") return here;
  if (axis === "parent") return here.above;
  if (axis === "attribute") {
    const all = here.types.map(attributesOf);
    const candidates = all.flatMap(({ uses }) => [...uses.values()].map(({ declaration }) => declaration));
    const inherited = owner.kind === "element" ? inheritableIn(owner) : [];
    const isOpen =
      here.isOpen ||
      owner.kind === "element" ||
      all.some(({ wildcard, complete }) => wildcard !== undefined || !complete);
    if (step.name) reaches.push({ step, candidates: [...new Set([...candidates, ...inherited])], isOpen });
    return undefined;
  }
  const from = axis.endsWith("sibling")
    ? here.above
    : axis === "child" || axis.startsWith("descendant")
      ? here
      : undefined;
  // The test of an alternative sees no children.
  if (!from || owner.kind === "element") return undefined;
  const isDeep = axis.startsWith("descendant");
  const types = new Set(from.types);
  const candidates = new Set<ElementDeclaration>();
  let { isOpen } = from;
  for (const type of types) {
    const model = contentModelOf(type);
    isOpen ||= model
      ? !!model.open || leavesOf(model.root).some(({ term }) => term.kind === "wildcard")
      : !contentOf(type);
    for (const element of model?.elements ?? []) {
      candidates.add(element);
      if (isDeep) for (const inner of typesOf(element)) types.add(inner);
    }
  }
  if (step.name) reaches.push({ step, candidates: [...candidates], isOpen: isOpen || axis === "descendant-or-self" });
  const reached = [...candidates].filter(({ name }) => fits(step, name));
  if (axis === "descendant-or-self" && !step.name) return { types: [...types], above: undefined, isOpen };
  if (reached.length === 0) return undefined;
  isOpen = reached.some((element) => !typeOf(element)) || (isOpen && step.test.localName === undefined);
  return { types: [...new Set(reached.flatMap(typesOf))], above: isDeep ? undefined : from, isOpen };
}

/** The attributes that named types, and those of global elements, hand down. */
function inheritableIn({ schema: { symbols } }: ElementDeclaration): AttributeDeclaration[] {
  const types = [
    ...symbols.all("type").map(({ component }) => component),
    ...symbols.all("element").flatMap(({ component }) => typeOf(component) ?? []),
  ];
  return types.flatMap((type) =>
    [...attributesOf(type).uses.values()].filter(isInheritable).map(({ declaration }) => declaration),
  );
}
