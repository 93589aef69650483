import type { OperationId, PortInfo } from "../protocol";
import type { Contract } from "../workspace/contract";
import { endpointName, soapEndpointsOf, type Target } from "../wsdl/endpoints";
import { operationsOf } from "../wsdl/operations";
import { nameSpan, type Span, valueSpan } from "../xml/spans";
import { attributeOf, type XmlElement } from "../xml/tree";
import { documentationOf } from "../xsd/documentation";
import { spanLocation } from "./ranges";

/** A contract's SOAP endpoints, as the Services view and the list of operations show them. */
export function portsOf({ symbols }: Contract): PortInfo[] {
  return soapEndpointsOf(symbols).map((endpoint) => {
    const { service, port, binding } = endpoint;
    return {
      name: endpointName(endpoint),
      service: service && { name: service.name.localName, location: spanLocation(ownName(service.node)) },
      soapVersion: binding.soapVersion,
      address: port?.address,
      location: spanLocation(ownName((port ?? binding).node)),
      operations: operationsOf(binding).map(({ name, operation }) => ({
        name,
        oneWay: operation.pattern === "one-way",
        summary: documentationOf(operation.node).split("\n", 1)[0]?.slice(0, 300) || undefined,
        location: spanLocation(ownName(operation.node)),
      })),
    };
  });
}

export interface WrittenOperation {
  /** The operation's element in a port type or a binding. */
  readonly node: XmlElement;
  readonly id: OperationId;
}

/** The operations in one document that can be called, each with the first endpoint that offers it. */
export function operationsIn(contract: Contract, uri: string): WrittenOperation[] {
  const found = new Map<XmlElement, OperationId>();
  for (const endpoint of soapEndpointsOf(contract.symbols)) {
    for (const operation of operationsOf(endpoint.binding)) {
      for (const node of [operation.operation.node, operation.written.node]) {
        if (node.document.uri === uri && !found.has(node)) found.set(node, idOf(contract, { endpoint, operation }));
      }
    }
  }
  return [...found].map(([node, id]) => ({ node, id }));
}

export function idOf({ uri }: Contract, { endpoint, operation }: Target): Required<OperationId> {
  return { contract: uri, port: endpointName(endpoint), operation: operation.name };
}

function ownName(node: XmlElement): Span {
  const name = attributeOf(node, "name");
  return name ? valueSpan(name) : nameSpan(node);
}
