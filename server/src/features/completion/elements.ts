import { CompletionItemKind } from "vscode-languageserver";
import { rangeOf } from "../../base/spans";
import type { Edit } from "../../base/text-edits";
import { type ElementDraft, partsOf, type ValueDraft } from "../../xml/draft";
import { indentUnitOf } from "../../xml/format";
import type { QName } from "../../xml/names";
import { namespaceOf } from "../../xml/scopes";
import { endNameSpan } from "../../xml/spans";
import type { XmlElement } from "../../xml/tree";
import { writeXml } from "../../xml/writer";
import type { ContentModel, Expected, State } from "../../xsd/content-model/model";
import { Siblings } from "../../xsd/content-model/siblings";
import { hasEndTag, type InContent, isUnclosed } from "../cursor";
import { Prefixes } from "../edits/prefixes";
import type { Candidate, Suggestion } from "./suggestions";

/** How many of the siblings after the cursor have a say in what may stand before them. */
const LOOKAHEAD = 30;

/** What the content model allows at the cursor, but for what would push the siblings after it out of place. */
export function allowedAt(model: ContentModel, parent: XmlElement, { index, own }: InContent): Expected[] {
  const siblings = new Siblings(model, parent);
  while (siblings.index < index) siblings.next();
  const { state } = siblings;
  const next = own ? index + 1 : index;
  const following = parent.children.slice(next, next + LOOKAHEAD);
  const reach = (from: State): number => {
    let current: State | undefined = from;
    const lost = following.findIndex((sibling) => {
      current = current && (model.step(current, sibling) ?? model.leap(current, sibling)?.step)?.state;
      return !current;
    });
    return lost < 0 ? following.length : lost;
  };
  const asWritten = own && model.step(state, own)?.state;
  const before = Math.min(reach(state), asWritten ? reach(asWritten) : Infinity);
  return model.expected(state).filter(({ leaf }) => {
    const after = before > 0 && leaf.kind === "element" && model.step(state, leaf.name)?.state;
    return !after || reach(after) >= before;
  });
}

export interface ElementChoice extends Pick<Suggestion, "detail" | "documentation" | "continues"> {
  readonly name: QName;
  /** For a root, which declares its own. */
  readonly prefix?: string;
  readonly rank: number;
  /** The element with what it must hold. */
  readonly draft: () => ElementDraft;
}

/** Each writes its element whole, or only its name where the tag is there already. */
export function elementCandidates(cursor: InContent, choices: readonly ElementChoice[]): Candidate[] {
  const { parent, own, written, document } = cursor;
  const indent = indentUnitOf(document);
  const suggest = ({
    name,
    prefix,
    draft,
    continues,
    detail,
    documentation,
  }: ElementChoice): Suggestion | undefined => {
    const common = { kind: CompletionItemKind.Property, detail, documentation };
    const place = written === "tag" ? own : parent;
    const prefixes = place && new Prefixes(place);
    if (written === "tag") {
      const label = prefixes?.writeElement(name);
      if (!label || !own || !prefixes) return undefined;
      return { ...common, label, edits: [...prefixes.edits, ...renamedEndTag(own, label)] };
    }
    const element = draft();
    if (prefixes) requirePrefixes(element, prefixes);
    const preferred = prefix === undefined ? undefined : new Map([[name.namespace, prefix]]);
    const xml = writeXml(element, { scope: prefixes?.scope, indent, preferred });
    const label = /[^\s<>/]+/.exec(xml)?.[0] ?? name.localName;
    return { ...common, label, text: written === "bracket" ? xml.slice(1) : xml, edits: prefixes?.edits, continues };
  };
  return choices.map((choice) => ({ name: choice.name.localName, rank: choice.rank, suggest: () => suggest(choice) }));
}

function renamedEndTag(element: XmlElement, name: string): Edit[] {
  return hasEndTag(element) && !isUnclosed(element) ? [{ ...rangeOf(endNameSpan(element)), text: name }] : [];
}

/** So that they are declared once, at the top of the document, and not on the new element. */
function requirePrefixes(top: ElementDraft, prefixes: Prefixes): void {
  const require = ({ namespace }: QName): void => {
    if (namespace !== "") prefixes.require(namespace);
  };
  const requireIn = (value: ValueDraft): void => {
    for (const part of partsOf(value)) if (typeof part !== "string") require(part);
  };
  const pending = [top];
  for (const { name, attributes, children } of pending) {
    if (name.namespace !== namespaceOf(prefixes.scope, "")) require(name);
    for (const attribute of attributes) {
      require(attribute.name);
      requireIn(attribute.value);
    }
    for (const child of children) {
      if (child.kind === "element") pending.push(child);
      else if (child.kind === "text") requireIn(child.value);
    }
  }
}
