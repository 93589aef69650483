// The TLS options with which a contract was imported. They lie beside it as NAME.tls.json, for the requests that are
// generated from it. Nothing else reads them, so they act only through a line that the user can see.
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { Failure } from "../base/problem";
import { TLS_VERSIONS, type TlsOptions } from "../http/tls-options";
import { decodeText } from "../xml/decode";
import { writeAtomically } from "./files";
import type { Host } from "./host";
import { isFile, pathOf } from "./uris";

/** Its paths are whole. It holds the names of secrets, never their values. */
export interface TlsChoice extends Pick<
  TlsOptions,
  "ca" | "key" | "cert" | "alias" | "legacy" | "version" | "insecure"
> {
  /** Whom it was made for. */
  readonly host?: string;
  readonly passwordSecret?: string;
  readonly keyPasswordSecret?: string;
}

const FORMAT = 1;

function beside(contract: string, extension: string): string {
  return contract.replace(/(?:\.\w+)?$/, extension);
}

/** `trusted` are certificates as PEM, which get a file too. Gives the paths that were written. */
export async function saveTlsChoice(
  contract: string,
  choice: TlsChoice,
  trusted: readonly string[] = [],
): Promise<string[]> {
  const [path, pem] = [beside(contract, ".tls.json"), trusted.length > 0 ? beside(contract, ".ca.pem") : undefined];
  if (pem) await writeAtomically(pem, trusted.join(""), { overwrite: true });
  const [ca, key, cert] = [pem ?? choice.ca, choice.key, choice.cert].map(
    (file) => file && relative(dirname(path), file).replaceAll(sep, "/"),
  );
  const text = JSON.stringify({ format: FORMAT, ...choice, ca, key, cert }, undefined, 2);
  await writeAtomically(path, `${text}\n`, { overwrite: true });
  return pem ? [path, pem] : [path];
}

export async function savedTlsChoice(disk: Host, contract: string): Promise<TlsChoice | undefined> {
  const uri = beside(contract, ".tls.json");
  const bytes = isFile(uri) ? await disk.read(uri) : undefined;
  if (!bytes) return undefined;
  const refuse = (reason: string): never => {
    throw new Failure(`${pathOf(uri)} cannot be used: it ${reason} Or delete the file.`);
  };
  const { isObject, parseJson } = await import("./json");
  const json = parseJson(decodeText(bytes).text, refuse);
  if (!isObject(json) || json.format !== FORMAT)
    return refuse(`is not of format ${FORMAT}. Import the contract again.`);
  const text = (name: string): string | undefined => (typeof json[name] === "string" ? json[name] : undefined);
  const [ca, key, cert] = [text("ca"), text("key"), text("cert")].map((file) =>
    !file || isAbsolute(file) ? file : resolve(dirname(pathOf(uri)), file),
  );
  return {
    ...{ ca, key, cert, host: text("host"), alias: text("alias") },
    ...{ passwordSecret: text("passwordSecret"), keyPasswordSecret: text("keyPasswordSecret") },
    legacy: json.legacy === true,
    insecure: json.insecure === true,
    version: TLS_VERSIONS.find((version) => version === json.version),
  };
}
