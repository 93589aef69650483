import type { Problem } from "../../base/problem";
import type { Declaration, Reference } from "../../symbols/model";
import { resolve } from "../../symbols/table";
import { attributesOf } from "../attributes";
import { circleTest } from "../circles";
import { groupOf, groupsUsedBy, termOf } from "../content";
import { xsd11 } from "../lazy-11";
import type {
  AttributeDeclaration,
  AttributeGroup,
  ComplexType,
  GroupDefinition,
  Particle,
  Term,
  TypeUse,
} from "../model";
import { isSuperseded } from "../overrides";
import { xsdProblem } from "../rules";
import { checkAttributeUses } from "./attributes";
import { checkComplexType } from "./complex-types";
import { checkGroupContent } from "./content-models";
import { checkAttribute, checkElement } from "./declarations";
import { spanOfNode, spanOfUse } from "./places";
import { checkRedefinition } from "./redefinitions";
import { checkSimpleType } from "./simple-types";

type Component = Term | TypeUse | AttributeDeclaration | AttributeGroup | GroupDefinition | Reference;

/** Checks every component that is written inside a declaration, at any depth. */
export function checkComponents({ definitions, node, module: { symbols } }: Declaration, problems: Problem[]): void {
  const pending: (Component | undefined)[] = [];
  for (const definition of definitions) {
    const { component, nameAttribute } = definition;
    if (isSuperseded(nameAttribute.owner, symbols)) continue;
    switch (component.kind) {
      case "simpleType":
      case "complexType":
      case "group":
      case "attributeGroup":
        if (node.localName === "redefine") checkRedefinition(definition, component, problems);
        pending.push(component);
        break;
      case "element":
      case "attribute":
        pending.push(component);
    }
  }
  while (pending.length > 0) {
    const component = pending.pop();
    if (!component) continue;
    checkComponent(component, problems, pending);
    if (symbols.xsd === "1.0") continue;
    if (component.kind === "element" || component.kind === "complexType" || component.kind === "simpleType")
      xsd11().checkComponent(component, problems);
  }
}

/** Adds the components that are written inside it to `inner`. */
function checkComponent(component: Component, problems: Problem[], inner: (Component | undefined)[]): void {
  switch (component.kind) {
    case "element":
      checkElement(component, problems);
      if (component.type?.kind !== "reference") inner.push(component.type);
      if (component.alternatives) for (const { type } of component.alternatives) inner.push(type);
      return;
    case "attribute":
      checkAttribute(component, problems);
      return void inner.push(component.type);
    case "simpleType":
      checkSimpleType(component, problems);
      for (const use of component.from) inner.push(use);
      return;
    case "complexType":
      checkComplexType(component, problems);
      if (component.particle) checkAllReference(component.particle, component, problems);
      for (const { declaration } of component.attributes) inner.push(declaration);
      return void inner.push(component.simpleType, component.particle?.term);
    case "attributeGroup":
      checkAttributeUses(component, undefined, problems);
      if (component.schema.xsd === "1.0" && !attributesOf(component).complete && attributeGroupHoldsItself(component)) {
        problems.push(circular(component));
      }
      for (const { declaration } of component.attributes) inner.push(declaration);
      return;
    case "group":
      if (!groupOf(component) && groupHoldsItself(component)) problems.push(circular(component));
      checkGroupContent(component, problems);
      return void inner.push(component.group);
    case "sequence":
    case "choice":
    case "all":
      for (let index = 0; index < component.particles.length; index++) {
        const particle = component.particles[index] as Particle;
        if (particle.term.kind !== "reference") inner.push(particle.term);
        else if (component.kind !== "all") checkAllReference(particle, undefined, problems);
        else if (particle.term.to === "group") checkGroupInAll(particle, particle.term, problems);
      }
  }
}

const groupHoldsItself = circleTest(groupsUsedBy);
const attributeGroupHoldsItself = circleTest<AttributeGroup>((group) => group.attributeGroups.map(resolve));

function circular({ name, node }: GroupDefinition | AttributeGroup): Problem {
  const message = `The group "${name.localName}" contains itself. Remove the reference that closes the circle.`;
  return xsdProblem("circular-definition", spanOfNode(node), message);
}

/** XSD 1.0 §3.8.6, cos-all-limited, for a named all-group. `whole` is the type whose content it is. */
function checkAllReference(particle: Particle, whole: ComplexType | undefined, problems: Problem[]): void {
  const { term, max } = particle;
  if (term.kind !== "reference" || term.to !== "group" || (whole && max <= 1) || termOf(particle)?.kind !== "all")
    return;
  const message = `"${term.written}" is an all-group, which must be a type's whole content and occur at most once. Make it a sequence or a choice.`;
  problems.push(xsdProblem("all-group", spanOfUse(term), message));
}

/** XSD 1.1 §3.8.6.2. Under 1.0 the structure check refuses the reference itself. */
function checkGroupInAll(particle: Particle, reference: Reference, problems: Problem[]): void {
  const kind = reference.declaration.module.symbols.xsd === "1.1" && termOf(particle)?.kind;
  if (!kind || (kind === "all" && particle.min === 1 && particle.max === 1)) return;
  const advice =
    kind === "all"
      ? "Remove minOccurs and maxOccurs."
      : `Make "${reference.written}" an all-group, or list its elements here.`;
  const message = `A group inside an all-group must be an all-group too, and occur exactly once. ${advice}`;
  problems.push(xsdProblem("all-group", spanOfUse(reference), message));
}
