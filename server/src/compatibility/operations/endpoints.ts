// Finds, for each operation at each endpoint of OLD, the one that NEW has in its place.
import { bodyAccessorsOf } from "../../soap/parts";
import type { SymbolTable } from "../../symbols/table";
import { type Endpoint, endpointName, endpointsOf, type Target } from "../../wsdl/endpoints";
import type { Binding, Operation } from "../../wsdl/model";
import { type BoundOperation, messageUsed, operationsOf, portTypeOf } from "../../wsdl/operations";
import { callNameOf, operationsNamed } from "../../wsdl/overloads";
import type { XmlElement } from "../../xml/tree";
import { type Both, both, type Change, type Finding, type Verdict, type Version } from "../model";

export interface Matching {
  readonly pairs: Both<Target>[];
  readonly changes: Change[];
}

export function matchOperations(versions: Both<Version>): Matching {
  const endpoints = both((side) => endpointsWithAbstract(versions[side].symbols));
  const partners = new Map(endpoints.old.map((endpoint) => [endpoint, partnerOf(endpoint, endpoints.new)]));
  const taken = new Set(partners.values());
  const fresh = endpoints.new.filter((endpoint) => !taken.has(endpoint));
  const oldNames = new Set(endpoints.old.flatMap(namesAt));
  const { pairs, changes }: Matching = { pairs: [], changes: [] };
  const report = (verdict: Verdict, finding: Finding, operations: readonly string[]): void =>
    void changes.push({ ...finding, verdict, operations });
  const roots = both((side) => versions[side].symbols.modules[0]?.node);

  for (const [endpoint, partner] of partners) {
    const moved: string[] = [];
    for (const operation of operationsOf(endpoint.binding)) {
      const { name } = operation;
      const places = [
        ...(partner ? [partner] : []),
        ...fresh.filter((other) => protocolOf(other) === protocolOf(endpoint)),
      ];
      const target = counterpartAmong(places, operation, oldNames);
      if (target) pairs.push({ old: { endpoint, operation }, new: target });
      else if (!partner && endpoints.new.some((other) => namesAt(other).includes(name))) moved.push(name);
      else {
        const nodes = {
          old: operation.operation.node,
          new: (partner && portTypeOf(partner.binding)?.node) ?? roots.new,
        };
        report(
          "breaking",
          { code: "operation-removed", subject: name, message: `The operation "${name}" is gone.`, nodes },
          [name],
        );
      }
    }
    if (moved.length === 0) continue;
    const subject = endpointName(endpoint);
    const message = `The port "${subject}" is gone, and no other offers its operations by ${protocolOf(endpoint)}.`;
    report(
      "breaking",
      { code: "port-removed", subject, message, nodes: { old: nodeOf(endpoint), new: roots.new } },
      moved,
    );
  }

  const used = new Set<Endpoint | BoundOperation>(pairs.flatMap(({ new: now }) => [now.endpoint, now.operation]));
  for (const endpoint of endpoints.new) {
    const added = operationsOf(endpoint.binding).filter((operation) => !used.has(operation));
    const isNewPort =
      !used.has(endpoint) &&
      !taken.has(endpoint) &&
      (added.length === 0 || added.some(({ name }) => oldNames.has(name)));
    if (isNewPort && endpoint.port) {
      const subject = endpointName(endpoint);
      const nodes = { old: roots.old, new: nodeOf(endpoint) };
      report(
        "compatible",
        { code: "port-added", subject, message: `The port "${subject}" is new.`, nodes },
        namesAt(endpoint),
      );
    }
    for (const { name, operation } of added.filter((one) => !isNewPort || !oldNames.has(one.name))) {
      const before = [...partners].find(([, partner]) => partner === endpoint)?.[0];
      const nodes = { old: (before && portTypeOf(before.binding)?.node) ?? roots.old, new: operation.node };
      report(
        "compatible",
        { code: "operation-added", subject: name, message: `The operation "${name}" is new.`, nodes },
        [name],
      );
    }
  }
  return { pairs, changes };
}

/** The endpoint with the most of its operations, of the same protocol; or with another protocol under the same name. */
function partnerOf(endpoint: Endpoint, candidates: readonly Endpoint[]): Endpoint | undefined {
  const names = new Set(namesAt(endpoint));
  const scored = candidates.map((other) => {
    const shared = namesAt(other).filter((name) => names.has(name)).length / Math.max(1, names.size);
    const isNamesake = endpointName(other) === endpointName(endpoint);
    const hasBinding = other.binding.name.localName === endpoint.binding.name.localName;
    const isAlike = protocolOf(other) === protocolOf(endpoint) || [other, endpoint].some(isAbstract);
    const hasAddress = other.port?.address === endpoint.port?.address;
    const isCandidate =
      isNamesake || ((isAlike || (candidates.length === 1 && hasBinding)) && (shared > 0 || hasBinding));
    const score =
      8 * shared + 4 * Number(isAlike) + 3 * Number(isNamesake) + Number(hasBinding) + Number(hasAddress) / 2;
    return { other, score: isCandidate ? score : 0 };
  });
  return scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0]?.other;
}

/** By name; or else a new operation that takes the same request. */
function counterpartAmong(
  endpoints: readonly Endpoint[],
  old: BoundOperation,
  oldNames: ReadonlySet<string>,
): Target | undefined {
  const requestOf = ({ input }: BoundOperation): string | undefined =>
    (input?.rpcWrapper ?? (input && bodyAccessorsOf(input)[0]?.name))?.localName;
  const tests: ((now: BoundOperation) => boolean)[] = [
    (now) => now.name === old.name && callNameOf(now) === callNameOf(old),
    (now) => now.name === old.name && now.input?.name === old.input?.name,
    (now) => now.name === old.name,
    (now) => !oldNames.has(now.name) && requestOf(old) !== undefined && requestOf(now) === requestOf(old),
  ];
  for (const test of tests) {
    for (const endpoint of endpoints) {
      const operation = (
        test === tests.at(-1) ? operationsOf(endpoint.binding) : operationsNamed(endpoint.binding, old.name)
      ).find(test);
      if (operation) return { endpoint, operation };
    }
  }
  return undefined;
}

/** A port type that has no binding is compared as if it had a document/literal one. */
function endpointsWithAbstract(symbols: SymbolTable): Endpoint[] {
  const endpoints = endpointsOf(symbols);
  const bound = new Set(endpoints.map(({ binding }) => portTypeOf(binding)));
  const unbound = symbols.all("portType").filter(({ component }) => !bound.has(component));
  const madeUp = unbound.map(
    ({ component: { name, node, wsdl, operations }, slot, declaration, nameAttribute }): Endpoint => {
      const none = { soapAction: undefined, style: undefined, input: undefined, output: undefined, faults: [] };
      const binding: Binding = {
        ...{ kind: "binding", name, node, wsdl, protocol: "soap", protocolNode: undefined, soapVersion: undefined },
        style: operations.some(hasTypedPart) ? "rpc" : "document",
        portType: {
          kind: "reference",
          to: "portType",
          attribute: nameAttribute,
          written: name.localName,
          offset: 0,
          declaration,
          slot,
          toOriginal: false,
        },
        operations: operations.map((operation) => ({ ...none, node: operation.node, name: operation.name })),
      };
      return { binding, service: undefined, port: undefined };
    },
  );
  return [...endpoints, ...madeUp];
}

function hasTypedPart({ input }: Operation): boolean {
  return messageUsed(input?.message)?.parts.some(({ type }) => type) ?? false;
}

export function isAbstract({ binding }: Endpoint): boolean {
  return binding.node.localName !== "binding";
}

export function protocolOf({ binding: { protocol, soapVersion } }: Endpoint): string {
  return protocol === "soap" ? `SOAP ${soapVersion ?? "1.1"}` : protocol === "http" ? "plain HTTP" : "another protocol";
}

export function nodeOf({ port, binding }: Endpoint): XmlElement {
  return port?.node ?? binding.node;
}

function namesAt({ binding }: Endpoint): string[] {
  return operationsOf(binding).map(({ name }) => name);
}
