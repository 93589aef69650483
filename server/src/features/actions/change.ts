// Edits to several files, as one step that can be undone.

import { lineEndOf } from "../../base/lines";
import { indentationAt, type Range, type Source } from "../../base/source";
import { rangeOf, sourceOf, type Span } from "../../base/spans";
import type { Edit } from "../../base/text-edits";
import { isFile } from "../../workspace/uris";
import type { ElementDraft } from "../../xml/draft";
import { indentUnitOf } from "../../xml/format";
import { namespaceOf } from "../../xml/scopes";
import { type Scope, valueOf, type XmlElement } from "../../xml/tree";
import { namespacesIn, writeXml } from "../../xml/writer";
import { insertChild } from "../edits/insert-child";
import { Prefixes, prefixHostOf } from "../edits/prefixes";

/** Edits to any number of files, which the editor applies and undoes as one. */
export class Change {
  /** New files, by URI. */
  readonly created = new Map<string, string>();
  private readonly written = new Map<Source, Edit[]>();
  /** By the schema or root on which they will be declared. */
  private readonly prefixes = new Map<XmlElement, Prefixes>();

  get edits(): Map<Source, Edit[]> {
    const all = new Map([...this.written].map(([source, edits]) => [source, [...edits]]));
    for (const [{ document }, { edits }] of this.prefixes) all.set(document, [...edits, ...(all.get(document) ?? [])]);
    return all;
  }

  edit(source: Source, ...edits: readonly Edit[]): this {
    this.written.set(source, [...(this.written.get(source) ?? []), ...edits]);
    return this;
  }

  replace(span: Span, text: string): this {
    return this.edit(sourceOf(span), { ...rangeOf(span), text });
  }

  remove(element: XmlElement): this {
    return this.edit(element.document, { ...withOwnLines(element), text: "" });
  }

  /** Writes new children at `index`, declaring the prefixes that they need where the file keeps its others. */
  insert(parent: XmlElement, index: number, ...drafts: readonly ElementDraft[]): this {
    if (drafts.length === 0) return this;
    return this.edit(parent.document, insertChild(parent, index, drafts, this.scopeFor(parent, drafts)));
  }

  insertInPlaceOf(element: XmlElement, ...drafts: readonly ElementDraft[]): this {
    const { document, start, end } = element;
    const scope = this.scopeFor(element.parent ?? element, drafts);
    const [margin, lineEnd] = [indentationAt(document.text, start) ?? "", lineEndOf(document.text)];
    const written = drafts.map((draft) => writeXml(draft, { scope, indent: indentUnitOf(document), margin, lineEnd }));
    return this.edit(document, { start, end, text: written.join(lineEnd + margin) });
  }

  private scopeFor(parent: XmlElement, drafts: readonly ElementDraft[]): Scope {
    const prefixes = this.prefixesAt(parent);
    for (const { ofElements, ofValues } of drafts.map(namespacesIn)) {
      const own = targetNamespaceAt(parent);
      ofElements.delete(namespaceOf(parent.scope, "") ?? "");
      for (const namespace of [...ofElements, ...ofValues])
        prefixes.require(namespace, namespace === own ? "tns" : undefined);
    }
    // The added prefixes may have been chosen at another place, whose own are not in force here.
    return { ...prefixes.scope, parent: parent.scope };
  }

  append(parent: XmlElement, ...drafts: readonly ElementDraft[]): this {
    return this.insert(parent, parent.children.length, ...drafts);
  }

  prefixesAt(place: XmlElement): Prefixes {
    const host = prefixHostOf(place);
    const prefixes = this.prefixes.get(host) ?? new Prefixes(place);
    this.prefixes.set(host, prefixes);
    return prefixes;
  }
}

function targetNamespaceAt(place: XmlElement): string | undefined {
  return valueOf(prefixHostOf(place), "targetNamespace");
}

/** The element, with the line end and indentation before it where it starts a line. */
export function withOwnLines({ document: { text }, start, end }: Range & Pick<XmlElement, "document">): Range {
  const margin = indentationAt(text, start);
  if (margin === undefined) return { start, end };
  const lineStart = start - margin.length;
  return { start: Math.max(0, lineStart - (text.startsWith("\r\n", lineStart - 2) ? 2 : 1)), end };
}

/** Not built in, and not downloaded. */
export function isEditable({ document: { uri } }: XmlElement): boolean {
  return isFile(uri) || uri.startsWith("untitled:");
}
