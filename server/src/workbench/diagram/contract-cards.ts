import { counted } from "../../base/wording";
import type { Definition } from "../../symbols/model";
import { resolve, type SymbolTable } from "../../symbols/table";
import type { Contract } from "../../workspace/contract";
import { endpointsOf } from "../../wsdl/endpoints";
import { allOperationsOf } from "../../wsdl/interfaces";
import type { Binding, Operation, OperationMessage, Part, Port, PortType, Service } from "../../wsdl/model";
import { type BoundMessage, type BoundOperation, messageUsed, operationsOf, portTypeOf } from "../../wsdl/operations";
import { describeSignature, signatureOf } from "../../wsdl/signature";
import { type Card, type Row, unresolved } from "./cards";
import { localRow, typedRow, typeRow } from "./schema-cards";

/** Where the diagram of a document starts: its services and what they do not reach, or a schema's own declarations. */
export function rootCards({ symbols }: Contract, uri: string): Card[] {
  const isSchema = symbols.modules.find(({ node }) => node.document.uri === uri)?.kind === "schema";
  const own = isSchema ? listCards(symbols, ({ declaration }) => declaration.node.document.uri === uri) : [];
  if (own.length > 0) return own;
  const lists = listCards(symbols, () => true);
  const roots = isSchema ? [] : wsdlCards(symbols);
  if (roots.length === 0 || lists.length === 0) return [...roots, ...lists];
  const rows = lists.map((card): Row => ({ kind: "list", name: card.name, card }));
  return [...roots, { kind: "list", name: "Schemas", detail: "global declarations", subject: rows, rows: () => rows }];
}

function wsdlCards(symbols: SymbolTable): Card[] {
  const bound = new Set(symbols.all("binding").map(({ component }) => portTypeOf(component)));
  return [
    ...symbols.all("service").map(({ component }) => serviceCard(component)),
    ...endpointsOf(symbols).flatMap(({ binding, port }) => (port ? [] : bindingCard(binding))),
    ...symbols.all("portType").flatMap(({ component }) => (bound.has(component) ? [] : portTypeCard(component))),
  ];
}

function listCards(symbols: SymbolTable, shows: (definition: Definition) => boolean): Card[] {
  const list = <Item>(name: string, noun: string, items: Item[], rowOf: (item: Item) => Row): Card[] => {
    const rows = (): Row[] => items.map(rowOf);
    return items.length > 0 ? [{ kind: "list", name, detail: counted(items.length, noun), subject: items, rows }] : [];
  };
  return [
    ...list("Elements", "global element", symbols.all("element").filter(shows), ({ component }) => localRow(component)),
    ...list("Types", "named type", symbols.all("type").filter(shows), ({ component }) => typeRow(component)),
  ];
}

function serviceCard(service: Service): Card {
  const { name, node, ports } = service;
  const rows = (): Row[] => ports.map(portRow);
  return { kind: "service", name: name.localName, detail: "service", node, subject: service, rows };
}

function portRow({ name, node, address, binding: reference }: Port): Row {
  const binding = reference && resolve(reference);
  const detail = binding ? protocolOf(binding) : "unresolved binding";
  return { kind: "port", name, node, detail, notes: () => [address], card: binding && bindingCard(binding) };
}

function protocolOf({ protocol, soapVersion }: Binding): string | undefined {
  return protocol === "soap" ? `SOAP ${soapVersion}` : protocol === "http" ? "HTTP" : undefined;
}

function bindingCard(binding: Binding): Card {
  const { name, node, portType } = binding;
  const operations = operationsOf(binding);
  const detail = `${protocolOf(binding) ?? ""} binding, ${counted(operations.length, "operation")}`.trim();
  const rows = (): Row[] =>
    portType && !portTypeOf(binding)
      ? [unresolved(portType.written, node)]
      : operations.map((bound) => operationRow(bound.operation, bound));
  return { kind: "binding", name: name.localName, detail, node, subject: binding, rows };
}

function portTypeCard(portType: PortType): Card {
  const { name, node, wsdl } = portType;
  const operations = allOperationsOf(portType);
  const detail = `${wsdl.version === "2.0" ? "interface" : "port type"}, ${counted(operations.length, "operation")}`;
  const rows = (): Row[] => operations.map((operation) => operationRow(operation));
  return { kind: "portType", name: name.localName, detail, node, subject: portType, rows };
}

function operationRow(operation: Operation, bound?: BoundOperation): Row {
  const { name, node, pattern, input, output, faults } = operation;
  const notes = (): string[] => [
    describeSignature(signatureOf(bound ?? operation)).slice(name.length),
    bound?.soapAction ? `action ${bound.soapAction}` : "",
  ];
  const rows = (): Row[] => [
    ...messageRows("input", input, bound?.input),
    ...messageRows("output", output, bound?.output),
    ...faults.flatMap((fault, index) => messageRows("fault", fault, bound?.faults[index])),
  ];
  const use = (bound?.input ?? bound?.output)?.use ?? "literal";
  const detail = bound?.binding.protocol === "soap" ? `${bound.style}/${use} operation` : "operation";
  const card: Card = {
    kind: "operation",
    name,
    detail,
    node: bound?.written.node ?? node,
    subject: bound ?? operation,
    rows,
  };
  return { kind: "operation", name, detail: pattern === "request-response" ? undefined : pattern, node, notes, card };
}

function messageRows(kind: "input" | "output" | "fault", use?: OperationMessage, bound?: BoundMessage): Row[] {
  if (!use) return [];
  const message = messageUsed(use.message);
  const missing = use.message?.kind === "reference" ? `${use.message.written} (unresolved)` : undefined;
  const node = message?.node ?? use.node;
  return [
    { kind, name: kind, detail: message?.name.localName ?? missing, node, documented: [use.node, node] },
    ...(bound?.headers ?? []).map(({ part }) => partRow(part, "header")),
    ...(bound?.parts ?? message?.parts ?? []).map((part) => partRow(part)),
    ...(bound?.attachments ?? []).map(({ part }) => partRow(part, "attachment")),
  ];
}

/** A part with an element goes by the element's name, as it does in a message. */
function partRow({ name, node, element, type }: Part, place?: "header" | "attachment"): Row {
  const declaration = element && resolve(element);
  if (element && !declaration) return unresolved(element.written, node, 1);
  const row = declaration ? localRow(declaration) : typedRow({ kind: "part", name, node }, type && resolve(type));
  // The card that it opens names the type.
  const detail = place ?? (row.detail === row.name ? undefined : row.detail);
  const notes = (): (string | false | undefined)[] => [`part ${name}`, place && row.detail, ...(row.notes?.() ?? [])];
  return { ...row, detail, indent: 1, notes };
}
