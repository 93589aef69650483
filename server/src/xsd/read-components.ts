import { NONE, trimmed } from "../base/lists";
import type { Reference } from "../symbols/model";
import { type DeclarationReader, localNameOf } from "../symbols/reader";
import type { QName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { attributeOf, type XmlElement } from "../xml/tree";
import { BUILT_IN_TYPES } from "./built-in-types";
import type {
  AttributeDeclaration,
  AttributeOwner,
  ComplexType,
  ElementDeclaration,
  IdentityConstraint,
  ModelGroup,
  Particle,
  Schema,
  SimpleType,
  TypeUse,
  ValueConstraint,
  Wildcard,
  WrittenAttribute,
} from "./model";
import { isPlainElement, PlainElement } from "./plain-element";
import { readWildcard } from "./read-wildcard";
import {
  FACETS,
  FACETS_1_1,
  flagOf,
  isNillable,
  isOfDraft,
  isSchemaContent,
  methodsOf,
  occursOf,
  tokenOf,
} from "./syntax";
import { suspect11 } from "./version";

/** Turns the elements of one declaration into components. */
export class ComponentReader {
  /** Model groups whose particles are yet to be read. Putting them off keeps deep nesting off the stack. */
  private readonly unread: { node: XmlElement; term: { particles: readonly Particle[] } }[] = [];

  constructor(
    private readonly names: DeclarationReader<Schema>,
    /** The one whose defaults apply: for a child of `xs:override`, the overridden one. */
    private readonly schema: Schema,
    /** The component is overridden, so the constraints inside it do not exist. */
    private readonly isSuperseded: boolean,
  ) {}

  defineGlobal(node: XmlElement, replaces: boolean): void {
    const { names, schema } = this;
    const name = names.globalName(node);
    // A copy of the schema for schemas describes the built-in types, but cannot define them.
    if (name.namespace === NS.xs && node.localName.endsWith("Type") && BUILT_IN_TYPES.has(name.localName)) return;
    switch (node.localName) {
      case "element": {
        const element = this.element(node, true);
        const { substitutionGroup: parent, otherHeads: otherParents } = element;
        names.define("element", node, element, { replaces, parent, otherParents });
        break;
      }
      case "complexType": {
        const type = this.complexType(node, name);
        names.define("type", node, type, { replaces, parent: type.base?.toOriginal ? undefined : type.base });
        break;
      }
      case "simpleType": {
        const type = this.simpleType(node, name);
        const base = type.method === "restriction" ? type.from[0] : undefined;
        const parent = base?.kind === "reference" && !base.toOriginal ? base : undefined;
        names.define("type", node, type, { replaces, parent });
        break;
      }
      case "attribute":
        names.define("attribute", node, this.attribute(node, true), { replaces });
        break;
      case "attributeGroup":
        names.define(
          "attributeGroup",
          node,
          { kind: "attributeGroup", node, schema, name, ...this.attributes(node) },
          { replaces },
        );
        break;
      case "group": {
        const compositor = this.childAmong(node, ["sequence", "choice", "all"]);
        names.define(
          "group",
          node,
          { kind: "group", node, schema, name, group: compositor && this.modelGroup(compositor) },
          { replaces },
        );
        break;
      }
      case "notation":
        names.define("notation", node, { kind: "notation", node, schema, name }, { replaces });
    }
    for (let group = this.unread.pop(); group; group = this.unread.pop()) {
      const particles = group.node.children.map((child) =>
        isSchemaContent(child, schema.xsd) ? this.particle(child) : undefined,
      );
      group.term.particles = particles.includes(undefined)
        ? particles.filter((particle) => particle !== undefined)
        : (particles as Particle[]);
    }
  }

  private element(node: XmlElement, global: boolean): ElementDeclaration {
    const { schema } = this;
    if (!global && isPlainElement(node))
      return new PlainElement(node, schema, this.names.reference("type", node, "type"));
    const heads = global ? this.heads(node) : NONE;
    const constraints = this.childrenAmong(node, CONSTRAINTS);
    const isReference = (child: XmlElement): boolean => schema.xsd === "1.1" && !!attributeOf(child, "ref");
    const element: ElementDeclaration = {
      kind: "element",
      node,
      schema,
      name: this.nameOf(node, global, schema.qualifiedElements),
      global,
      type: this.typeUse(node, "type"),
      substitutionGroup: heads[0],
      nillable: isNillable(node),
      abstract: global && flagOf(node, "abstract"),
      block: methodsOf(node, "block") ?? schema.blockDefault,
      final: global ? (methodsOf(node, "final") ?? schema.finalDefault) : NONE,
      value: valueConstraintOf(node),
      constraints:
        constraints === NONE
          ? NONE
          : constraints.filter((child) => !isReference(child)).map((child) => this.identityConstraint(child)),
    };
    if (heads.length > 1 || constraints.some((child) => attributeOf(child, "ref"))) suspect11(schema.symbols);
    if (schema.xsd === "1.0") return element;
    const alternatives = this.childrenAmong(node, ["alternative"]).map((child) => ({
      node: child,
      test: attributeOf(child, "test"),
      type: this.typeUse(child, "type"),
    }));
    const references = constraints.flatMap((child) => this.names.reference("identityConstraint", child, "ref") ?? []);
    return {
      ...element,
      otherHeads: heads.slice(1),
      alternatives: alternatives.length > 0 ? alternatives : undefined,
      constraintReferences: references.length > 0 ? references : undefined,
    };
  }

  private heads(node: XmlElement): readonly Reference<"element">[] {
    const { names, schema } = this;
    if (!attributeOf(node, "substitutionGroup")) return NONE;
    const heads = names.referenceList("element", node, "substitutionGroup");
    // Only XSD 1.1 allows an empty list.
    const empty = heads.length === 0 && schema.xsd === "1.0" && names.reference("element", node, "substitutionGroup");
    return empty ? [empty] : heads;
  }

  private attribute(node: XmlElement, global: boolean): AttributeDeclaration {
    const { schema } = this;
    const name = this.nameOf(node, global, schema.qualifiedAttributes);
    return {
      kind: "attribute",
      node,
      schema,
      name,
      global,
      type: this.typeUse(node, "type"),
      value: valueConstraintOf(node),
    };
  }

  private nameOf(node: XmlElement, global: boolean, qualifiedByDefault: boolean): QName {
    const namespace = tokenOf(node, "targetNamespace");
    if (namespace !== undefined) suspect11(this.schema.symbols);
    if (namespace !== undefined && !global && this.schema.xsd === "1.1")
      return { namespace, localName: localNameOf(node) };
    const form = tokenOf(node, "form");
    const qualified = global || (form === undefined ? qualifiedByDefault : form === "qualified");
    return { namespace: qualified ? this.schema.targetNamespace : "", localName: localNameOf(node) };
  }

  /** The type that an attribute names, or else the anonymous one inside. */
  private typeUse(node: XmlElement, attributeName: string): TypeUse | undefined {
    const reference = this.names.reference("type", node, attributeName);
    const inner = this.childAmong(node, ["complexType", "simpleType"]);
    if (reference || !inner) return reference;
    return inner.localName === "complexType" ? this.complexType(inner, undefined) : this.simpleType(inner, undefined);
  }

  private simpleType(node: XmlElement, name: QName | undefined): SimpleType {
    const { schema } = this;
    const inner = this.childAmong(node, ["restriction", "list", "union"]);
    const method = (inner?.localName ?? "restriction") as SimpleType["method"];
    // The draft of 1999 has the base and the facets on the type itself.
    const derivationNode = inner ?? (isOfDraft(node) ? node : undefined);
    const from: TypeUse[] = [];
    if (derivationNode && method === "union") {
      from.push(...this.names.referenceList("type", derivationNode, "memberTypes"));
      for (const member of this.childrenAmong(derivationNode, ["simpleType"]))
        from.push(this.simpleType(member, undefined));
    } else if (derivationNode) {
      const source = this.typeUse(derivationNode, method === "list" ? "itemType" : "base");
      if (source) from.push(source);
    }
    const final = name ? (methodsOf(node, "final") ?? schema.finalDefault) : NONE;
    const facets = derivationNode && method === "restriction" ? this.facets(derivationNode) : NONE;
    return { kind: "simpleType", node, schema, name, final, method, derivationNode, from: trimmed(from), facets };
  }

  private complexType(node: XmlElement, name: QName | undefined): ComplexType {
    const { schema } = this;
    const content = this.childAmong(node, ["complexContent", "simpleContent"]);
    const derivationNode = content && this.childAmong(content, ["extension", "restriction"]);
    const simpleContent = content?.localName === "simpleContent";
    const body = derivationNode ?? node;
    const particle = simpleContent ? undefined : this.childAmong(body, ["sequence", "choice", "all", "group"]);
    const simpleType = simpleContent ? this.childAmong(body, ["simpleType"]) : undefined;
    const { attributes, attributeGroups, attributeWildcard } = this.attributes(body);
    const type: ComplexType = {
      kind: "complexType",
      node,
      schema,
      name,
      abstract: flagOf(node, "abstract"),
      mixed: flagOf(content && attributeOf(content, "mixed") ? content : node, "mixed"),
      block: methodsOf(node, "block") ?? schema.blockDefault,
      final: methodsOf(node, "final") ?? schema.finalDefault,
      simpleContent,
      method: derivationNode?.localName === "extension" ? "extension" : "restriction",
      derivationNode,
      base: derivationNode && this.names.reference("type", derivationNode, "base"),
      particle: particle ? this.particle(particle) : this.bareElements(body),
      simpleType: simpleType && this.simpleType(simpleType, undefined),
      facets: simpleContent ? this.facets(body) : NONE,
      attributes,
      attributeGroups,
      attributeWildcard,
    };
    if (schema.xsd === "1.0") return type;
    const takesDefaults = !attributeOf(node, "defaultAttributesApply") || flagOf(node, "defaultAttributesApply");
    const defaults = takesDefaults && this.names.reference("attributeGroup", schema.node, "defaultAttributes");
    return {
      ...type,
      attributeGroups: defaults ? [...attributeGroups, defaults] : attributeGroups,
      assertions: this.childrenAmong(body, ["assert"]),
      openContent: this.childAmong(body, ["openContent"]),
    };
  }

  /** The draft of 1999 lets a type list its elements with no compositor around them. */
  private bareElements(node: XmlElement): Particle | undefined {
    if (!this.childAmong(node, ["element"]) || !isOfDraft(node)) return undefined;
    return { node, min: 1, max: 1, term: this.modelGroup(node, "sequence") };
  }

  private attributes(owner: XmlElement): AttributeOwner {
    const attributes: WrittenAttribute[] = [];
    const attributeGroups: Reference<"attributeGroup">[] = [];
    let attributeWildcard: Wildcard | undefined;
    for (const node of owner.children) {
      if (!isSchemaContent(node, this.schema.xsd)) continue;
      if (node.localName === "attribute") attributes.push(this.writtenAttribute(node));
      if (node.localName === "anyAttribute") attributeWildcard ??= readWildcard(node, this.schema);
      const group = node.localName === "attributeGroup" && this.names.reference("attributeGroup", node, "ref");
      if (group) attributeGroups.push(group);
    }
    return { attributes: trimmed(attributes), attributeGroups: trimmed(attributeGroups), attributeWildcard };
  }

  private writtenAttribute(node: XmlElement): WrittenAttribute {
    const use = tokenOf(node, "use");
    const arrayType = attributeOf(node, "arrayType", NS.wsdl);
    const [item = "", ranks = ""] = arrayType?.value.trim().split(/\s*(\[.*)/) ?? [];
    return {
      node,
      use: use === "required" || use === "prohibited" ? use : "optional",
      declaration: this.names.reference("attribute", node, "ref") ?? this.attribute(node, false),
      value: valueConstraintOf(node),
      arrayType: arrayType && { item: this.names.referenceIn("type", arrayType, item), ranks },
    };
  }

  private particle(node: XmlElement): Particle | undefined {
    const term = this.term(node);
    return term && { node, min: occursOf(node, "minOccurs"), max: occursOf(node, "maxOccurs"), term };
  }

  private term(node: XmlElement): Particle["term"] | undefined {
    switch (node.localName) {
      case "element":
        return this.names.reference("element", node, "ref") ?? this.element(node, false);
      case "group":
        return this.names.reference("group", node, "ref");
      case "any":
        return readWildcard(node, this.schema);
      case "sequence":
      case "choice":
      case "all":
        return this.modelGroup(node);
      default:
        return undefined;
    }
  }

  private modelGroup(node: XmlElement, kind = node.localName as ModelGroup["kind"]): ModelGroup {
    const term = { kind, particles: NONE };
    this.unread.push({ node, term });
    return term;
  }

  private identityConstraint(node: XmlElement): IdentityConstraint {
    const selector = this.childAmong(node, ["selector"]);
    const constraint: IdentityConstraint = {
      kind: node.localName as IdentityConstraint["kind"],
      node,
      schema: this.schema,
      name: this.names.globalName(node),
      selector: selector && attributeOf(selector, "xpath"),
      fields: this.childrenAmong(node, ["field"]).flatMap((field) => attributeOf(field, "xpath") ?? []),
      refer: node.localName === "keyref" ? this.names.reference("identityConstraint", node, "refer") : undefined,
    };
    if (!this.isSuperseded) this.names.define("identityConstraint", node, constraint);
    return constraint;
  }

  private facets(node: XmlElement): readonly XmlElement[] {
    return this.childrenAmong(node, this.schema.xsd === "1.1" ? FACETS_1_1 : FACETS);
  }

  private childAmong({ children }: XmlElement, localNames: readonly string[]): XmlElement | undefined {
    for (let index = 0; index < children.length; index++) {
      const child = children[index] as XmlElement;
      if (localNames.includes(child.localName) && isSchemaContent(child, this.schema.xsd)) return child;
    }
    return undefined;
  }

  private childrenAmong(node: XmlElement, localNames: readonly string[]): readonly XmlElement[] {
    if (!this.childAmong(node, localNames)) return NONE;
    return node.children.filter(
      (child) => localNames.includes(child.localName) && isSchemaContent(child, this.schema.xsd),
    );
  }
}

const CONSTRAINTS = ["key", "keyref", "unique"];

function valueConstraintOf(node: XmlElement): ValueConstraint | undefined {
  const attribute = attributeOf(node, "fixed") ?? attributeOf(node, "default");
  return attribute && { kind: attribute.localName as ValueConstraint["kind"], attribute };
}
