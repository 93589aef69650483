import type { LocationLink } from "vscode-languageserver";
import type { Position } from "../base/lines";
import type { Contract } from "../workspace/contract";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { endpointsOf } from "../wsdl/endpoints";
import { operationsOf, portTypeOf } from "../wsdl/operations";
import type { XmlElement } from "../xml/tree";
import { membersOf, subtypesOf } from "../xsd/derivation";
import { linkTo, typesOf } from "./definition";
import { distinctNodes } from "./occurrences/identity";
import type { Component } from "./occurrences/occurrence";
import { cursorAt } from "./occurrences/regions";
import { contractsUsing, counterpartsOf } from "./occurrences/search";

/** From a port type or an operation to its bindings, a binding to its ports, a type to its subtypes, a head to its members. */
export async function implementationsAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
): Promise<LocationLink[]> {
  const { region, occurrence, component } = await cursorAt(workspace, file, position);
  if (!component) return [];
  const contracts = await contractsUsing(workspace, component, region.contract);
  const nodes = counterpartsOf(contracts, component).flatMap((one) => implementationsOf(one, contracts));
  return distinctNodes(nodes).map((node) => linkTo(node, occurrence?.span));
}

function implementationsOf(component: Component, contracts: readonly Contract[]): XmlElement[] {
  const endpoints = contracts.flatMap(({ symbols }) => endpointsOf(symbols));
  switch (component.kind) {
    case "portType":
      return endpoints.filter(({ binding }) => portTypeOf(binding) === component).map(({ binding }) => binding.node);
    case "operation":
      return endpoints
        .flatMap(({ binding }) => operationsOf(binding))
        .filter(({ operation, written }) => operation.node === component.node && written.node !== operation.node)
        .map(({ written }) => written.node);
    case "binding":
      return endpoints.flatMap(({ binding, port }) => (binding === component && port ? port.node : []));
    default: {
      const members = component.kind === "element" ? membersOf(component) : [];
      return (members.length > 0 ? members : typesOf(component).flatMap(subtypesOf)).flatMap(({ node }) => node ?? []);
    }
  }
}
