import { inject } from "vitest";
import { run, type RunOptions } from "../support/cli";
import { available } from "../support/requirements";
import { hasJavaPeers, javaCommand } from "./java.mjs";
import { hasNativePeers } from "./native.mjs";

/** For `describe.skipIf(!hasPeers)`. */
export const hasPeers = available(hasJavaPeers(), "Java and the peers' Debian packages (test/peers/install)");
/** For the `wcf-*` and `gsoap-*` services. */
export const hasWcfAndGsoap = () => available(hasNativePeers(), "Mono and gSOAP (test/peers/install)");

export type Service =
  | `metro-${"soap11" | "soap12" | "rpc" | "mtom11" | "mtom12" | "swaref" | "wsa" | "fi11" | "fi12" | "cookie"}`
  | `wss-${"username" | "signed" | "encrypted"}`
  | "wcf-basic"
  | `gsoap-${"literal" | "encoded"}`
  | "axis-encoded"
  | "php"
  | "spyne";

async function askBroker(wanted: string) {
  const response = await fetch(inject("peerBroker") + wanted);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** The service's address; its contract is at `?wsdl`. All test files of a run share the service. */
export async function serviceUrl(service: Service): Promise<string> {
  const [stack] = service.startsWith("gsoap-") ? [service] : service.split("-");
  return (await askBroker(stack))[service];
}

/** The folder of the keys that the `wss-*` services know: `client`, `server` and `stranger`, as .key, .crt and .p12. */
export function keyFolder(): Promise<string> {
  return askBroker("keys");
}

/** Runs a class of src/MODULE to its end. */
export async function runJava(module: string, mainClass: string, args: readonly string[], options?: RunOptions) {
  const [java, ...command] = await javaCommand(module, mainClass);
  return run(java, [...command, ...args], options);
}

async function outputOf(...call: Parameters<typeof runJava>) {
  const { status, bytes, stderr } = await runJava(...call);
  if (status !== 0) throw new Error(`${call[1]} ended with ${status}:\n${stderr}`);
  return bytes;
}

/** Converts between XML and Fast Infoset with the reference implementation. */
export function fastInfoset(direction: "encode" | "decode", input: string | Uint8Array) {
  return outputOf("tools", "Fi", [direction], { input });
}

/** Secures an envelope with WSS4J. `steps` holds steps and `name=value` options (src/wss/Wss.java). */
export async function wssSecure(envelope: string, ...steps: string[]) {
  return String(await outputOf("wss", "WssCommand", ["secure", await keyFolder(), ...steps], { input: envelope }));
}

export type WssVerdict = { ok: true; verified: string[]; xml: string } | { ok: false; error: string };

/** Verifies and decrypts with WSS4J. `ok` means only that nothing failed: assert on `verified`. */
export async function wssVerify(envelope: string, ...options: string[]): Promise<WssVerdict> {
  const args = ["verify", await keyFolder(), ...options];
  const { stdout, stderr } = await runJava("wss", "WssCommand", args, { input: envelope });
  if (!stdout) throw new Error(`WSS4J gave no verdict:\n${stderr}`);
  return JSON.parse(stdout);
}

/** One JVM answers all the jobs, in order. */
async function verdicts(mainClass: string, args: string[], jobs: (string | undefined)[][], env?: RunOptions["env"]) {
  const input = jobs.map((job) => `${job.filter(Boolean).join("\t")}\n`).join("");
  const { stdout, stderr } = await runJava("tools", mainClass, args, { input, env });
  const lines = stdout.split("\n").filter(Boolean);
  if (lines.length !== jobs.length) throw new Error(`Xerces answered ${lines.length} of ${jobs.length}:\n${stderr}`);
  return lines.map((line) => JSON.parse(line));
}

export interface SchemaVerdict {
  schema: string;
  instance: string | null;
  schemaValid: boolean;
  valid: boolean;
  errors: string[];
  warnings: string[];
}

/** Xerces's verdict on schema files, and on instance files by them. */
export function xsdCheck(jobs: { schema: string; instance?: string }[]): Promise<SchemaVerdict[]> {
  return verdicts(
    "XsdCheck",
    ["-"],
    jobs.map(({ schema, instance }) => [schema, instance]),
  );
}

export interface ContractVerdict {
  contract: string;
  envelope: string | null;
  schemaValid: boolean;
  errors: string[];
}

/** Xerces's verdict on WSDL 1.1 files' schemas, and on document/literal envelope files. Keep a contract's jobs together. */
export function contractCheck(
  jobs: { contract: string; envelope?: string }[],
  { catalogs = [] as string[], strict = false } = {},
): Promise<ContractVerdict[]> {
  const lines = jobs.map(({ contract, envelope }) => [contract, envelope]);
  return verdicts("ContractCheck", catalogs, lines, { STRICT: strict ? "1" : undefined });
}
