// An occurrence is a place where a name is defined or used. Navigation and rename are built on them.

import type { Range } from "../../base/source";
import type { Span } from "../../base/spans";
import type { SymbolKind, Symbols } from "../../symbols/model";
import type { Contract } from "../../workspace/contract";
import { BUILT_IN_SCHEME } from "../../workspace/uris";
import type { Operation, OperationMessage, Part, Port } from "../../wsdl/model";
import { valuePartSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute, type XmlDocument, type XmlElement } from "../../xml/tree";
import { trimSpace } from "../../xml/white-space";
import type { TypeDefinition } from "../../xsd/model";

/** Whatever has a name that the user can point at. */
export type Component = Symbols[SymbolKind] | Part | Operation | Port | Exchange;

/** An operation's input, output or fault. */
export interface Exchange extends OperationMessage {
  readonly kind: "input" | "output" | "fault";
}

/** A place where a component's name is written. What it means is looked up only on demand. */
export interface Occurrence {
  /** The name with its prefix. */
  readonly span: Span;
  /** The part that a rename replaces. */
  readonly localSpan: Span;
  /** The text of `localSpan`, with references replaced. */
  readonly name: string;
  readonly defines: boolean;
  readonly resolve: () => Component | undefined;
}

/** A stretch of a file whose names resolve in one contract: a whole contract or envelope, or one request. */
export interface Region {
  readonly xml: XmlDocument | undefined;
  readonly contract: Contract | undefined;
  /** At least those that touch the range. */
  readonly occurrencesIn: (range: Range) => readonly Occurrence[];
  /** In an envelope: the type of an element or attribute. */
  readonly typeOf?: (node: XmlElement | XmlAttribute) => TypeDefinition | undefined;
  /** In a request: its XPaths, which use the envelope's prefixes. */
  readonly expressions?: readonly Span[];
  /** In a request: the names in the file that holds its body. */
  readonly elsewhere?: () => readonly Occurrence[];
}

export const EVERYWHERE: Range = { start: 0, end: Infinity };

/** "" for an anonymous type. */
export function nameOf({ name }: Component): string {
  return typeof name === "string" ? name : (name?.localName ?? "");
}

export function isBuiltIn({ node }: Component): boolean {
  return node?.document.uri.startsWith(BUILT_IN_SCHEME) ?? true;
}

/** What the component is in the symbol table. Undefined for one whose name counts only inside another. */
export function symbolKindOf(component: Component): SymbolKind | undefined {
  switch (component.kind) {
    case "builtInType":
    case "simpleType":
    case "complexType":
      return "type";
    case "key":
    case "keyref":
    case "unique":
      return "identityConstraint";
    case "element":
    case "attribute":
      return component.global ? component.kind : undefined;
    case "part":
    case "operation":
    case "port":
    case "input":
    case "output":
    case "fault":
      return undefined;
    default:
      return component.kind;
  }
}

/** Without the white space around it. */
export function tokenSpan(attribute: XmlAttribute): Span {
  const token = trimSpace(attribute.value);
  const start = attribute.value.indexOf(token);
  return valuePartSpan(attribute, start, start + token.length);
}

/** The component's `name` attribute; nothing where it has none. */
export function definingOccurrence(component: Component): Occurrence[] {
  const attribute = component.node && attributeOf(component.node, "name");
  const name = trimSpace(attribute?.value ?? "");
  if (!attribute || name === "") return [];
  const span = tokenSpan(attribute);
  return [{ span, localSpan: span, name, defines: true, resolve: () => component }];
}

/** For a name that is written as `prefix:name` or `name` all over the span. */
export function qualifiedOccurrence(span: Span, written: string, resolve: Occurrence["resolve"]): Occurrence {
  const start = written.indexOf(":") + 1;
  const localSpan = span.to - span.from === written.length ? { ...span, from: span.from + start } : span;
  return { span, localSpan, name: written.slice(start), defines: false, resolve };
}
