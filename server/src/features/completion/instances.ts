import type { SymbolTable } from "../../symbols/table";
import { NS } from "../../xml/namespaces";
import type { XmlElement } from "../../xml/tree";
import { contentModelOf } from "../../xsd/content-model/model";
import { governingOf } from "../../xsd/governing";
import type { TypeDefinition } from "../../xsd/model";
import type { InAttributeName, InContent, InValue } from "../cursor";
import { attributeCandidates } from "./attributes";
import { admittedBy, declaredChoice } from "./declared-elements";
import { allowedAt, elementCandidates, type ElementChoice } from "./elements";
import type { Offer } from "./suggestions";
import { attributesFor, offerInTypedValue, wholeValue } from "./typed-content";
import { holdsList, valueCandidates } from "./values";

const RANKS = { required: 0, optional: 1, wildcard: 2 } as const;

/** What may be written at a place in an XML document whose schemas are known. */
export function offerInInstance(
  cursor: InContent | InAttributeName | InValue,
  offset: number,
  symbols: SymbolTable,
): Offer | undefined {
  const { range } = cursor;
  const node = cursor.kind === "content" ? cursor.parent : cursor.element;
  if (!node) {
    const isFirst = cursor.kind === "content" && cursor.document.root === cursor.own;
    return isFirst ? { range, candidates: elementCandidates(cursor, rootsIn(symbols)) } : undefined;
  }
  const governing = governingOf(node, node.document.root ?? node, undefined, symbols);
  if (cursor.kind === "attribute") return { range, candidates: attributeCandidates(cursor, attributesFor(governing)) };
  if (cursor.kind === "value") return offerInTypedValue(cursor, offset, governing, symbols, [NS.xsi]);

  const { type } = governing;
  const values = cursor.written === "nothing" ? valueCandidates(type, node) : [];
  if (values.length > 0) return { range: holdsList(type) ? range : wholeValue(node, offset), candidates: values };
  return { range, candidates: elementCandidates(cursor, childrenAt(cursor, node, type, symbols)) };
}

/** Those of the schema that was named come before those of its imports. */
function rootsIn(symbols: SymbolTable): ElementChoice[] {
  const own = symbols.modules[0]?.targetNamespace;
  return symbols
    .all("element")
    .flatMap(({ component }) =>
      component.abstract ? [] : declaredChoice(component, Number(component.name.namespace !== own), symbols),
    );
}

function childrenAt(
  cursor: InContent,
  parent: XmlElement,
  type: TypeDefinition | undefined,
  symbols: SymbolTable,
): ElementChoice[] {
  const model = type && contentModelOf(type);
  const allowed = model ? allowedAt(model, parent, cursor) : [];
  const declared = allowed.flatMap(({ leaf, required }) => {
    const [rank, detail] = required ? [RANKS.required, "required"] : [RANKS.optional, undefined];
    return leaf.kind === "element" ? { ...declaredChoice(leaf, rank, symbols), detail } : [];
  });
  const wildcards = allowed.flatMap(({ leaf }) => (leaf.kind === "wildcard" ? leaf : []));
  return [
    ...declared,
    ...admittedBy(wildcards, symbols).map((global) => declaredChoice(global, RANKS.wildcard, symbols)),
  ];
}
