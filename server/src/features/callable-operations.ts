import type { OperationId } from "../protocol";
import type { Contract } from "../workspace/contract";
import { callableEndpointsOf, endpointName, type Target } from "../wsdl/endpoints";
import { operationsOf } from "../wsdl/operations";
import { callNameOf } from "../wsdl/overloads";
import type { XmlElement } from "../xml/tree";

export interface WrittenOperation {
  /** The operation's element in a port type or a binding. */
  readonly node: XmlElement;
  readonly id: OperationId;
}

/** The operations in one document that can be called, each with the first endpoint that offers it. */
export function operationsIn(contract: Contract, uri: string): WrittenOperation[] {
  const found = new Map<XmlElement, OperationId>();
  for (const endpoint of callableEndpointsOf(contract.symbols)) {
    for (const operation of operationsOf(endpoint.binding)) {
      for (const node of [operation.operation.node, operation.written.node]) {
        if (node.document.uri === uri && !found.has(node)) found.set(node, idOf(contract, { endpoint, operation }));
      }
    }
  }
  return [...found].map(([node, id]) => ({ node, id }));
}

export function idOf({ uri }: Contract, { endpoint, operation }: Target): Required<OperationId> {
  return { contract: uri, port: endpointName(endpoint), operation: callNameOf(operation) };
}
