// The WS-Addressing action of a message.

import type { BoundMessage, BoundOperation } from "../wsdl/operations";
import type { AddressingVersion } from "../wsdl/policy/model";
import { NS } from "../xml/namespaces";

/**
 * The WS-Addressing action of an input, output or fault: the explicit one, else an input's SOAP action,
 * else the default (WS-Addressing Metadata §4.4; the 2004 submission §3.3).
 */
export function addressingActionOf(
  operation: BoundOperation,
  message: BoundMessage,
  version: AddressingVersion = "1.0",
): string {
  const explicit = message.abstract.action || (message === operation.input && operation.soapAction);
  if (explicit) return explicit;
  const isFault = operation.faults.includes(message);
  if (isFault && version === "2004") return undeclaredFaultAction(version);
  const { name, wsdl } = operation.portType;
  const delimiter = version === "1.0" && /^urn:/i.test(name.namespace) ? ":" : "/";
  const stem = delimiter === "/" ? name.namespace.replace(/\/$/, "") : name.namespace;
  const steps =
    wsdl.version === "2.0"
      ? wsdl20Steps(operation, message)
      : isFault
        ? [operation.name, "Fault", message.name]
        : [message.name];
  return [stem, name.localName, ...steps].join(delimiter);
}

function wsdl20Steps({ name, input, output }: BoundOperation, message: BoundMessage): string[] {
  if (message === input) return [output ? `${name}Request` : name];
  return message === output ? [`${name}Response`] : [output ? `${name}Response` : name, message.name];
}

/** The action of a fault that the contract does not declare. */
export function undeclaredFaultAction(version: AddressingVersion): string {
  return version === "2004" ? `${NS.wsa2004}/fault` : `${NS.wsa}/soap/fault`;
}
