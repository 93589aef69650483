import { NONE, trimmed } from "../base/lists";
import type { Reference } from "../symbols/model";
import { type DeclarationReader, localNameOf } from "../symbols/reader";
import type { QName } from "../xml/names";
import { NS } from "../xml/namespaces";
import { attributeOf, type XmlElement } from "../xml/tree";
import { tokensOf } from "../xml/white-space";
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
import { FACETS, flagOf, isNillable, isOfDraft, isSchemaContent, methodsOf, occursOf, tokenOf } from "./syntax";

/** Turns the elements of one declaration into components. */
export class ComponentReader {
  private readonly schema: Schema;
  /** Model groups whose particles are yet to be read. Putting them off keeps deep nesting off the stack. */
  private readonly unread: { node: XmlElement; term: { particles: readonly Particle[] } }[] = [];

  constructor(private readonly names: DeclarationReader<Schema>) {
    this.schema = names.module;
  }

  defineGlobal(node: XmlElement, replaces: boolean): void {
    const { names, schema } = this;
    const name = names.globalName(node);
    // A copy of the schema for schemas describes the built-in types, but cannot define them.
    if (name.namespace === NS.xs && node.localName.endsWith("Type") && BUILT_IN_TYPES.has(name.localName)) return;
    switch (node.localName) {
      case "element": {
        const element = this.element(node, true);
        names.define("element", node, element, { replaces, parent: element.substitutionGroup });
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
        const compositor = childAmong(node, ["sequence", "choice", "all"]);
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
      const particles = group.node.children.map((child) => (isSchemaContent(child) ? this.particle(child) : undefined));
      group.term.particles = particles.includes(undefined)
        ? particles.filter((particle) => particle !== undefined)
        : (particles as Particle[]);
    }
  }

  private element(node: XmlElement, global: boolean): ElementDeclaration {
    const { schema } = this;
    if (!global && isPlainElement(node))
      return new PlainElement(node, schema, this.names.reference("type", node, "type"));
    return {
      kind: "element",
      node,
      schema,
      name: this.nameOf(node, global, schema.qualifiedElements),
      global,
      type: this.typeUse(node, "type"),
      substitutionGroup: global ? this.head(node) : undefined,
      nillable: isNillable(node),
      abstract: global && flagOf(node, "abstract"),
      block: methodsOf(node, "block") ?? schema.blockDefault,
      final: global ? (methodsOf(node, "final") ?? schema.finalDefault) : NONE,
      value: valueConstraintOf(node),
      constraints: node.children.some(isIdentityConstraint)
        ? node.children.filter(isIdentityConstraint).map((child) => this.identityConstraint(child))
        : NONE,
    };
  }

  /** XSD 1.1 allows several heads. Only the first is followed. */
  private head(node: XmlElement): Reference<"element"> | undefined {
    const { names } = this;
    return (
      attributeOf(node, "substitutionGroup") &&
      (names.referenceList("element", node, "substitutionGroup")[0] ??
        names.reference("element", node, "substitutionGroup"))
    );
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
    const form = tokenOf(node, "form");
    const qualified = global || (form === undefined ? qualifiedByDefault : form === "qualified");
    return { namespace: qualified ? this.schema.targetNamespace : "", localName: localNameOf(node) };
  }

  /** The type that an attribute names, or else the anonymous one inside. */
  private typeUse(node: XmlElement, attributeName: string): TypeUse | undefined {
    const reference = this.names.reference("type", node, attributeName);
    const inner = childAmong(node, ["complexType", "simpleType"]);
    if (reference || !inner) return reference;
    return inner.localName === "complexType" ? this.complexType(inner, undefined) : this.simpleType(inner, undefined);
  }

  private simpleType(node: XmlElement, name: QName | undefined): SimpleType {
    const { schema } = this;
    const inner = childAmong(node, ["restriction", "list", "union"]);
    const method = (inner?.localName ?? "restriction") as SimpleType["method"];
    // The draft of 1999 has the base and the facets on the type itself.
    const derivationNode = inner ?? (isOfDraft(node) ? node : undefined);
    const from: TypeUse[] = [];
    if (derivationNode && method === "union") {
      from.push(...this.names.referenceList("type", derivationNode, "memberTypes"));
      for (const member of childrenCalled(derivationNode, "simpleType")) from.push(this.simpleType(member, undefined));
    } else if (derivationNode) {
      const source = this.typeUse(derivationNode, method === "list" ? "itemType" : "base");
      if (source) from.push(source);
    }
    const final = name ? (methodsOf(node, "final") ?? schema.finalDefault) : NONE;
    const facets = derivationNode && method === "restriction" ? derivationNode.children.filter(isFacet) : NONE;
    return { kind: "simpleType", node, schema, name, final, method, derivationNode, from: trimmed(from), facets };
  }

  private complexType(node: XmlElement, name: QName | undefined): ComplexType {
    const { schema } = this;
    const content = childAmong(node, ["complexContent", "simpleContent"]);
    const derivationNode = content && childAmong(content, ["extension", "restriction"]);
    const simpleContent = content?.localName === "simpleContent";
    const body = derivationNode ?? node;
    const particle = simpleContent ? undefined : childAmong(body, ["sequence", "choice", "all", "group"]);
    const simpleType = simpleContent ? childAmong(body, ["simpleType"]) : undefined;
    const { attributes, attributeGroups, attributeWildcard } = this.attributes(body);
    return {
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
      facets: simpleContent ? body.children.filter(isFacet) : NONE,
      attributes,
      attributeGroups,
      attributeWildcard,
    };
  }

  /** The draft of 1999 lets a type list its elements with no compositor around them. */
  private bareElements(node: XmlElement): Particle | undefined {
    if (!childAmong(node, ["element"]) || !isOfDraft(node)) return undefined;
    return { node, min: 1, max: 1, term: this.modelGroup(node, "sequence") };
  }

  private attributes(owner: XmlElement): AttributeOwner {
    const attributes: WrittenAttribute[] = [];
    const attributeGroups: Reference<"attributeGroup">[] = [];
    let attributeWildcard: Wildcard | undefined;
    for (const node of owner.children) {
      if (!isSchemaContent(node)) continue;
      if (node.localName === "attribute") attributes.push(this.writtenAttribute(node));
      if (node.localName === "anyAttribute") attributeWildcard ??= this.wildcard(node);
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
        return this.wildcard(node);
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

  private wildcard(node: XmlElement): Wildcard {
    const { targetNamespace } = this.schema;
    const written = tokenOf(node, "namespace") ?? "##any";
    const contents = tokenOf(node, "processContents");
    const process = contents === "lax" || contents === "skip" ? contents : "strict";
    const except = written === "##any" || written === "##other";
    const tokens = written === "##any" ? [] : except ? ["##targetNamespace", "##local"] : tokensOf(written);
    const namespaces = tokens.map((token) =>
      token === "##local" ? "" : token === "##targetNamespace" ? targetNamespace : token,
    );
    return { kind: "wildcard", node, namespaces: [...new Set(namespaces)], except, process };
  }

  private identityConstraint(node: XmlElement): IdentityConstraint {
    const selector = childAmong(node, ["selector"]);
    const constraint: IdentityConstraint = {
      kind: node.localName as IdentityConstraint["kind"],
      node,
      schema: this.schema,
      name: this.names.globalName(node),
      selector: selector && attributeOf(selector, "xpath"),
      fields: childrenCalled(node, "field").flatMap((field) => attributeOf(field, "xpath") ?? []),
      refer: node.localName === "keyref" ? this.names.reference("identityConstraint", node, "refer") : undefined,
    };
    this.names.define("identityConstraint", node, constraint);
    return constraint;
  }
}

function childAmong({ children }: XmlElement, localNames: readonly string[]): XmlElement | undefined {
  for (let index = 0; index < children.length; index++) {
    const child = children[index] as XmlElement;
    if (localNames.includes(child.localName) && isSchemaContent(child)) return child;
  }
  return undefined;
}

function childrenCalled(node: XmlElement, localName: string): XmlElement[] {
  return node.children.filter((child) => child.localName === localName && isSchemaContent(child));
}

function isFacet(node: XmlElement): boolean {
  return FACETS.includes(node.localName) && isSchemaContent(node);
}

function isIdentityConstraint(node: XmlElement): boolean {
  const { localName } = node;
  return (localName === "key" || localName === "keyref" || localName === "unique") && isSchemaContent(node);
}

function valueConstraintOf(node: XmlElement): ValueConstraint | undefined {
  const attribute = attributeOf(node, "fixed") ?? attributeOf(node, "default");
  return attribute && { kind: attribute.localName as ValueConstraint["kind"], attribute };
}
