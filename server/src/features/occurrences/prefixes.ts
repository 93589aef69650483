import { type Span, textOf, touches } from "../../base/spans";
import type { SymbolTable } from "../../symbols/table";
import { isQName, NAME_PART, NAME_START } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import { resolveName } from "../../xml/scopes";
import { attributeNameSpan, contentSpan, endNameSpan, nameSpan, valueSpan } from "../../xml/spans";
import {
  declarationsOf,
  elementAt,
  type Scope,
  valueOf,
  walk,
  type XmlAttribute,
  type XmlElement,
} from "../../xml/tree";
import { involves } from "../../xsd/datatypes/datatype";
import type { TypeDefinition } from "../../xsd/model";
import { datatypeOf } from "../../xsd/simple-types";
import type { Region } from "./occurrence";

/** A place where a prefix is written, without its colon. */
export interface PrefixUse {
  readonly span: Span;
  readonly scope: Scope;
  /** Its `xmlns:` attribute. */
  readonly declaration: XmlAttribute;
}

export function prefixAt(region: Region, offset: number): PrefixUse | undefined {
  const element = region.xml && elementAt(region.xml, offset);
  return element && prefixUsesIn(element, region).find(({ span }) => touches(span, offset));
}

/** All that an `xmlns:` attribute governs, and the attribute itself. */
export function usesOfPrefix(declaration: XmlAttribute, region: Region): PrefixUse[] {
  const uses: PrefixUse[] = [];
  walk(declaration.owner, (element) => {
    for (const use of prefixUsesIn(element, region)) if (use.declaration === declaration) uses.push(use);
  });
  const { localName: prefix, owner } = declaration;
  const isFirst = owner.document.root && firstDeclarationOf(owner.document.root, prefix) === declaration;
  const inPaths = (isFirst ? (region.expressions ?? []) : [])
    .flatMap(prefixSpansIn)
    .filter((span) => textOf(span) === prefix);
  return [...uses, ...inPaths.map((span) => ({ span, scope: owner.scope, declaration }))];
}

/** What a prefix means in a request's XPaths. */
export function firstDeclarationOf(root: XmlElement, prefix: string): XmlAttribute | undefined {
  let first: XmlAttribute | undefined;
  walk(root, (element) => !(first ??= declarationsOf(element).find(({ name }) => name === `xmlns:${prefix}`)));
  return first;
}

const PREFIX = new RegExp(`(?<![${NAME_PART}]|[^:]:)[${NAME_START}][${NAME_PART}]*(?=:[${NAME_START}*])`, "gu");

function prefixUsesIn(element: XmlElement, region: Region): PrefixUse[] {
  const { scope, attributes } = element;
  const [open, close] = [nameSpan(element), endNameSpan(element)];
  const holders = [
    open,
    ...(close.from === open.from ? [] : [close]),
    ...attributes.filter(({ prefix }) => prefix !== "").map(attributeNameSpan),
    ...attributes.filter((one) => one.value.includes(":") && holdsNames(one, region)).map(valueSpan),
    ...(element.text.includes(":") && isQNameType(region.typeOf?.(element)) ? [contentSpan(element)] : []),
  ];
  const declared = declarationsOf(element).flatMap((declaration) => {
    const name = attributeNameSpan(declaration);
    return declaration.prefix === ""
      ? []
      : { span: { ...name, from: name.from + "xmlns:".length }, scope, declaration };
  });
  const written = holders.flatMap(prefixSpansIn).flatMap((span) => {
    const declaration = declarationOfPrefix(scope, textOf(span));
    return declaration ? { span, scope, declaration } : [];
  });
  return [...declared, ...written];
}

function prefixSpansIn(holder: Span): Span[] {
  return [...withoutLiterals(textOf(holder)).matchAll(PREFIX)].map(({ 0: prefix, index }) => {
    return { ...holder, from: holder.from + index, to: holder.from + index + prefix.length };
  });
}

/** Blanks the strings and variables in an XPath, and keeps all offsets. */
export function withoutLiterals(text: string): string {
  return text.replace(/"[^"]*"|'[^']*'|\{\{[^{}]*\}\}/g, (literal) => " ".repeat(literal.length));
}

function declarationOfPrefix(innermost: Scope, prefix: string): XmlAttribute | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    if (scope.namespaces.has(prefix)) return scope.declarations.find(({ name }) => name === `xmlns:${prefix}`);
  }
  return undefined;
}

const NAMING =
  /^(?:type|ref|base|itemType|memberTypes|substitutionGroup|refer|xpath|test|notQName|defaultAttributes|element|message|binding|interface|extends)$/;
const QUALIFIED_NAMING = /^(?:type|arrayType|itemType|code|subcodes|signature|interface|binding)$/;
const LANGUAGES: readonly string[] = [NS.xs, NS.wsdl, NS.wsdl2, NS.soap, NS.soap12, NS.wsoap, NS.whttp];
const URI_SCHEMES = /^(?:urn|uuid|cid|mailto|tag|tel|java|jms):/i;

/** `urn:orders` may be a name or a URI, so the attribute decides and not the look of its value. */
function holdsNames(attribute: XmlAttribute, region: Region): boolean {
  const { namespace, localName, owner, value } = attribute;
  if (namespace !== "" && QUALIFIED_NAMING.test(localName)) return true;
  if (region.typeOf) return isQNameType(region.typeOf(attribute));
  // Nothing says what an unknown extension holds.
  if (namespace !== "" || !LANGUAGES.includes(owner.namespace)) return isQName(value) && !URI_SCHEMES.test(value);
  if (NAMING.test(localName)) return true;
  const symbols = region.contract?.symbols;
  if (localName === "default" || localName === "fixed") return isQNameType(typeNamedBy(owner, "type", symbols));
  return owner.localName === "enumeration" && isQNameType(typeNamedBy(owner.parent, "base", symbols));
}

function typeNamedBy(node: XmlElement | undefined, name: string, symbols?: SymbolTable): TypeDefinition | undefined {
  const written = node && valueOf(node, name);
  const type = node && written !== undefined ? resolveName(node.scope, written) : undefined;
  return type && symbols?.lookup("type", type);
}

function isQNameType(type: TypeDefinition | undefined): boolean {
  const datatype = type && datatypeOf(type);
  return (
    datatype !== undefined && involves(datatype, ({ primitive }) => primitive === "QName" || primitive === "NOTATION")
  );
}
