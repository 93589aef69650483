import { resolve } from "../../symbols/table";
import type { Contract } from "../../workspace/contract";
import { type Endpoint, endpointName, endpointsOf, policySubjectsOf } from "../../wsdl/endpoints";
import { allOperationsOf } from "../../wsdl/interfaces";
import type { Binding, Message, Operation, Part, Port, PortType, Service } from "../../wsdl/model";
import { type BoundOperation, messageUsed, operationsOf, portTypeOf } from "../../wsdl/operations";
import { describePolicy } from "../../wsdl/policy/describe";
import { policyOf } from "../../wsdl/policy/policy";
import { describeParameter, describeSignature, type Signature, signatureOf } from "../../wsdl/signature";
import type { XmlElement } from "../../xml/tree";
import type { Exchange } from "../occurrences/occurrence";
import { bullets, code, plain, shortened } from "./markdown";
import { describeDefinedType, describeLocal, type Description } from "./schema";

const MOST_MEMBERS = 20;
const MOST_ENDPOINTS = 6;

type WsdlComponent = Message | Part | PortType | Operation | Exchange | Binding | Service | Port;

export function describeWsdl(component: WsdlComponent, contract: Contract | undefined): Description {
  const endpoints = contract ? endpointsOf(contract.symbols) : [];
  const offered = (wanted: (endpoint: Endpoint) => boolean): string =>
    listed(endpoints.filter(wanted), (endpoint) => describeEndpoint(endpoint, undefined, contract));
  switch (component.kind) {
    case "message":
      return { signature: messageLines(component) };
    case "part":
      return { signature: [`part ${partLine(component)}`, ...contentLines(component)] };
    case "input":
    case "output":
    case "fault": {
      const message = messageUsed(component.message);
      const facts = [component.action && `Action: ${code(component.action)}`];
      return { signature: [`${component.kind} ${component.name}`, ...(message ? messageLines(message) : [])], facts };
    }
    case "operation":
      return describeOperation(component, endpoints, contract);
    case "portType": {
      const line = (operation: Operation): string => shortened(describeSignature(signatureOf(operation)), 100);
      return {
        signature: block(`interface ${component.name.localName}`, allOperationsOf(component), line),
        facts: [offered(({ binding }) => portTypeOf(binding) === component)],
      };
    }
    case "binding": {
      const bound = component.portType ? ` implements ${localPart(component.portType.written)}` : "";
      return {
        signature: block(`binding ${component.name.localName}${bound}`, component.operations, ({ name }) => name),
        facts: [offered(({ binding }) => binding === component)],
      };
    }
    case "service":
      return {
        signature: block(`service ${component.name.localName}`, component.ports, portLine),
        facts: [offered(({ service }) => service === component)],
      };
    case "port":
      return { signature: [`port ${portLine(component)}`], facts: [offered(({ port }) => port === component)] };
  }
}

function describeOperation(operation: Operation, endpoints: readonly Endpoint[], contract?: Contract): Description {
  const targets = endpoints.flatMap((endpoint) => {
    const bound = operationsOf(endpoint.binding).find((candidate) => candidate.operation.node === operation.node);
    return bound ? { endpoint, bound } : [];
  });
  const first = targets.find(({ endpoint }) => endpoint.binding.protocol === "soap") ?? targets[0];
  return {
    signature: signatureLines(signatureOf(first?.bound ?? operation)),
    facts: [
      operation.pattern !== "request-response" && `A ${operation.pattern} operation.`,
      listed(targets, ({ endpoint, bound }) => describeEndpoint(endpoint, bound, contract)),
    ],
  };
}

function signatureLines({ name, pattern, parameters, faults }: Signature): string[] {
  const inputs = parameters.filter(({ mode }) => mode !== "out").map(describeParameter);
  const outputs = parameters.filter(({ mode }) => mode === "out").map(describeParameter);
  const list = (lead: string, items: readonly string[]): string[] => {
    const line = `${lead}(${items.join(", ")})`;
    return line.length <= 70 ? [line] : [`${lead}(`, ...indented(items, (item) => `${item},`), ")"];
  };
  const lines = list(`operation ${name}`, inputs);
  if (pattern !== "one-way" && outputs.length === 1) lines.push(`${lines.pop()} → ${outputs[0]}`);
  else if (pattern !== "one-way") lines.push(...list(`${lines.pop()} → `, outputs));
  return [...lines, ...indented(faults, ({ name, detail }) => `throws ${name}${detail ? `: ${detail.typeName}` : ""}`)];
}

function describeEndpoint(endpoint: Endpoint, bound: BoundOperation | undefined, contract?: Contract): string {
  const { service, port, binding } = endpoint;
  const protocol = { soap: `SOAP ${binding.soapVersion}`, http: "HTTP", other: "Not SOAP" }[binding.protocol];
  const form = bound && signatureOf(bound).style;
  const use = bound?.input?.use ?? bound?.output?.use ?? "literal";
  const style = bound ? `${bound.style}/${use}${form === "rpc" ? "" : ` ${form}`}` : binding.style;
  const action = bound?.soapAction || bound?.input?.abstract.action;
  const subjects: XmlElement[] = bound
    ? policySubjectsOf({ endpoint, operation: bound })
    : [service, port, binding, portTypeOf(binding)].flatMap((subject) => subject?.node ?? []);
  const demands = describePolicy(policyOf(subjects, contract?.documents ?? []));
  return [
    `${code(endpointName(endpoint))}: ${protocol}${binding.protocol === "soap" ? `, ${style}` : ""}`,
    port?.address ? `Address ${code(port.address)}` : !port && "No port offers this binding.",
    action && `Action ${code(action)}`,
    ...demands.slice(0, 12).map((demand) => plain(shortened(demand, 300).replace(/\s+/g, " "))),
  ]
    .filter(Boolean)
    .join("\n  - ");
}

function listed<Item>(items: readonly Item[], describe: (item: Item) => string): string {
  const more = items.length > MOST_ENDPOINTS ? [`… ${items.length - MOST_ENDPOINTS} more`] : [];
  return bullets([...items.slice(0, MOST_ENDPOINTS).map(describe), ...more]);
}

/** A message of one part stands for that part's content, so it shows that too. */
function messageLines({ name, parts }: Message): string[] {
  return [
    ...block(`message ${name.localName}`, parts, partLine),
    ...(parts.length === 1 ? parts.flatMap(contentLines) : []),
  ];
}

function partLine({ name, element, type }: Part): string {
  return `${name}: ${element ? `element ${localPart(element.written)}` : localPart(type?.written ?? "anyType")}`;
}

function contentLines(part: Part): readonly string[] {
  const element = part.element && resolve(part.element);
  if (element) return describeLocal(element).signature;
  const type = part.type && resolve(part.type);
  return type && type.kind !== "builtInType" ? describeDefinedType(type).signature : [];
}

function portLine({ name, binding }: Port): string {
  return binding ? `${name}: ${localPart(binding.written)}` : name;
}

function localPart(written: string): string {
  return written.slice(written.indexOf(":") + 1);
}

function block<Item>(head: string, items: readonly Item[], line: (item: Item) => string): string[] {
  return items.length === 0 ? [`${head} {}`] : [`${head} {`, ...indented(items, line), "}"];
}

function indented<Item>(items: readonly Item[], line: (item: Item) => string): string[] {
  const more = items.length > MOST_MEMBERS ? [`// … ${items.length - MOST_MEMBERS} more`] : [];
  return [...items.slice(0, MOST_MEMBERS).map(line), ...more].map((text) => `  ${text}`);
}
