// How two operations differ outside their messages: where and how they are called, and under what names.
import { quoted } from "../../base/wording";
import { addressingActionOf } from "../../soap/actions";
import { httpSettingsOf } from "../../soap/samples/plain-http";
import { endpointName, type Target } from "../../wsdl/endpoints";
import type { BoundMessage, BoundOperation } from "../../wsdl/operations";

import { describeNamespace } from "../../xml/names";
import { valueOf, type XmlElement } from "../../xml/tree";
import type { Code } from "../codes";
import { type Both, both, type Change, type Side, SIDES, type Verdict } from "../model";
import type { Namespaces } from "../namespaces";
import { isAbstract, nodeOf, protocolOf } from "./endpoints";
import { comparePolicies, type Policies } from "./policies";

/** Something that an operation has on both sides, and that must stay as it is. */
interface Trait {
  readonly code: Code;
  readonly verdict: Verdict;
  /** As it starts a sentence. */
  readonly name: string;
  readonly subject: string;
  readonly value: (target: Target, side: Side) => string | undefined;
  readonly node: (target: Target) => XmlElement | undefined;
}

export function compareWire(targets: Both<Target>, namespaces: Namespaces, policies: Both<Policies>): Change[] {
  const operations = [targets.old.operation.name];
  const isBound = !isAbstract(targets.old.endpoint) && !isAbstract(targets.new.endpoint);
  const policy = both((side) => policies[side].of(targets[side]));
  const changes = [...namesOf(targets.old), ...(isBound ? bindingTraitsOf(targets.old) : [])].flatMap(
    ({ code, verdict, name, subject, value, node }): Change[] => {
      const [from, to] = SIDES.map((side) => value(targets[side], side));
      if (from === undefined || to === undefined || from === to) return [];
      const message = `${name} changes from ${from} to ${to}.`;
      return [{ verdict, code, subject, detail: to, message, operations, nodes: both((side) => node(targets[side])) }];
    },
  );
  const { old: was, new: is } = both((side) => targets[side].operation.portType);
  if (was.name.namespace !== is.name.namespace) {
    const [from, to] = [was.name.namespace, is.name.namespace];
    const message = `The WSDL's own names move from ${describeNamespace(from)} to ${describeNamespace(to)}. Generated code changes with them.`;
    const nodes = { old: was.wsdl.node, new: is.wsdl.node };
    changes.push({
      verdict: "risky",
      code: "component-renamed",
      subject: namespaces.move(from, to, nodes).subject,
      detail: to,
      message,
      nodes,
      operations,
    });
  }
  if (!isBound) return changes;
  const nodes = both((side) => targets[side].endpoint.binding.node);
  const usesAddressing = SIDES.every((side) => policy[side].addressing);
  return [
    ...changes,
    ...compareActions(
      both((side) => targets[side].operation),
      namespaces,
      usesAddressing,
    ),
    ...comparePolicies(policy).map((change) => ({ ...change, nodes, operations })),
  ];
}

function namesOf({ operation: old, endpoint: before }: Target): Trait[] {
  const renamed = { code: "component-renamed", verdict: "risky" } as const;
  return [
    {
      code: "pattern-changed",
      verdict: "breaking",
      name: `The operation "${old.name}"`,
      subject: old.name,
      value: ({ operation }) => operation.operation.pattern,
      node: ({ operation }) => operation.operation.node,
    },
    {
      code: "operation-renamed",
      verdict: "risky",
      name: "The name of an operation",
      subject: old.name,
      value: ({ operation }) => quoted(operation.name),
      node: ({ operation }) => operation.operation.node,
    },
    {
      ...renamed,
      name: "The name of the port type",
      subject: old.portType.name.localName,
      value: ({ operation }) => quoted(operation.portType.name.localName),
      node: ({ operation }) => operation.portType.node,
    },
    {
      ...renamed,
      name: "The name of the service",
      subject: before.service?.name.localName ?? "",
      value: ({ endpoint: { service } }) => service && quoted(service.name.localName),
      node: ({ endpoint }) => endpoint.service?.node,
    },
    {
      ...renamed,
      name: "The name of the port",
      subject: endpointName(before),
      value: ({ endpoint }) => (isAbstract(endpoint) ? undefined : quoted(endpointName(endpoint))),
      node: ({ endpoint }) => nodeOf(endpoint),
    },
  ];
}

function bindingTraitsOf({ operation: old, endpoint: before }: Target): Trait[] {
  const port = endpointName(before);
  const protocol = { code: "protocol-changed", verdict: "breaking" } as const;
  const bindingNode = ({ endpoint: { binding } }: Target): XmlElement => binding.protocolNode ?? binding.node;
  const operationNode = ({ operation }: Target): XmlElement => operation.written.node;
  const messagesOf = ({ input, output }: BoundOperation): BoundMessage[] =>
    [old.input && input, old.output && output].flatMap((message) => message ?? []);
  const isComparable = (operation: BoundOperation): boolean => operation.operation.pattern === old.operation.pattern;
  return [
    {
      code: "address-changed",
      verdict: "risky",
      name: "The address",
      subject: port,
      value: ({ endpoint: { port } }) => port?.address && quoted(port.address.trim(), 500),
      node: ({ endpoint }) => endpoint.port?.addressNode ?? nodeOf(endpoint),
    },
    {
      ...protocol,
      name: `The port "${port}"`,
      subject: port,
      value: ({ endpoint }) => protocolOf(endpoint),
      node: bindingNode,
    },
    {
      ...protocol,
      name: `The transport of "${port}"`,
      subject: port,
      value: (target) => {
        const transport = valueOf(bindingNode(target), "transport")?.trim();
        return transport && (/\/http\/?$/i.test(transport) ? "HTTP" : quoted(transport, 500));
      },
      node: bindingNode,
    },
    {
      ...protocol,
      name: `The HTTP request of "${old.name}"`,
      subject: old.name,
      value: ({ operation }) => {
        const settings = operation.binding.protocol === "http" ? httpSettingsOf(operation) : undefined;
        return settings && quoted(`${settings.method} ${settings.location}`, 500);
      },
      node: operationNode,
    },
    {
      code: "style-changed",
      verdict: "breaking",
      name: "The style",
      subject: before.binding.name.localName,
      value: ({ operation }) =>
        isComparable(operation)
          ? `${operation.style}/${[...new Set(messagesOf(operation).map(({ use }) => use))].join("+")}`
          : undefined,
      node: operationNode,
    },
    {
      code: "attachments-changed",
      verdict: "breaking",
      name: `What "${old.name}" attaches`,
      subject: old.name,
      value: ({ operation }) => {
        const parts = messagesOf(operation).flatMap(({ attachments }) => attachments);
        const described = parts.map(({ part, types }) => `${part.name} (${types.toSorted().join(", ")})`);
        return isComparable(operation) ? described.sort().join(", ") || "nothing" : undefined;
      },
      node: operationNode,
    },
  ];
}

function compareActions(bound: Both<BoundOperation>, namespaces: Namespaces, usesAddressing: boolean): Change[] {
  const nodes = both((side) => bound[side].written.node);
  const actions = new Map([["SOAP action", both((side) => bound[side].soapAction?.trim() ?? "")]]);
  for (const part of ["input", "output"] as const) {
    const [old, now] = [bound.old[part], bound.new[part]];
    if (!old || !now || !(usesAddressing || (old.abstract.action && now.abstract.action))) continue;
    const own = { old: addressingActionOf(bound.old, old), new: addressingActionOf(bound.new, now) };
    const isSoapAction = SIDES.every((side) => own[side] === bound[side].soapAction);
    if (!isSoapAction) actions.set(`WS-Addressing action of the ${part}`, own);
  }
  const operations = [bound.old.name];
  return [...actions].flatMap(([what, { old, new: now }]): Change[] => {
    if (old === now) return [];
    const move = [...namespaces.moves].find(
      ([from, to]) => old.startsWith(from) && to + old.slice(from.length) === now,
    );
    if (move) return [{ ...namespaces.move(...move, nodes), verdict: "breaking", operations }];
    // Actions that end in their operation's name change together, for one cause.
    const at = old.lastIndexOf(bound.old.name);
    const ending = at > 0 && now.endsWith(old.slice(at)) ? old.length - at : 0;
    const [from, to] = [old, now].map((action) => quoted(ending > 0 ? `${action.slice(0, -ending)}…` : action, 500));
    const subject = ending > 0 ? bound.old.portType.name.localName : bound.old.name;
    const message = `The ${what} changes from ${from} to ${to}.`;
    return [{ verdict: "breaking", code: "action-changed", subject, detail: to, message, nodes, operations }];
  });
}
