import { textIn } from "../../base/revisions";
import type { Module } from "../../symbols/model";
import type { Contract } from "../../workspace/contract";
import type { Workspace } from "../../workspace/workspace";
import { escapeAnywhere } from "../../xml/escape";
import { splitName } from "../../xml/names";
import { NS } from "../../xml/namespaces";
import type { XmlAttribute, XmlElement } from "../../xml/tree";
import type { Schema } from "../../xsd/model";
import type { InAttributeName, InContent, InValue } from "../cursor";
import { contractAttributesAt } from "./contract-attributes";
import { contractElementsAt, vocabularyTypeOf } from "./contract-elements";
import { contractValuesOf, importableNamespaces, vocabularyTypeOfAttribute } from "./contract-values";
import { elementCandidates } from "./elements";
import { lineageOf } from "./extensions";
import { memberCandidates } from "./members";
import { filesNear, importableModules } from "./neighbours";
import { pathsAt } from "./paths";
import { kindNamedBy, referenceCandidates } from "./references";
import { contractSnippets } from "./snippets";
import { type Offer, tokenAround } from "./suggestions";
import { holdsList, valueCandidates } from "./values";

const WSDL_KINDS: readonly unknown[] = ["message", "portType", "binding"];
const LINKS = ["import", "include", "redefine", "override"];

/** What may be written at a place in a WSDL or a schema. */
export async function offerInContract(
  workspace: Workspace,
  uri: string,
  cursor: InContent | InAttributeName | InValue,
  offset: number,
): Promise<Offer> {
  const { range } = cursor;
  const contract = await workspace.contractFor(uri);
  if (cursor.kind === "value") return offerInValue(workspace, contract, cursor, offset);
  if (cursor.kind === "attribute") {
    return { range, candidates: contractAttributesAt(cursor, moduleAround(cursor.element, contract)) };
  }
  const { parent, written } = cursor;
  const values = parent && written === "nothing" ? valueCandidates(vocabularyTypeOf(parent), parent) : [];
  const allowed = contractElementsAt(cursor, contract.symbols);
  const candidates = [...values, ...elementCandidates(cursor, allowed)];
  return { range, candidates, snippets: contractSnippets(cursor, allowed) };
}

async function offerInValue(workspace: Workspace, contract: Contract, cursor: InValue, offset: number): Promise<Offer> {
  const { element, attribute } = cursor;
  const { document } = element;
  const isLink = LINKS.includes(element.localName);
  if (isLink && (attribute.name === "schemaLocation" || attribute.name === "location")) {
    const likely = element.namespace === NS.xs ? /\.xsd$/i : /\.wsdl$/i;
    const escape = (name: string): string => escapeAnywhere(name.replace(/[%#? ]/g, encodeURIComponent));
    return pathsAt(workspace.host, document, cursor.range, offset, { likely, escape });
  }

  const module = moduleAround(element, contract);
  const is11 = contract.symbols.xsd === "1.1";
  if (is11 && attribute.name === "test" && element.namespace === NS.xs && module?.kind === "schema") {
    return (await import("./tests")).offerInTest(cursor, offset, module as Schema);
  }
  const kind = kindNamedBy(attribute);
  const range =
    isList(attribute) || (is11 && attribute.name === "substitutionGroup")
      ? tokenAround(document.text, cursor.range, offset)
      : cursor.range;
  const typed = textIn(document, range.start, offset).trim();
  const neighbours = async (ofWsdl: boolean): Promise<Module[]> =>
    importableModules(await filesNear(workspace, document.uri, ofWsdl ? "wsdl" : "schema", contract), contract.symbols);

  if (module && isLink && attribute.name === "namespace") {
    return {
      range,
      typed,
      candidates: importableNamespaces(element, module, await neighbours(element.namespace !== NS.xs)),
    };
  }
  if (!module || !kind) {
    const members = module?.kind === "wsdl" ? memberCandidates(attribute, module) : [];
    return { range, candidates: members.length > 0 ? members : contractValuesOf(attribute, module) };
  }
  const importable = kind === "identityConstraint" ? [] : await neighbours(WSDL_KINDS.includes(kind));
  const references = referenceCandidates(kind, attribute, typed, module, importable);
  const keywords = valueCandidates(vocabularyTypeOfAttribute(attribute), element).map((keyword) => ({
    ...keyword,
    rank: Number.MAX_SAFE_INTEGER,
  }));
  // An array type keeps its brackets.
  const brackets = textIn(document, offset, range.end).indexOf("[");
  return {
    range: brackets < 0 ? range : { start: range.start, end: offset + brackets },
    candidates: [...references, ...keywords],
    typed: splitName(typed).localName,
    changes: true,
  };
}

function isList(attribute: XmlAttribute): boolean {
  return holdsList(vocabularyTypeOfAttribute(attribute));
}

function moduleAround(element: XmlElement, { symbols }: Contract): Module | undefined {
  const lineage = lineageOf(element);
  const around = symbols.modules.filter(({ node }) => lineage.includes(node));
  return around.find(({ kind }) => kind === "schema") ?? around[0];
}
