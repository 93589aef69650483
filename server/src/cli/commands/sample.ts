import { join } from "node:path";
import { Failure } from "../../base/problem";
import { counted, listOf } from "../../base/wording";
import { generateRequest } from "../../requests/generate";
import { faultNamed } from "../../soap/declared-faults";
import { writeEnvelope } from "../../soap/envelope";
import { sampleFault, sampleMessage } from "../../soap/samples/messages";
import type { Contract } from "../../workspace/contract";
import { claimFileName, refuseToOverwrite, writeAtomically } from "../../workspace/files";
import { uriOfPath } from "../../workspace/uris";
import { endpointName, endpointsNamed, findTarget, soapEndpointsOf, type Target } from "../../wsdl/endpoints";
import { operationsOf } from "../../wsdl/operations";
import { exactly, readArguments, usageFailure } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, loadContract, openWorkspace, warnOfErrors } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { printable } from "../output";

const OPTIONS = {
  ...CONTRACT_OPTIONS,
  port: { type: "string" },
  full: { type: "boolean" },
  response: { type: "boolean" },
  envelope: { type: "boolean" },
  fault: { type: "string" },
  all: { type: "boolean" },
  out: { type: "string" },
  force: { type: "boolean" },
} as const;

type Values = ReturnType<typeof readArguments<typeof OPTIONS>>["values"];

export const help: Help = {
  usage: ["CONTRACT OPERATION", "CONTRACT --all --out DIR"],
  options: [
    ["--port NAME", "The port or binding. By default, the first that has the operation."],
    ["--full", "Add what is optional, with comments on choices, repeats and subtypes."],
    ["--envelope", "Give the request's XML alone, not a .soap file."],
    ["--response", "Give the XML of a response."],
    ["--fault NAME", "Give the XML of a fault that the operation declares."],
    ["--all --out DIR", "Write DIR/BINDING/OPERATION.soap (or .xml) for every operation of every SOAP binding."],
    ["--force", "With --all, replace files that exist."],
    ...CONTRACT_HELP,
  ],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("sample", args, OPTIONS);
  const { all = false, out } = values;
  if (all !== (out !== undefined)) throw usageFailure("sample", "--all and --out DIR go together.");
  if (all && values.fault !== undefined) throw usageFailure("sample", "--fault is for one operation, not for --all.");
  const [location, name] = all
    ? exactly("sample", positionals, "CONTRACT")
    : exactly("sample", positionals, "CONTRACT", "OPERATION");

  const workspace = openWorkspace(values);
  const contract = await loadContract(location, values, workspace);
  await warnOfErrors(contract, workspace);
  if (out !== undefined) return writeAll(contract, out, values);
  process.stdout.write(sampleText(contract, findTarget(contract.symbols, name ?? "", values.port), values));
  return EXIT.fine;
}

function sampleText(
  contract: Contract,
  target: Target,
  { full, response, envelope, fault }: Values,
  at?: string,
): string {
  const { operation } = target;
  if (fault === undefined && !response && !envelope) return generateRequest(contract, target, { full, at });
  const sample =
    fault === undefined
      ? sampleMessage(operation, response ? "response" : "request", { full })
      : sampleFault(operation, faultNamed(operation, fault), { full });
  return `${writeEnvelope(sample.envelope)}\n`;
}

async function writeAll(contract: Contract, folder: string, values: Values): Promise<number> {
  const files = filesFor(contract, folder, values);
  const overwrite = values.force ?? false;
  if (!overwrite) refuseToOverwrite(files.map(({ path }) => path));
  let failures = 0;
  for (const { path, target } of files) {
    let text: string;
    try {
      text = sampleText(contract, target, values, uriOfPath(path));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      console.error(printable(`${path} is left out. ${error.message}`));
      failures++;
      continue;
    }
    await writeAtomically(path, text, { overwrite });
  }
  console.error(`${counted(files.length - failures, "file")} written to ${folder}.`);
  return failures > 0 ? EXIT.failed : EXIT.fine;
}

/** A binding that several ports offer is written once, for the first. */
function filesFor(
  { symbols }: Contract,
  folder: string,
  { port, response, envelope }: Values,
): { path: string; target: Target }[] {
  const endpoints = endpointsNamed(symbols, port);
  if (endpoints.length === 0) {
    const known = listOf(soapEndpointsOf(symbols).map(endpointName), "and");
    throw new Failure(
      known
        ? `The contract has no SOAP port "${port}". It has ${known}.`
        : "The contract has no SOAP binding. Use the WSDL that has the binding, or add one.",
    );
  }
  const folders = new Set<string>();
  return endpoints
    .filter((endpoint) => endpoints.find(({ binding }) => binding === endpoint.binding) === endpoint)
    .flatMap((endpoint) => {
      const own = join(folder, claimFileName(endpoint.binding.name.localName, "", folders));
      const names = new Set<string>();
      return operationsOf(endpoint.binding)
        .filter(({ input, output }) => (response ? output : input))
        .map((operation) => ({
          path: join(own, claimFileName(operation.name, response || envelope ? ".xml" : ".soap", names)),
          target: { endpoint, operation },
        }));
    });
}
