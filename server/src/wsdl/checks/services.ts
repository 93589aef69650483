import type { Problem } from "../../base/problem";
import { quoted } from "../../base/wording";
import { resolve } from "../../symbols/table";
import type { Port, Service } from "../model";
import { wsdlProblem } from "../rules";
import { mixedProtocol } from "./protocols";
import { firstIsAt, repeatsIn, spanOf, tagBeside } from "./reporting";
import type { Structure } from "./structure";

export function checkService(service: Service, { spoiled }: Structure, problems: Problem[]): void {
  for (const [{ node, name }, first] of repeatsIn(service.ports, (port) => port.name)) {
    const message = `This service already has ${node.localName === "port" ? "a port" : "an endpoint"} ${quoted(name)}. Rename or remove one of them.`;
    problems.push(wsdlProblem("duplicate-member", spanOf(node), message, firstIsAt(first.node)));
  }
  for (const port of service.ports) if (!spoiled.has(port.node)) checkAddress(port, problems);
}

function checkAddress({ node, name, binding, addressNode }: Port, problems: Problem[]): void {
  const protocolNode = binding && resolve(binding)?.protocolNode;
  if (!protocolNode) return;
  if (addressNode) {
    for (const child of node.children) problems.push(...[mixedProtocol(child, protocolNode) ?? []].flat());
  } else if (!node.children.some((child) => /address|endpoint/i.test(child.localName))) {
    const message = `Port ${quoted(name)} has no address. Add ${tagBeside(protocolNode, 'address location="…"/')}.`;
    problems.push(wsdlProblem("port-address", spanOf(node), message));
  }
}

/** WSDL 1.1 §2.6: the names of ports are unique in a document, not just in a service. */
export function checkPortNames(services: readonly Service[], problems: Problem[]): void {
  // Two services of one name are reported as that.
  const copies = new Set(repeatsIn(services, ({ name }) => name.localName).map(([copy]) => copy));
  const ports = services.flatMap((service) => {
    const repeats = new Set(repeatsIn(service.ports, ({ name }) => name).map(([port]) => port));
    return copies.has(service) ? [] : service.ports.filter((port) => !repeats.has(port));
  });
  for (const [{ node, name }, first] of repeatsIn(ports, (port) => port.name)) {
    const message = `Another service of this file has a port ${quoted(name)}. Rename one of them.`;
    problems.push(wsdlProblem("repeated-name", spanOf(node), message, firstIsAt(first.node)));
  }
}
