import type { SymbolKind, Symbols } from "../../symbols/model";
import type { Operation, OperationMessage, Part, Port } from "../../wsdl/model";
import { type Span, valuePartSpan } from "../../xml/spans";
import { attributeOf, type XmlAttribute } from "../../xml/tree";
import { trimSpace } from "../../xml/white-space";

/** Whatever has a name that the user can point at. */
export type Component = Symbols[SymbolKind] | Part | Operation | Port | Exchange;

/** An operation's input, output or fault. */
export interface Exchange extends OperationMessage {
  readonly kind: "input" | "output" | "fault";
}

/** A place where a component's name is written. What it means is looked up anew each time, so it can be cached. */
export interface Mention {
  /** The name with its prefix. */
  readonly span: Span;
  /** The part that a rename replaces. */
  readonly localSpan: Span;
  /** The text of `localSpan`, with references replaced. */
  readonly name: string;
  readonly defines: boolean;
  readonly resolve: () => Component | undefined;
}

/** "" for an anonymous type. */
export function nameOf({ name }: Component): string {
  return typeof name === "string" ? name : (name?.localName ?? "");
}

/** Without the white space around it. */
export function tokenSpan(attribute: XmlAttribute): Span {
  const token = trimSpace(attribute.value);
  const start = attribute.value.indexOf(token);
  return valuePartSpan(attribute, start, start + token.length);
}

/** The component's `name` attribute; nothing where it has none. */
export function definingMention(component: Component): Mention[] {
  const attribute = component.node && attributeOf(component.node, "name");
  const name = trimSpace(attribute?.value ?? "");
  if (!attribute || name === "") return [];
  const span = tokenSpan(attribute);
  return [{ span, localSpan: span, name, defines: true, resolve: () => component }];
}

/** For a name that is written as `prefix:name` or `name` all over the span. */
export function qualifiedMention(span: Span, written: string, resolve: Mention["resolve"]): Mention {
  const start = written.indexOf(":") + 1;
  const localSpan = span.to - span.from === written.length ? { ...span, from: span.from + start } : span;
  return { span, localSpan, name: written.slice(start), defines: false, resolve };
}

export function exchangesOf({ input, output, faults }: Operation): Exchange[] {
  return [
    ...(input ? [{ ...input, kind: "input" as const }] : []),
    ...(output ? [{ ...output, kind: "output" as const }] : []),
    ...faults.map((fault) => ({ ...fault, kind: "fault" as const })),
  ];
}
