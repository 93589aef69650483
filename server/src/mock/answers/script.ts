// Reads a contract's answer files.

import { Failure } from "../../base/problem";
import type { Source } from "../../base/source";
import { envelopeIn } from "../../requests/checks/request";
import { currentFile, uriOfWritten } from "../../requests/files";
import { ANSWER_GRAMMAR, ANSWER_SUFFIX, isAnswerFile } from "../../requests/syntax/answer-table";
import { argumentNamed, directiveNamed } from "../../requests/syntax/directives";
import type { Request, RequestFile } from "../../requests/syntax/model";
import { parseRequestFile } from "../../requests/syntax/parse";
import { environmentsFor, type EnvironmentValue, valuesIn } from "../../requests/variables/environments";
import { targetsOf } from "../../soap/dispatch";
import type { Envelope } from "../../soap/envelope";
import { readFault } from "../../soap/faults";
import { likelyTargetOf } from "../../soap/validation/unknown-operation";
import type { Contract } from "../../workspace/contract";
import type { TextFile } from "../../workspace/documents";
import type { Host } from "../../workspace/host";
import { childOf, fileNameOf, folderOf, isFile, pathOf } from "../../workspace/uris";
import type { Workspace } from "../../workspace/workspace";
import { type Endpoint, endpointsNamed } from "../../wsdl/endpoints";
import { type BoundOperation, operationsOf } from "../../wsdl/operations";
import type { XmlElement } from "../../xml/tree";

/** One block of an answer file. */
export interface Answer {
  readonly file: RequestFile;
  readonly block: Request;
  readonly environment: ReadonlyMap<string, EnvironmentValue>;
  readonly endpoints: readonly Endpoint[];
  /** Undefined where it answers them all. */
  readonly operations: ReadonlySet<BoundOperation> | undefined;
  /** As written in the block or in its file, with its variables. */
  readonly body: string | Failure | undefined;
  readonly root: XmlElement | undefined;
  /** With `@sequence`: the answers that take turns, and how often one of them was given. */
  readonly sequence: Sequence | undefined;
}

interface Sequence {
  readonly blocks: Request[];
  turns: number;
}

export interface Script {
  readonly files: readonly TextFile[];
  /** In the order in which they are tried: those with `@when` from the first, then the others from the last. */
  readonly answers: readonly Answer[];
  /** Those of `@path`. */
  readonly paths: readonly string[];
}

/** `orders.mock.soap`, for `orders.wsdl`. */
export function answerFileOf(contract: string): string {
  if (!isFile(contract)) throw new Failure(`Answers go beside the contract, and ${contract} is not a file. Import it.`);
  return childOf(folderOf(contract), fileNameOf(contract).replace(/\.[^.]*$/, "") + ANSWER_SUFFIX);
}

/** That file, and any `orders.NAME.mock.soap` that is not the answer file of another contract there. */
export async function answerFilesBeside(host: Host, contract: string): Promise<string[]> {
  if (!isFile(contract)) return [];
  const stemOf = (name: string): string => name.replace(/[^.]*$/, "");
  const stem = stemOf(fileNameOf(contract));
  const names = (await host.list(folderOf(contract))).flatMap(({ name, isFolder }) => (isFolder ? [] : name));
  const longer = names.filter((name) => /\.wsdl$/i.test(name) && stemOf(name).length > stem.length).map(stemOf);
  return names
    .filter((name) => isAnswerFile(name) && name.startsWith(stem || `${fileNameOf(contract)}.`))
    .filter((name) => !longer.some((other) => name.startsWith(other)))
    .sort()
    .map((name) => childOf(folderOf(contract), name));
}

export async function loadScript(workspace: Workspace, contract: Contract, uris: readonly string[]): Promise<Script> {
  const files: TextFile[] = [];
  const answers: Answer[] = [];
  const sequences = new Map<string, Sequence>();
  for (const uri of uris) {
    const text = await currentFile(workspace, uri);
    if (!text) throw new Failure(`${pathOf(uri)} does not exist. Check the path.`);
    files.push(text);
    const file = parseRequestFile(text, ANSWER_GRAMMAR);
    const environments = file.uses.length > 0 ? await environmentsFor(workspace, uri) : { names: [], values: [] };
    for (const block of file.requests) {
      const { body, root, envelope } = await bodyOf(workspace, file, block);
      const endpoints = endpointsNamed(contract.symbols, nameIn(block, "port"));
      const operations = operationsAnsweredBy(block, envelope, endpoints);
      const conditions = block.directives
        .filter(({ name }) => name === "when" || name === "port")
        .map(({ arguments: [first] }) => first?.value.text);
      const key = JSON.stringify([[...(operations ?? [])][0]?.name, conditions]);
      const sequence = directiveNamed(block.directives, "sequence") && (sequences.get(key) ?? { blocks: [], turns: 0 });
      if (sequence) sequences.set(key, sequence).get(key)?.blocks.push(block);
      answers.push({
        file,
        block,
        environment: valuesIn(environments, undefined),
        endpoints,
        operations,
        body,
        root,
        sequence,
      });
    }
  }
  const isConditional = ({ block }: Answer): boolean => directiveNamed(block.directives, "when") !== undefined;
  return {
    files,
    paths: answers.flatMap(({ block }) => argumentNamed(directiveNamed(block.directives, "path"), "PATH")?.text ?? []),
    answers: [...answers.filter(isConditional), ...answers.filter((one) => !isConditional(one)).reverse()],
  };
}

export function nameIn({ directives }: Request, directive: "port" | "operation" | "fault"): string | undefined {
  return argumentNamed(directiveNamed(directives, directive), "NAME")?.text;
}

async function bodyOf(
  workspace: Workspace,
  file: Source,
  { body }: Request,
): Promise<Pick<Answer, "body" | "root"> & { envelope?: Envelope | undefined }> {
  if (body?.kind !== "file") {
    const xml = body?.kind === "xml" ? body.xml : undefined;
    return { body: body && file.text.slice(body.start, body.end), root: xml?.root, envelope: envelopeIn(xml) };
  }
  const uri = uriOfWritten(body.path.text, file.uri);
  const included = await currentFile(workspace, uri);
  if (!included) return { body: new Failure(`There is no file ${body.path.text}. Check the path.`), root: undefined };
  return { body: included.text, root: included.xml.root, envelope: envelopeIn(included.xml) };
}

/** The one named; else those whose response or declared fault it is, in either version of SOAP; else all. */
function operationsAnsweredBy(
  block: Request,
  envelope: Envelope | undefined,
  endpoints: readonly Endpoint[],
): Set<BoundOperation> | undefined {
  const all = endpoints.flatMap(({ binding }) => operationsOf(binding));
  const [operation, fault] = [nameIn(block, "operation"), nameIn(block, "fault")];
  if (operation !== undefined) return new Set(all.filter(({ name }) => name === operation));
  if (fault !== undefined) return new Set(all.filter(({ faults }) => faults.some(({ name }) => name === fault)));
  if (!envelope) return undefined;
  const targets = endpoints.flatMap((endpoint) => targetsOf([endpoint], envelope, { direction: "response" }));
  if (targets.length > 0) return new Set(targets.map((target) => target.operation));
  if (readFault(envelope)) return undefined;
  const likely = likelyTargetOf(endpoints, envelope, "response")?.operation.name;
  return new Set(all.filter(({ name }) => name === likely));
}
