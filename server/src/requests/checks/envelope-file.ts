// An XML file that holds an envelope and nothing else.
import type { Problem } from "../../base/problem";
import { targetsOf } from "../../soap/dispatch";
import type { Envelope } from "../../soap/envelope";
import { readFault } from "../../soap/faults";
import { checkMessage } from "../../soap/validate";
import { likelyTargetOf } from "../../soap/validation/unknown-operation";
import { checkContract } from "../../workspace/check-contract";
import type { Contract } from "../../workspace/contract";
import type { TextFile } from "../../workspace/documents";
import type { Fetching } from "../../workspace/locate";
import { workspaceProblem } from "../../workspace/rules";
import type { Workspace } from "../../workspace/workspace";
import { soapEndpointsOf } from "../../wsdl/endpoints";
import { nameSpan } from "../../xml/spans";
import { validateElement } from "../../xsd/validate";
import { discoverContract } from "../discovery";
import { envelopeIn } from "./request";

const DIRECTIONS = ["request", "response"] as const;

/** It is a request or a response of the contract that the user names, or else of the one nearby that has its body. */
export async function checkEnvelopeFile(workspace: Workspace, file: TextFile, fetching?: Fetching): Promise<Problem[]> {
  const syntax = [...file.encodingProblems, ...file.xml.problems];
  const envelope = envelopeIn(file.xml);
  if (!envelope) return syntax;
  const contract = await workspace.namedSchemaFor(file.uri, fetching);
  if (contract) return [...syntax, ...checkBy(contract, envelope), ...checkContract(contract)];
  const found = await discoverContract(workspace, file.uri, envelope, { directions: DIRECTIONS });
  if (found)
    return [
      ...syntax,
      ...checkMessage(file.xml, { direction: found.direction, target: found.target, authored: true }).problems,
    ];
  if (file.languageId !== undefined || syntax.length > 0) return syntax;
  const message =
    "No contract nearby has an operation for this envelope, so only its syntax was checked. Pass --schema with the WSDL.";
  return [...syntax, workspaceProblem("no-schema", nameSpan(envelope.root), message)];
}

function checkBy({ symbols }: Contract, envelope: Envelope): readonly Problem[] {
  const { root, header, body } = envelope;
  const endpoints = soapEndpointsOf(symbols);
  const fault = readFault(envelope);
  if (endpoints.length > 0) {
    const direction = fault
      ? "response"
      : (DIRECTIONS.find((direction) => targetsOf(endpoints, envelope, { direction }).length > 0) ??
        DIRECTIONS.find((direction) => likelyTargetOf(endpoints, envelope, direction)) ??
        "request");
    return checkMessage(root.document, { direction, endpoints, authored: true }).problems;
  }
  // A schema knows no operations: the body needs its global elements, and the rest may have them.
  const others = [...(header?.children ?? []), ...(fault?.detail?.children ?? [])];
  const entries = [
    ...others.filter((other) => symbols.lookup("element", other)),
    ...(fault ? [] : (body?.children ?? [])),
  ];
  return [
    ...checkMessage(root.document, { direction: "request", authored: true }).problems,
    ...entries.flatMap((entry) =>
      validateElement(entry, undefined, symbols, { ignoreAttribute: ({ namespace }) => namespace === root.namespace }),
    ),
  ];
}
