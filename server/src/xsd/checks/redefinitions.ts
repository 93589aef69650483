import type { Problem } from "../../base/problem";
import type { Definition, Reference } from "../../symbols/model";
import { valueSpan } from "../../xml/spans";
import { attributesOf } from "../attributes";
import { particleOf } from "../content";
import { xsd11 } from "../lazy-11";
import type { AttributeGroup, ComplexType, GroupDefinition, SimpleType } from "../model";
import { xsdProblem } from "../rules";
import { occursOf } from "../syntax";
import { checkAttributeRestriction } from "./attributes";
import { checkParticleRestriction } from "./particle-restriction";
import { isInside, spanOfUse } from "./places";

type Redefinable = SimpleType | ComplexType | GroupDefinition | AttributeGroup;

/** XSD 1.0 §4.2.2, src-redefine, clauses 5 to 7. */
export function checkRedefinition(definition: Definition, component: Redefinable, problems: Problem[]): void {
  const { kind, name, nameAttribute, declaration } = definition;
  const span = valueSpan(nameAttribute);
  const report = (message: string, at?: Reference): void =>
    void problems.push(xsdProblem("invalid-redefine", at ? spanOfUse(at) : span, message));
  if (component.kind === "simpleType" || component.kind === "complexType") {
    const base = component.kind === "complexType" ? component.base : component.from[0];
    if (base?.kind === "reference" && base.toOriginal) return;
    return report(`A redefined type must restrict or extend the original. Give it "${name.localName}" as its base.`);
  }
  const [self, again] = declaration.references.filter(
    ({ toOriginal, attribute }) => toOriginal && isInside(attribute.owner, component.node),
  );
  if (again) return report("A redefined group can refer to the original only once. Remove this reference.", again);
  if (self) {
    const { owner } = self.attribute;
    if (occursOf(owner, "minOccurs") === 1 && occursOf(owner, "maxOccurs") === 1) return;
    return report("The original group must occur exactly once. Remove minOccurs and maxOccurs.", self);
  }
  const all = declaration.module.symbols.definitionsOf(kind, name);
  const original = all[all.indexOf(definition) + 1]?.component;
  if (component.kind === "group" && original?.kind === "group") {
    const [own, base] = [component, original].map(particleOf);
    if (component.schema.xsd === "1.1") xsd11().checkRestriction(component, original, span, problems);
    else if (own && base) checkParticleRestriction(own, base, component.node, span, problems);
  } else if (component.kind === "attributeGroup" && original?.kind === "attributeGroup") {
    checkAttributeRestriction(component, attributesOf(original), problems);
  } else if (declaration.module.links.some(({ node, target }) => node === declaration.node && target)) {
    report(
      `The redefined schema has no group "${name.localName}". Correct the name, or define it outside the redefine.`,
    );
  }
}
