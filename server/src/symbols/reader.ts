// Collects the names that a declaration defines and uses.

import { NONE, trimmed } from "../base/lists";
import { isQName, type QName } from "../xml/names";
import { DRAFT_TYPES, draftDeclarationOf } from "../xml/schema-drafts";
import { namespaceOf } from "../xml/scopes";
import { valuePartSpan } from "../xml/spans";
import { attributeOf, type XmlAttribute, type XmlElement } from "../xml/tree";
import { trimSpace } from "../xml/white-space";
import type { Declaration, Definition, Module, Occurrence, Reference, SymbolKind, Symbols } from "./model";

const WSDL_KINDS = new Set<SymbolKind>(["message", "portType", "binding"]);

/** Collects the definitions and references of one declaration while its components are read. */
export class DeclarationReader<Owner extends Module> {
  private readonly declaration: { -readonly [Key in keyof Declaration]: Declaration[Key] };
  /** The kind and local name of the component of an `xs:redefine` that is being read. */
  redefining: { kind: SymbolKind; localName: string } | undefined;
  private readonly definitions: Definition[] = [];
  private readonly references: Reference[] = [];

  /** `noNamespace` is what a name in no namespace means: in a chameleon schema, the includer's namespace. */
  constructor(
    node: XmlElement,
    readonly module: Owner,
    private readonly noNamespace = "",
  ) {
    this.declaration = { node, module, definitions: NONE, references: NONE };
  }

  finish(): Declaration {
    const { declaration, definitions, references } = this;
    declaration.definitions = trimmed(definitions);
    declaration.references = trimmed(references);
    return declaration;
  }

  /** The name that a top-level component gives itself. */
  globalName(node: XmlElement): QName {
    return { namespace: this.module.targetNamespace, localName: localNameOf(node) };
  }

  define<Kind extends SymbolKind>(
    kind: Kind,
    node: XmlElement,
    component: Symbols[Kind],
    {
      parent,
      otherParents = NONE,
      replaces = false,
    }: Partial<Pick<Definition, "parent" | "otherParents" | "replaces">> = {},
  ): void {
    const nameAttribute = attributeOf(node, "name");
    const { name } = component;
    if (!nameAttribute || !name?.localName) return;
    const { declaration } = this;
    const slot = this.module.symbols.slot(kind, name.namespace, name.localName);
    this.definitions.push({ kind, name, nameAttribute, component, slot, declaration, replaces, parent, otherParents });
  }

  /** The reference in an attribute, if the element has it. */
  reference<Kind extends SymbolKind>(kind: Kind, node: XmlElement, attributeName: string): Reference<Kind> | undefined {
    const attribute = attributeOf(node, attributeName);
    return attribute && this.referenceIn(kind, attribute, trimSpace(attribute.value));
  }

  /** The references in an attribute that holds a list of names. */
  referenceList<Kind extends SymbolKind>(kind: Kind, node: XmlElement, attributeName: string): Reference<Kind>[] {
    const attribute = attributeOf(node, attributeName);
    if (!attribute) return [];
    const tokens = [...attribute.value.matchAll(/[^ \t\r\n]+/g)];
    return tokens.map((token) => this.referenceIn(kind, attribute, token[0], token.index));
  }

  referenceIn<Kind extends SymbolKind>(
    kind: Kind,
    attribute: XmlAttribute,
    written: string,
    offset = written.length === attribute.value.length ? 0 : attribute.value.indexOf(written),
  ): Reference<Kind> {
    const colon = written.indexOf(":");
    const prefix = colon < 0 ? "" : written.slice(0, colon);
    const localPart = written.slice(colon + 1);
    const renamed = DRAFT_TYPES.get(localPart);
    const localName = renamed && draftDeclarationOf(attribute.owner.scope, prefix) ? renamed : localPart;
    // Stacks match a WSDL's own names as they are written, "1part" included. The definition has the warning.
    const isReadable = isQName(written) || (this.module.kind === "wsdl" && WSDL_KINDS.has(kind) && localName !== "");
    const bound = isReadable ? namespaceOf(attribute.owner.scope, prefix) : undefined;
    const namespace = bound === "" ? this.noNamespace : bound;
    const slot = namespace === undefined ? undefined : this.module.symbols.claim(kind, namespace, localName);
    const toOriginal =
      this.redefining?.kind === kind &&
      this.redefining.localName === localName &&
      namespace === this.module.targetNamespace &&
      (kind !== "type" || attribute.name === "base");
    const { declaration } = this;
    const reference: Reference<Kind> = {
      kind: "reference",
      to: kind,
      attribute,
      written,
      offset,
      declaration,
      slot,
      toOriginal,
    };
    this.references.push(reference);
    return reference;
  }
}

/** The `name` attribute of a component; "" where it has none. */
export function localNameOf(node: XmlElement): string {
  return trimSpace(attributeOf(node, "name")?.value ?? "");
}

export function occurrenceOf({ attribute, written, offset }: Reference): Occurrence {
  const end = offset + written.length;
  return {
    span: valuePartSpan(attribute, offset, end),
    localSpan: valuePartSpan(attribute, offset + written.indexOf(":") + 1, end),
  };
}
