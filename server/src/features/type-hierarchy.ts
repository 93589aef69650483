import type { TypeHierarchyItem } from "vscode-languageserver";
import type { Position } from "../base/lines";
import { localNameOf } from "../symbols/reader";
import type { TextFile } from "../workspace/documents";
import { fileNameOf } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import type { XmlElement } from "../xml/tree";
import { baseOf, headsOf, membersOf } from "../xsd/derivation";
import { linkTo, typesOf } from "./definition";
import { distinctNodes } from "./occurrences/identity";
import { type Component, nameOf } from "./occurrences/occurrence";
import { cursorAt } from "./occurrences/regions";
import { contractsUsing, counterpartsOf } from "./occurrences/search";
import { iconOf } from "./outline";

// Types by derivation, and elements by substitution. An item is found again by where its name stands.

/** An element in no substitution group starts the hierarchy of its type. */
export async function hierarchyAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
): Promise<TypeHierarchyItem[]> {
  const { component } = await cursorAt(workspace, file, position);
  if (!component) return [];
  const substitutes = component.kind === "element" && (component.substitutionGroup ?? membersOf(component)[0]);
  return itemsOf(substitutes ? [component] : typesOf(component));
}

export async function supertypesAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
): Promise<TypeHierarchyItem[]> {
  const { component } = await cursorAt(workspace, file, position);
  if (!component) return [];
  return itemsOf(component.kind === "element" ? headsOf(component) : typesOf(component).map(baseOf));
}

export async function subtypesAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
): Promise<TypeHierarchyItem[]> {
  const { region, component } = await cursorAt(workspace, file, position);
  if (!component) return [];
  const contracts = await contractsUsing(workspace, component, region.contract);
  return itemsOf(counterpartsOf(contracts, component).flatMap(heirsOf));
}

function heirsOf(component: Component): Component[] {
  if (component.kind === "element") return component.schema.symbols.heirsOf("element", component.name);
  const isType = component.kind === "simpleType" || component.kind === "complexType";
  return isType && component.name ? component.schema.symbols.heirsOf("type", component.name) : [];
}

function itemsOf(components: readonly (Component | undefined)[]): TypeHierarchyItem[] {
  const nodes = components.flatMap((component) => (component?.node && nameOf(component) ? component.node : []));
  return distinctNodes(nodes).map(itemOf);
}

function itemOf(node: XmlElement): TypeHierarchyItem {
  const { targetUri: uri, targetRange: range, targetSelectionRange: selectionRange } = linkTo(node);
  return { name: localNameOf(node), kind: iconOf(node), detail: fileNameOf(uri), uri, range, selectionRange };
}
