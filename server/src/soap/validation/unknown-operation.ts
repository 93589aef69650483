import { nearestName } from "../../base/nearest";
import type { Problem } from "../../base/problem";
import { listOf } from "../../base/wording";
import type { Endpoint, Target } from "../../wsdl/endpoints";
import { operationsOf } from "../../wsdl/operations";
import { describeNamespace } from "../../xml/names";
import { nameSpan } from "../../xml/spans";
import { UNBOUND } from "../../xml/tree";
import { bodyNameOf, targetsWithAction } from "../dispatch";
import type { Direction, Envelope } from "../envelope";
import { messageOf } from "../parts";
import { bodyEntriesOf } from "../references";
import { soapProblem } from "../rules";
import { holdsVariable } from "./context";

/** For a body that names no operation: the one that it nearly names, or else the only one that has its action. */
export function likelyTargetOf(
  endpoints: readonly Endpoint[],
  envelope: Envelope,
  direction: Direction,
  action = "",
): Target | undefined {
  const ofVersion = endpoints.filter(({ binding }) => binding.soapVersion === envelope.version);
  const candidates = ofVersion.length > 0 ? ofVersion : endpoints;
  const byName = targetsByLocalName(candidates, direction);
  const written = bodyEntriesOf(envelope)[0]?.localName ?? "";
  const [acted, ...others] = direction === "request" ? targetsWithAction(candidates, action) : [];
  const isOnly = others.every(({ operation }) => operation.name === acted?.operation.name);
  return byName.get(written) ?? (isOnly ? acted : undefined) ?? byName.get(nearestName(written, byName.keys()) ?? "");
}

function targetsByLocalName(endpoints: readonly Endpoint[], direction: Direction): Map<string, Target> {
  const byName = new Map<string, Target>();
  for (const endpoint of endpoints) {
    for (const operation of operationsOf(endpoint.binding)) {
      const message = messageOf(operation, direction);
      const name = message && bodyNameOf(message)?.localName;
      if (name && !byName.has(name)) byName.set(name, { endpoint, operation });
    }
  }
  return byName;
}

export function reportUnknownOperation(
  endpoints: readonly Endpoint[],
  envelope: Envelope,
  direction: Direction,
): Problem[] {
  const { body } = envelope;
  const [first] = bodyEntriesOf(envelope);
  if (!body || first?.namespace === UNBOUND || holdsVariable(body.text)) return [];
  const names = listOf([...targetsByLocalName(endpoints, direction).keys()].map((name) => `<${name}>`));
  const found = first ? `<${first.localName}> in ${describeNamespace(first.namespace)}` : "an empty body";
  const message = `No operation of the contract has ${found} as its ${direction}.${names && ` Expected ${names}.`}`;
  return [soapProblem("unknown-operation", nameSpan(first ?? body), message)];
}
