import { join } from "node:path";
import { Failure } from "../../base/problem";
import { counted, listOf } from "../../base/wording";
import { generateInstance } from "../../requests/generate-instance";
import { generateRequest, noteOnOverloads } from "../../requests/generate";
import { faultNamed } from "../../soap/declared-faults";
import { writeEnvelope } from "../../soap/envelope";
import type { SampleSize } from "../../soap/samples/elements";
import { findElement } from "../../soap/samples/instances";
import { sampleFault, sampleMessage } from "../../soap/samples/messages";
import type { Contract } from "../../workspace/contract";
import { claimFileName, refuseToOverwrite, writeAtomically } from "../../workspace/files";
import { savedTlsChoice, type TlsChoice } from "../../workspace/tls-choice";
import { uriOfPath } from "../../workspace/uris";
import { callableEndpointsOf, endpointName, endpointsNamed, findTarget, type Target } from "../../wsdl/endpoints";
import { operationsOf } from "../../wsdl/operations";
import { exactly, readArguments, usageFailure } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, loadContract, openWorkspace, warnOfErrors } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { printable, printableXml } from "../output";
import { tlsChoiceOf } from "../tls-flags";

const OPTIONS = {
  ...CONTRACT_OPTIONS,
  port: { type: "string" },
  full: { type: "boolean" },
  depth: { type: "string" },
  response: { type: "boolean" },
  envelope: { type: "boolean" },
  fault: { type: "string" },
  all: { type: "boolean" },
  out: { type: "string" },
  force: { type: "boolean" },
} as const;

type Values = ReturnType<typeof readArguments<typeof OPTIONS>>["values"] & { readonly tls?: TlsChoice };

export const help: Help = {
  usage: ["CONTRACT OPERATION", "SCHEMA ELEMENT", "CONTRACT --all --out DIR"],
  options: [
    ["--port NAME", "The port or binding. By default, the first that has the operation."],
    ["--full", "Add what is optional, with comments on choices, repeats and subtypes."],
    ["--depth N", "Add what is optional down to N levels. The parameters are level 1; 0 is only what is required."],
    ["--envelope", "Give the request's XML alone, not a .soap file."],
    ["--response", "Give the XML of a response."],
    ["--fault NAME", "Give the XML of a fault that the operation declares."],
    [
      "--all --out DIR",
      "Write DIR/BINDING/OPERATION.soap (or .xml) for every operation of every SOAP binding; for a schema, DIR/ELEMENT.xml.",
    ],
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
    : exactly("sample", positionals, "CONTRACT", /\.xsd$/i.test(positionals[0] ?? "") ? "ELEMENT" : "OPERATION");
  const size = sizeOf(values);

  const workspace = openWorkspace(values);
  const contract = await loadContract(location, values, workspace);
  await warnOfErrors(contract, workspace);
  const isSchema = contract.symbols.modules[0]?.kind === "schema";
  const misplaced = isSchema && SOAP_OPTIONS.find((option) => values[option] !== undefined);
  if (misplaced) throw usageFailure("sample", `--${misplaced} is for the operations of a WSDL, and this is a schema.`);
  const tls = tlsChoiceOf(values, location) ?? (await savedTlsChoice(workspace.host, contract.uri));
  if (out !== undefined) {
    return writeAll(
      isSchema ? instanceFiles(contract, out, size) : requestFiles(contract, out, { ...values, tls }),
      out,
      values,
    );
  }
  const { symbols } = contract;
  if (isSchema) {
    // Where the output goes is not known. From a folder above the schema, it most likely stays there.
    const at = contract.uri.startsWith(`${uriOfPath(".").replace(/\/$/, "")}/`) ? uriOfPath("sample.xml") : undefined;
    process.stdout.write(printableXml(generateInstance(findElement(symbols, name ?? ""), size, at)));
    return EXIT.fine;
  }
  const target = findTarget(symbols, name ?? "", values.port, callableEndpointsOf(symbols));
  const note = name === target.operation.name && noteOnOverloads(target);
  if (note) console.error(printable(note));
  process.stdout.write(printableXml(sampleText(contract, target, { ...values, tls }, uriOfPath("sample.soap"))));
  return EXIT.fine;
}

const SOAP_OPTIONS = ["port", "envelope", "response", "fault"] as const;

function sizeOf({ full, depth }: Values): SampleSize {
  if (depth === undefined) return { full };
  if (full) throw usageFailure("sample", "Give --full or --depth, not both.");
  if (!/^\d+$/.test(depth)) throw usageFailure("sample", `--depth takes a number of levels, not "${depth}".`);
  return { depth: Number(depth) };
}

function sampleText(contract: Contract, target: Target, values: Values, at?: string): string {
  const { response, envelope, fault, tls } = values;
  const { operation, endpoint } = target;
  const size = sizeOf(values);
  if (fault === undefined && !response && !envelope) return generateRequest(contract, target, { ...size, at, tls });
  if (operation.binding.protocol !== "soap") {
    throw new Failure(
      `"${endpointName(endpoint)}" uses HTTP without SOAP, so it has no envelopes. Leave out --envelope, --response and --fault.`,
    );
  }
  const sample =
    fault === undefined
      ? sampleMessage(operation, response ? "response" : "request", size)
      : sampleFault(operation, faultNamed(operation, fault), size);
  return `${writeEnvelope(sample.envelope)}\n`;
}

interface SampleFile {
  readonly path: string;
  readonly text: (at: string) => string;
}

async function writeAll(
  files: readonly SampleFile[],
  folder: string,
  { force: overwrite = false }: Values,
): Promise<number> {
  if (!overwrite) refuseToOverwrite(files.map(({ path }) => path));
  let failures = 0;
  for (const file of files) {
    let text: string;
    try {
      text = file.text(uriOfPath(file.path));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      console.error(printable(`${file.path} is left out. ${error.message}`));
      failures++;
      continue;
    }
    await writeAtomically(file.path, text, { overwrite });
  }
  console.error(`${counted(files.length - failures, "file")} written to ${folder}.`);
  return failures > 0 ? EXIT.failed : EXIT.fine;
}

/** For the global elements of the schema's own namespace that a document can start with. */
function instanceFiles({ symbols }: Contract, folder: string, size: SampleSize): SampleFile[] {
  const names = new Set<string>();
  return symbols
    .all("element")
    .filter(({ name, component }) => name.namespace === symbols.modules[0]?.targetNamespace && !component.abstract)
    .map(({ name, component }) => ({
      path: join(folder, claimFileName(name.localName, ".xml", names)),
      text: (at) => generateInstance(component, size, at),
    }));
}

/** A binding that several ports offer is written once, for the first. Plain HTTP ones only if there is no other. */
function requestFiles(contract: Contract, folder: string, values: Values): SampleFile[] {
  const { symbols } = contract;
  const { port, response, envelope } = values;
  const all = callableEndpointsOf(symbols);
  const soap = endpointsNamed(symbols, port);
  const endpoints = soap.length > 0 ? soap : endpointsNamed(symbols, port, all);
  if (endpoints.length === 0) {
    const known = listOf(all.map(endpointName), "and");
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
        .map((operation): SampleFile => ({
          path: join(own, claimFileName(operation.name, response || envelope ? ".xml" : ".soap", names)),
          text: (at) => sampleText(contract, { endpoint, operation }, values, at),
        }));
    });
}
