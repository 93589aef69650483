// Builds the elements of a Security header.

import { randomUUID } from "node:crypto";
import { type AttributeDraft, type Draft, element, type ElementDraft } from "../xml/draft";
import { qname } from "../xml/names";
import { NS } from "../xml/namespaces";
import type { XmlElement } from "../xml/tree";
import { writeXml } from "../xml/writer";

type Attributes = Readonly<Record<string, string | undefined>>;
type Maker = (name: string, attributes?: Attributes, ...children: (Draft | string | undefined)[]) => ElementDraft;

function maker(namespace: string): Maker {
  return (name, attributes = {}, ...children) => element(qname(namespace, name), attributes, children);
}

export const wsse = maker(NS.wsse);
export const wsse11 = maker(NS.wsse11);
export const wsu = maker(NS.wsu);
export const ds = maker(NS.ds);
export const ec = maker(NS.ec);
export const xenc = maker(NS.xenc);
export const xenc11 = maker(NS.xenc11);

export function newId(kind: string): string {
  return `${kind}-${randomUUID()}`;
}

export function withId(id: string, draft: ElementDraft): ElementDraft {
  return withAttributes(draft, [{ name: qname(NS.wsu, "Id"), value: id }]);
}

export function withAttributes(draft: ElementDraft, attributes: readonly AttributeDraft[]): ElementDraft {
  return { ...draft, attributes: [...attributes, ...draft.attributes] };
}

/** Markup for a place inside `parent`, with no white space of its own. */
export function writeIn(parent: XmlElement, draft: ElementDraft, declare?: readonly string[]): string {
  return writeXml(draft, { scope: parent.scope, indent: false, declare });
}
