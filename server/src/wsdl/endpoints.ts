import { nearestName } from "../base/nearest";
import { Failure } from "../base/problem";
import { listOf } from "../base/wording";
import { resolve, type SymbolTable } from "../symbols/table";
import type { XmlElement } from "../xml/tree";
import type { Binding, Port, Service } from "./model";
import { type BoundOperation, operationsOf } from "./operations";
import { callNameOf, operationCalled } from "./overloads";

/** A binding, with a port that offers it. Many contracts have bindings that no port offers. */
export interface Endpoint {
  readonly binding: Binding;
  readonly service: Service | undefined;
  readonly port: Port | undefined;
}

/** An operation at one endpoint: all that a request needs. */
export interface Target {
  readonly endpoint: Endpoint;
  readonly operation: BoundOperation;
}

/** One for each port, then one for each binding without a port. */
export function endpointsOf(symbols: SymbolTable): Endpoint[] {
  const ported = symbols.all("service").flatMap(({ component: service }) =>
    service.ports.flatMap((port) => {
      const binding = port.binding && resolve(port.binding);
      return binding ? { binding, service, port } : [];
    }),
  );
  const offered = new Set(ported.map(({ binding }) => binding));
  const rest = symbols.all("binding").filter(({ component }) => !offered.has(component));
  return [...ported, ...rest.map(({ component }) => ({ binding: component, service: undefined, port: undefined }))];
}

export function soapEndpointsOf(symbols: SymbolTable): Endpoint[] {
  return endpointsOf(symbols).filter(({ binding }) => binding.protocol === "soap");
}

/** Those of SOAP, then those of plain HTTP (WSDL 1.1 §4), which are all that a request can be written for. */
export function callableEndpointsOf(symbols: SymbolTable): Endpoint[] {
  const all = endpointsOf(symbols);
  return (["soap", "http"] as const).flatMap((protocol) => all.filter(({ binding }) => binding.protocol === protocol));
}

/** What `--port` and `@port` call it. */
export function endpointName({ port, binding }: Endpoint): string {
  return port?.name ?? binding.name.localName;
}

/** The SOAP endpoints that a port's or a binding's name means; all of them without a name. */
export function endpointsNamed(
  symbols: SymbolTable,
  name: string | undefined,
  all = soapEndpointsOf(symbols),
): Endpoint[] {
  if (name === undefined) return all;
  const ports = all.filter(({ port }) => port?.name === name);
  return ports.length > 0 ? ports : all.filter(({ binding }) => binding.name.localName === name);
}

/** The first of the endpoints that has the operation. Fails with the nearest name where there is none. */
export function findTarget(
  symbols: SymbolTable,
  operationName: string,
  portName?: string,
  all = soapEndpointsOf(symbols),
): Target {
  if (all.length === 0)
    throw new Failure("The contract has no SOAP binding. Use the WSDL that has the binding, or add one.");
  const endpoints = endpointsNamed(symbols, portName, all);
  if (endpoints.length === 0) throw notFound("SOAP port", portName ?? "", all.map(endpointName));
  for (const endpoint of endpoints) {
    const operation = operationCalled(endpoint.binding, operationName);
    if (operation) return { endpoint, operation };
  }
  const names = endpoints.flatMap(({ binding }) => operationsOf(binding).map(callNameOf));
  throw notFound("operation", operationName, names);
}

function notFound(what: string, name: string, known: readonly string[]): Failure {
  const nearest = nearestName(name, known);
  const advice = nearest ? `Did you mean "${nearest}"?` : `It has ${listOf([...new Set(known)], "and") || "none"}.`;
  return new Failure(`The contract has no ${what} "${name}". ${advice}`);
}

/** The elements whose policies apply to a request (WS-PolicyAttachment §4.1). */
export function policySubjectsOf({ endpoint, operation }: Target): XmlElement[] {
  const { input } = operation;
  const subjects = [endpoint.service, endpoint.port, endpoint.binding, operation.portType, operation.operation];
  return [...subjects, operation.written, input?.abstract, input?.written, input?.message].flatMap(
    (subject) => subject?.node ?? [],
  );
}
