import { resolve } from "../../symbols/table";
import type { PortType, Service, SoapVersion } from "../../wsdl/model";
import { messageUsed, portTypeOf } from "../../wsdl/operations";
import type { AttributeDraft, ElementDraft } from "../../xml/draft";
import { type QName, qname } from "../../xml/names";
import type { Action } from "./action";
import { boundOperationDraft, newManner, type OperationShape, shapeOf, soapNamespace } from "./binding-drafts";
import { Change } from "./change";
import { drafterFor, firstFree, freeName, indexInWsdl, wsdl11 } from "./places";

const HTTP_TRANSPORT = "http://schemas.xmlsoap.org/soap/http";

/** A SOAP binding for a port type, and a port for it: in the file's service for that port type, or in a new one. */
export function generateBinding(portType: PortType, version: SoapVersion): Action {
  const { wsdl, operations } = portType;
  const stem = portType.name.localName.replace(/(?<=.)(?:PortType|Port|Interface|Soap)$/, "");
  const binding = qname(wsdl.targetNamespace, freeName(wsdl, "binding", `${stem}Soap${version === "1.2" ? "12" : ""}`));
  const services = wsdl.symbols.all("service").map(({ component }) => component);
  const ports = services.flatMap((service) => service.ports.map(({ name }) => name));
  const port = firstFree(binding.localName, (name) => ports.includes(name));
  const service = services.find((candidate) => candidate.wsdl === wsdl && offers(candidate, portType));
  const draft = drafterFor(wsdl.node.namespace);

  const change = new Change();
  const is11 = wsdl.version === "1.1";
  const isRpc = operations.some(({ input, output }) =>
    [input, output].some((side) => messageUsed(side?.message)?.parts.some((part) => part.type)),
  );
  const bindingDraft = is11
    ? binding11(binding, portType.name, operations.map(shapeOf), version, isRpc)
    : binding20(binding, portType, version);
  change.insert(wsdl.node, indexInWsdl(wsdl.node, "binding"), bindingDraft);
  const portDraft = is11
    ? port11(port, binding, version)
    : draft("endpoint", { name: port, binding, address: addressOf(port) });
  const settings = { name: freeName(wsdl, "service", `${stem}Service`), interface: is11 ? undefined : portType.name };
  if (service) change.append(service.node, portDraft);
  else change.insert(wsdl.node, indexInWsdl(wsdl.node, "service"), draft("service", settings, [portDraft]));
  return { title: `Generate a SOAP ${version} binding and ${service ? "port" : "service"}`, change };
}

function offers({ ports }: Service, portType: PortType): boolean {
  return ports.some((port) => {
    const binding = port.binding && resolve(port.binding);
    return binding && portTypeOf(binding) === portType;
  });
}

export function binding11(
  name: QName,
  type: QName,
  operations: readonly OperationShape[],
  version: SoapVersion,
  isRpc: boolean,
): ElementDraft {
  const manner = newManner(soapNamespace(version), name.namespace, isRpc);
  return wsdl11("binding", { name: name.localName, type }, [
    drafterFor(soapNamespace(version))("binding", { style: isRpc ? "rpc" : "document", transport: HTTP_TRANSPORT }),
    ...operations.map((operation) => boundOperationDraft(operation, manner)),
  ]);
}

export function port11(name: string, binding: QName, version: SoapVersion): ElementDraft {
  return wsdl11("port", { name, binding }, [
    drafterFor(soapNamespace(version))("address", { location: addressOf(name) }),
  ]);
}

function addressOf(port: string): string {
  return `http://127.0.0.1:8080/${encodeURIComponent(port)}`;
}

/** WSDL 2.0 binds every operation by default. */
function binding20(name: QName, { wsdl, name: type }: PortType, version: SoapVersion): ElementDraft {
  const extension = `${wsdl.node.namespace}/soap`;
  const protocol =
    version === "1.2"
      ? "http://www.w3.org/2003/05/soap/bindings/HTTP/"
      : "http://www.w3.org/2006/01/soap11/bindings/HTTP/";
  const attributes: AttributeDraft[] = [
    { name: qname("", "name"), value: name.localName },
    { name: qname("", "interface"), value: type },
    { name: qname("", "type"), value: extension },
    { name: qname(extension, "version"), value: version },
    { name: qname(extension, "protocol"), value: protocol },
  ];
  return drafterFor(wsdl.node.namespace)("binding", attributes);
}
