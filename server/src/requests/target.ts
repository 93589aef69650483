// Finds the contract, the port and the operation that a request is for.

import { nearestName } from "../base/nearest";
import { Failure, type Problem } from "../base/problem";
import { spanAt } from "../base/spans";
import { listOf, quoted } from "../base/wording";
import { targetsOf } from "../soap/dispatch";
import type { Direction, Envelope } from "../soap/envelope";
import { readFault } from "../soap/faults";
import { actionOf, type HttpHeader, versionOf } from "../soap/http-binding";
import { likelyTargetOf } from "../soap/validation/unknown-operation";
import { whyNotAContract } from "../workspace/checks/documents";
import type { Contract } from "../workspace/contract";
import { moduleNodesOf } from "../workspace/modules";
import { fileNameOf, isRemote } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { type Endpoint, endpointName, endpointsNamed, policySubjectsOf, type Target } from "../wsdl/endpoints";
import { operationsOf } from "../wsdl/operations";
import { callNameOf, operationCalled, operationsNamed } from "../wsdl/overloads";
import type { Policy } from "../wsdl/policy/model";
import { policyOf } from "../wsdl/policy/policy";
import { discoverContract } from "./discovery";
import { uriOfWritten } from "./files";
import { type RequestCode, requestProblem } from "./rules";
import { isAnswerFile } from "./syntax/answer-table";
import { argumentNamed, directiveNamed } from "./syntax/directives";
import type { Directive, RequestFile, Word } from "./syntax/model";
import { hasVariable } from "./syntax/words";

/** What a request is for. It is current until the next `await`, like its contract. */
export interface TargetLookup {
  readonly contract?: Contract;
  /** By `@contract`. One that was only found in the workspace is a guess, and has the body's operation. */
  readonly named: boolean;
  /** Those that `@port` leaves. Undefined where the contract or the port is not known. */
  readonly endpoints?: readonly Endpoint[];
  readonly target?: Target;
  /** With the contract, the port or the operation. */
  readonly problems: readonly Problem[];
}

export interface Clues {
  /** With their variables replaced, as far as that can be done. */
  readonly directives: readonly Directive[];
  readonly headers: readonly HttpHeader[];
  readonly url: string | undefined;
  readonly envelope: Envelope | undefined;
}

/** Only `load` may use the network. */
export async function findTarget(
  workspace: Workspace,
  file: RequestFile,
  clues: Clues,
  load?: (uri: string) => Promise<Contract>,
): Promise<TargetLookup> {
  const written = argumentNamed(directiveNamed(clues.directives, "contract"), "PATH");
  const { schema } = workspace.settings;
  if (!written && schema !== undefined && clues.envelope) return findIn(await workspace.contract(schema), file, clues);
  if (!written) {
    const action = actionOf(clues.headers);
    const found =
      clues.envelope &&
      (await discoverContract(workspace, file.uri, clues.envelope, { action, directions: [directionOf(file)] }));
    const lookup = found && findIn(found.contract, file, clues);
    // Names that do not fit show that the guess was wrong.
    return lookup?.problems.length === 0 ? { ...lookup, named: false } : { named: false, problems: [] };
  }
  if (hasVariable(written.text)) return { named: true, problems: [] };
  const uri = uriOfWritten(written.text, file.uri);
  const unusable = (code: RequestCode, message: string): TargetLookup => ({
    named: true,
    problems: [requestProblem(code, spanAt(file, written.start, written.end), message)],
  });
  try {
    const contract = await (load ? load(uri) : workspace.contract(uri));
    if (moduleNodesOf(contract.root).length > 0) return findIn(contract, file, clues);
    return unusable("unusable-contract", `${fileNameOf(uri)} ${whyNotAContract(contract.root)}`);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (isRemote(uri) && !load) {
      return unusable("contract-not-downloaded", "The request is checked once it has been sent, which fetches this.");
    }
    return unusable(
      "unusable-contract",
      `The contract cannot be loaded, so nothing is checked by it. ${error.message}`,
    );
  }
}

/** A mock's answer file holds responses. */
export function directionOf({ uri }: RequestFile): Direction {
  return isAnswerFile(uri) ? "response" : "request";
}

function findIn(contract: Contract, file: RequestFile, clues: Clues): TargetLookup {
  const [port, operation] = ["port", "operation"].map((name) => {
    const word = argumentNamed(directiveNamed(clues.directives, name), "NAME");
    return word && !hasVariable(word.text) ? word : undefined;
  });
  const all = endpointsNamed(contract.symbols, undefined);
  const named = endpointsNamed(contract.symbols, port?.text);
  if (port && named.length === 0) {
    return { contract, named: true, problems: [unknown(file, "SOAP port", port, all.map(endpointName))] };
  }
  const isAddressed = (endpoint: Endpoint): number => Number(endpoint.port?.address === clues.url);
  const endpoints = named.toSorted((a, b) => isAddressed(b) - isAddressed(a));
  const { envelope } = clues;
  const action = actionOf(clues.headers);
  const direction = directionOf(file);
  const fitting = envelope ? targetsOf(endpoints, envelope, { action, direction }) : [];
  const found = { contract, named: true, endpoints, problems: [] };
  if (!operation) {
    const likely =
      envelope && fitting.length === 0 && !readFault(envelope)
        ? likelyTargetOf(endpoints, envelope, direction, action)
        : undefined;
    return { ...found, target: fitting[0] ?? likely };
  }
  const targets = endpoints.flatMap((endpoint) =>
    operationsNamed(endpoint.binding, operation.text).map((one) => ({ endpoint, operation: one })),
  );
  const meant = [...fitting, ...targets].filter(
    ({ operation: one }) => one.name === operation.text || one === operationCalled(one.binding, operation.text),
  );
  const target = meant.find((one) => versionOf(one.operation) === envelope?.version) ?? meant[0];
  if (target) return { ...found, target };
  const names = endpoints.flatMap(({ binding }) => operationsOf(binding).map(callNameOf));
  return { contract, named: true, target: fitting[0], problems: [unknown(file, "operation", operation, names)] };
}

/** The `@fault` of a mock's answer must be one that its operation declares. */
export function checkFaultName(
  file: RequestFile,
  directives: readonly Directive[],
  { target }: TargetLookup,
): Problem[] {
  const word = argumentNamed(directiveNamed(directives, "fault"), "NAME");
  const names = target?.operation.faults.map(({ name }) => name);
  if (!word || !names || hasVariable(word.text) || names.includes(word.text)) return [];
  return [unknown(file, "fault", word, names, "operation")];
}

function unknown(
  file: RequestFile,
  what: string,
  { text, start, end }: Word,
  known: readonly string[],
  holder = "contract",
): Problem {
  const nearest = nearestName(text, known);
  const advice = nearest ? `Did you mean "${nearest}"?` : `It has ${listOf([...new Set(known)], "and") || "none"}.`;
  const message = `The ${holder} has no ${what} ${quoted(text)}. ${advice}`;
  return requestProblem(
    "unknown-target",
    spanAt(file, start, end),
    message,
    nearest ? { replacements: [nearest] } : {},
  );
}

export function policyFor({ contract, target }: TargetLookup): Policy | undefined {
  return contract && target && policyOf(policySubjectsOf(target), contract.documents);
}
