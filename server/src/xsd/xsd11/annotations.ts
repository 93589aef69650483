// Gives the nodes that an assertion sees the types, and the default values, that validation has found for them.

import { nameKey } from "../../xml/names";
import { prefixOf } from "../../xml/scopes";
import { attributeOf, type XmlAttribute } from "../../xml/tree";
import { type Datatype, inVersion } from "../datatypes/datatype";
import { atomsOf, tryValue } from "../datatypes/values";
import { attributeDeclarationOf } from "../governing";
import type { AttributeDeclaration } from "../model";
import { type Atomic, atomicOf } from "../typed-xpath/atomics";
import { fail, Undecided } from "../typed-xpath/errors";
import { type Annotation, Node } from "../typed-xpath/nodes";
import { datatypeOfAttribute, type Plan } from "../validation/plan";
import type { Run } from "../validation/run";

export class Annotations {
  private readonly ofAttributes = new Map<AttributeDeclaration, Annotation>();

  constructor(private readonly run: Run) {}

  ofElement(plan: Plan): Annotation {
    const { content } = plan;
    const attributesOf = (node: Node): Node[] => this.attributesOf(node, plan);
    if (!content || content.kind === "simple") return { ...this.ofValue(content?.datatype), attributesOf };
    if (content.kind === "elements" && content.mixed) return { type: "anyType", attributesOf };
    const read = ({ element }: Node): Atomic[] =>
      content.kind === "empty" ? [] : fail(`<${element.name}> holds elements, and has no value of its own`);
    return { type: "anyType", isElementOnly: true, read, attributesOf };
  }

  private ofValue(declared: Datatype | undefined): Annotation {
    const datatype = declared && inVersion(declared, "1.1");
    const { skipValue } = this.run.options;
    const read = (node: Node): Atomic[] => {
      const text = node.text ?? node.element.text;
      const source = node.kind === "attribute" && "owner" in node.name ? (node.name as XmlAttribute) : node.element;
      const value = datatype && !skipValue?.(source, text, datatype) && tryValue(datatype, text, node.scope);
      if (!value) throw new Undecided();
      return value.kind === "atom" ? [atomicOf(value)] : atomsOf(value).map(atomicOf);
    };
    return { type: datatype?.builtin ?? "anySimpleType", read };
  }

  private ofAttribute(declaration: AttributeDeclaration): Annotation {
    let annotation = this.ofAttributes.get(declaration);
    if (!annotation) this.ofAttributes.set(declaration, (annotation = this.ofValue(datatypeOfAttribute(declaration))));
    return annotation;
  }

  private attributesOf(node: Node, { attributes: { uses, wildcard }, type }: Plan): Node[] {
    const { element } = node;
    const nodes = element.attributes.map((attribute, index) => {
      const declaration =
        uses.get(nameKey(attribute))?.declaration ??
        (wildcard?.process === "skip" ? undefined : attributeDeclarationOf(attribute, type, this.run.symbols));
      return Node.attribute(node, attribute, index, attribute.value, declaration && this.ofAttribute(declaration));
    });
    for (const { name, value, declaration } of uses.values()) {
      if (!value || attributeOf(element, name.localName, name.namespace)) continue;
      const prefix = name.namespace === "" ? "" : (prefixOf(element.scope, name.namespace) ?? "ns");
      const { value: text, owner } = value.attribute;
      nodes.push(
        Node.attribute(node, { ...name, prefix }, nodes.length, text, this.ofAttribute(declaration), owner.scope),
      );
    }
    return nodes;
  }
}
