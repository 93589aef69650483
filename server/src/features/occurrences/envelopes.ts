import type { Range } from "../../base/source";
import { governingIn } from "../../soap/places";
import { checkBody } from "../../soap/validation/body";
import { type Message, validationOptionsOf } from "../../soap/validation/context";
import type { SymbolTable } from "../../symbols/table";
import { builtInSymbols } from "../../workspace/built-ins";
import type { BoundOperation } from "../../wsdl/operations";
import { NS } from "../../xml/namespaces";
import { resolveName } from "../../xml/scopes";
import { attributeNameSpan, endNameSpan, nameSpan, valuePartSpan } from "../../xml/spans";
import { walk, type XmlAttribute, type XmlElement } from "../../xml/tree";
import { typeOf } from "../../xsd/derivation";
import { attributeDeclarationOf, type Governing, governingOf } from "../../xsd/governing";
import type { AttributeDeclaration, TypeDefinition } from "../../xsd/model";
import { type Component, type Occurrence, qualifiedOccurrence } from "./occurrence";

const TYPE_ATTRIBUTES: readonly string[] = [`${NS.xsi} type`, `${NS.soapenc} arrayType`, `${NS.enc} itemType`];

/** What the names in an envelope mean. Without a message, only what SOAP and global declarations say is known. */
export class EnvelopeNames {
  private readonly governing: (element: XmlElement) => Governing;
  private readonly operation: BoundOperation | undefined;

  constructor(
    private readonly root: XmlElement,
    message: Message | undefined,
    private readonly symbols: SymbolTable = builtInSymbols,
  ) {
    this.governing = message ? governorOf(message) : (element) => governingOf(element, root, undefined, symbols);
    this.operation = message?.operation;
  }

  occurrencesIn({ start, end }: Range): Occurrence[] {
    const occurrences: Occurrence[] = [];
    walk(this.root, (element) => {
      if (element.end < start || element.start > end) return false;
      occurrences.push(...this.tagOccurrences(element));
      for (const attribute of element.attributes) occurrences.push(...this.attributeOccurrences(attribute));
      return true;
    });
    return occurrences;
  }

  typeOf(node: XmlElement | XmlAttribute): TypeDefinition | undefined {
    if (!("owner" in node)) return this.governing(node).type;
    const declaration = this.attributeOf(node);
    return declaration && typeOf(declaration);
  }

  private tagOccurrences(element: XmlElement): Occurrence[] {
    const [open, close] = [nameSpan(element), endNameSpan(element)];
    const wrapper = this.operation?.output?.rpcWrapper;
    const isReply = element.parent?.parent === this.root && element.localName === wrapper?.localName;
    // The wrapper of an rpc response is the operation's name with a suffix, which a rename keeps.
    const suffix = isReply ? wrapper.localName.length - (this.operation?.name.length ?? 0) : 0;
    return (close.from === open.from ? [open] : [open, close]).map((span) => {
      const occurrence = qualifiedOccurrence(span, element.name, () => this.componentOf(element));
      const name = occurrence.name.slice(0, occurrence.name.length - suffix);
      return { ...occurrence, name, localSpan: { ...occurrence.localSpan, to: span.to - suffix } };
    });
  }

  private componentOf(element: XmlElement): Component | undefined {
    const { declaration } = this.governing(element);
    if (declaration?.name.localName !== element.localName) return undefined;
    if (!this.operation || declaration.node.namespace === NS.xs) return declaration;
    const { operation, input, output, faults } = this.operation;
    const parts = [input, output, ...faults].flatMap((bound) => [
      ...(bound?.message?.parts ?? []),
      ...(bound?.headers.map(({ part }) => part) ?? []),
    ]);
    return [operation, ...parts].find(({ node }) => node === declaration.node);
  }

  private attributeOccurrences(attribute: XmlAttribute): Occurrence[] {
    const own = qualifiedOccurrence(attributeNameSpan(attribute), attribute.name, () => this.attributeOf(attribute));
    const isType = TYPE_ATTRIBUTES.includes(`${attribute.namespace} ${attribute.localName}`);
    const written = isType ? /[^\s[]+/.exec(attribute.value) : null;
    if (!written) return [own];
    const span = valuePartSpan(attribute, written.index, written.index + written[0].length);
    const name = resolveName(attribute.owner.scope, written[0]);
    return [own, qualifiedOccurrence(span, written[0], () => name && this.symbols.lookup("type", name))];
  }

  private attributeOf(attribute: XmlAttribute): AttributeDeclaration | undefined {
    const { type } = this.governing(attribute.owner);
    return (
      (type && attributeDeclarationOf(attribute, type, this.symbols)) ?? this.symbols.lookup("attribute", attribute)
    );
  }
}

/** One pass answers for all of the body that validation reaches: asking for each element would read its siblings again. */
function governorOf(message: Message): (element: XmlElement) => Governing {
  let seen: Map<XmlElement, Governing> | undefined;
  return (element) => {
    if (!seen) {
      const all = (seen = new Map<XmlElement, Governing>());
      const options = validationOptionsOf(message, (one, declaration, type) => {
        if (!all.has(one)) all.set(one, { declaration, type });
      });
      checkBody(message, options);
    }
    const known = seen.get(element);
    return known?.declaration ? known : governingIn(message, element);
  };
}
