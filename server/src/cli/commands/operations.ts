import { Failure } from "../../base/problem";
import { type Endpoint, endpointsOf } from "../../wsdl/endpoints";
import { allOperationsOf, lineageOf } from "../../wsdl/interfaces";
import type { Binding, Operation, PortType } from "../../wsdl/model";
import { type BoundOperation, operationsOf, portTypeOf } from "../../wsdl/operations";
import { callNameOf } from "../../wsdl/overloads";
import { describeSignature, type Parameter, signatureOf } from "../../wsdl/signature";
import { nameKey } from "../../xml/names";
import { documentationOf } from "../../xsd/documentation";
import { exactly, formatOf, readArguments } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, loadContract, openWorkspace, warnOfErrors } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { displayName, printable, printJson } from "../output";

export const help: Help = {
  usage: ["CONTRACT"],
  options: [["--format text|json", "JSON has each operation's parameters too."], ...CONTRACT_HELP],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("operations", args, {
    ...CONTRACT_OPTIONS,
    format: { type: "string" },
  });
  const [argument] = exactly("operations", positionals, "contract");
  const format = formatOf(values.format, "text", "json");
  const workspace = openWorkspace(values);
  const contract = await loadContract(argument, values, workspace);
  const { symbols } = contract;
  if (symbols.modules[0]?.kind === "schema") {
    throw new Failure(`${displayName(contract.uri)} is a schema, which has no operations. Give the WSDL that uses it.`);
  }

  const endpoints = endpointsOf(symbols);
  const bound = new Set(endpoints.flatMap(({ binding }) => portTypeOf(binding) ?? []).flatMap(lineageOf));
  const abstract = symbols.all("portType").flatMap(({ component }) => (bound.has(component) ? [] : component));
  if (format === "json") printJson([...endpoints.map(endpointJson), ...abstract.map(portTypeJson)]);
  else if (endpoints.length + abstract.length === 0) console.error("The contract has no port type and no binding.");
  else console.log(printable([...endpoints.map(endpointText), ...abstract.map(portTypeText)].join("\n\n")));
  const isEmpty = endpoints.every(({ binding }) => operationsOf(binding).length === 0) && abstract.length === 0;
  return (await warnOfErrors(contract, workspace)) && isEmpty ? EXIT.findings : EXIT.fine;
}

function protocolOf({ protocol, soapVersion }: Binding): string {
  return { soap: `SOAP ${soapVersion}`, http: "HTTP", other: "other" }[protocol];
}

function endpointText({ service, port, binding }: Endpoint): string {
  const offer = service && port ? `service ${service.name.localName}, port ${port.name}, ` : "";
  const heading = `${offer}binding ${binding.name.localName} (${protocolOf(binding)})`;
  return section(port?.address ? `${heading} at ${port.address}` : heading, operationsOf(binding));
}

function portTypeText(portType: PortType): string {
  return section(`port type ${portType.name.localName} (no binding)`, allOperationsOf(portType));
}

function section(heading: string, operations: readonly (Operation | BoundOperation)[]): string {
  return [heading, ...operations.map(operationText)].join("\n  ");
}

function operationText(operation: Operation | BoundOperation): string {
  const callName = "binding" in operation ? callNameOf(operation) : operation.name;
  return describeSignature(signatureOf(operation)) + (callName === operation.name ? "" : `  (call it ${callName})`);
}

function endpointJson({ service, port, binding }: Endpoint): object {
  return {
    service: service?.name.localName ?? null,
    port: port?.name ?? null,
    address: port?.address ?? null,
    binding: binding.name.localName,
    protocol: protocolOf(binding),
    portType: portTypeOf(binding)?.name.localName ?? null,
    operations: operationsOf(binding).map(operationJson),
  };
}

function portTypeJson(portType: PortType): object {
  const none = { service: null, port: null, address: null, binding: null, protocol: null };
  return { ...none, portType: portType.name.localName, operations: allOperationsOf(portType).map(operationJson) };
}

function operationJson(operation: Operation | BoundOperation): object {
  const bound = "binding" in operation ? operation : undefined;
  const signature = signatureOf(operation);
  const { name, style, pattern, parameters, faults } = signature;
  return {
    name,
    ...(bound && callNameOf(bound) !== name && { callName: callNameOf(bound) }),
    signature: describeSignature(signature),
    documentation: documentationOf("binding" in operation ? operation.operation.node : operation.node),
    pattern,
    style,
    use: (bound?.input ?? bound?.output)?.use ?? null,
    soapAction: bound?.soapAction ?? null,
    parameters: parameters.map(parameterJson),
    faults: faults.map((fault) => ({ name: fault.name, ...namesOf(fault.detail) })),
  };
}

function parameterJson(parameter: Parameter): object {
  const { name, mode, place, min, max } = parameter;
  return { name, mode, place, ...namesOf(parameter), optional: min === 0, repeated: max > 1 };
}

function namesOf(parameter: Parameter | undefined): object {
  const [element, type] = [parameter?.declaration?.name, parameter?.type?.name];
  return { element: element ? nameKey(element) : null, type: type ? nameKey(type) : null };
}
