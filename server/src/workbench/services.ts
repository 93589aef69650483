import type { Span } from "../base/spans";
import { spanLocation } from "../features/ranges";
import type { PortInfo } from "../protocol";
import type { Contract } from "../workspace/contract";
import { endpointName, soapEndpointsOf } from "../wsdl/endpoints";
import { operationsOf } from "../wsdl/operations";
import { callNameOf } from "../wsdl/overloads";
import { nameSpan, valueSpan } from "../xml/spans";
import { attributeOf, type XmlElement } from "../xml/tree";
import { documentationOf } from "../xsd/documentation";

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
      operations: operationsOf(binding).map((bound) => ({
        name: callNameOf(bound),
        oneWay: bound.operation.pattern === "one-way",
        summary: documentationOf(bound.operation.node).split("\n", 1)[0]?.slice(0, 300) || undefined,
        location: spanLocation(ownName(bound.operation.node)),
      })),
    };
  });
}

function ownName(node: XmlElement): Span {
  const name = attributeOf(node, "name");
  return name ? valueSpan(name) : nameSpan(node);
}
