import { unlessFailure } from "../../base/problem";
import { resolveRequest } from "../../requests/checks/resolve";
import { discoverContract } from "../../requests/discovery";
import { isAnswerFile } from "../../requests/syntax/answer-table";
import { argumentNamed, directiveNamed } from "../../requests/syntax/directives";
import type { Request, RequestFile } from "../../requests/syntax/model";
import type { Environments } from "../../requests/variables/environments";
import { targetsOf } from "../../soap/dispatch";
import { type Direction, type Envelope, readEnvelope } from "../../soap/envelope";
import type { TextFile } from "../../workspace/documents";
import type { Workspace } from "../../workspace/workspace";
import { type Endpoint, soapEndpointsOf } from "../../wsdl/endpoints";
import { type BoundOperation, operationsOf } from "../../wsdl/operations";
import { filesNear } from "./neighbours";

/** What is known of the message that is being written. Any part of it may be missing while the user types. */
export interface MessageContext {
  readonly direction: Direction;
  /** All of the contract's, whatever `@port` says. */
  readonly endpoints: readonly Endpoint[];
  /** Those of the chosen port, one of each name. */
  readonly operations: readonly BoundOperation[];
  readonly operation: BoundOperation | undefined;
  /** By `@operation`, so the body can start with no other. */
  readonly isNamed: boolean;
}

/** How many of the nearest contracts lend their operations to an envelope that matches none yet. */
const MOST_GUESSES = 5;

export async function contextOfRequest(
  workspace: Workspace,
  file: RequestFile,
  request: Request,
  environments: Environments,
): Promise<MessageContext> {
  const direction = isAnswerFile(file.uri) ? "response" : "request";
  const { lookup, envelope, directives } = await resolveRequest(workspace, file, request, { environments });
  const { contract, target, named } = lookup;
  const endpoints = contract
    ? soapEndpointsOf(contract.symbols)
    : named
      ? []
      : await endpointsNear(workspace, file.uri);
  const chosen = lookup.endpoints ?? endpoints;
  const isNamed =
    target !== undefined &&
    argumentNamed(directiveNamed(directives, "operation"), "NAME")?.text === target.operation.name;
  const meant = isNamed || direction === "request" ? target : envelope && targetsOf(chosen, envelope, { direction })[0];
  return { direction, endpoints, operations: operationsAt(chosen, envelope), operation: meant?.operation, isNamed };
}

export async function contextOfEnvelope(workspace: Workspace, file: TextFile): Promise<MessageContext> {
  const read = readEnvelope(file.xml);
  const envelope = read.kind === "envelope" ? read : undefined;
  const found =
    envelope && (await discoverContract(workspace, file.uri, envelope, { directions: ["request", "response"] }));
  const endpoints = found ? soapEndpointsOf(found.contract.symbols) : await endpointsNear(workspace, file.uri);
  const { direction = "request", target } = found ?? {};
  return {
    direction,
    endpoints,
    operations: operationsAt(endpoints, envelope),
    operation: target?.operation,
    isNamed: false,
  };
}

async function endpointsNear(workspace: Workspace, uri: string): Promise<Endpoint[]> {
  const endpoints: Endpoint[] = [];
  for (const file of (await filesNear(workspace, uri, "wsdl")).slice(0, MOST_GUESSES)) {
    const contract = await workspace.contract(file.uri).catch(unlessFailure);
    if (contract) endpoints.push(...soapEndpointsOf(contract.symbols));
  }
  return endpoints;
}

/** Where several bindings have an operation, that of the envelope's own version. */
function operationsAt(endpoints: readonly Endpoint[], envelope: Envelope | undefined): BoundOperation[] {
  const fits = ({ binding }: Endpoint): number => Number(binding.soapVersion === envelope?.version);
  const byAbstract = new Map<object, BoundOperation>();
  for (const { binding } of endpoints.toSorted((a, b) => fits(b) - fits(a))) {
    for (const bound of operationsOf(binding))
      if (!byAbstract.has(bound.operation)) byAbstract.set(bound.operation, bound);
  }
  return [...byAbstract.values()];
}
