// The flags and the loading that all commands share which read a contract.

import { Failure } from "../base/problem";
import { counted, quoted } from "../base/wording";
import { checkContract } from "../workspace/check-contract";
import { whyNotAContract } from "../workspace/checks/documents";
import type { Contract } from "../workspace/contract";
import { diagnosticsOf } from "../workspace/diagnostics";
import { defaultCacheFolder } from "../workspace/cache-folder";
import { disk } from "../workspace/host";
import type { Fetching } from "../workspace/locate";
import { moduleNodesOf } from "../workspace/modules";
import { ANY_HOST, shareHostOf } from "../workspace/shares";
import { isRemote, uriOfArgument, uriOfPath } from "../workspace/uris";
import { Workspace } from "../workspace/workspace";
import { diagnosticLine, displayName } from "./output";
import { TLS_HELP, TLS_OPTIONS, tlsOptionsOf, type TlsValues } from "./tls-flags";

/** The options of every command that reads a contract. */
export const CONTRACT_OPTIONS = {
  catalog: { type: "string", multiple: true },
  download: { type: "boolean" },
  xsd: { type: "string" },
  ...TLS_OPTIONS,
} as const;

export const CONTRACT_HELP = [
  ["--catalog FILE", "An OASIS XML catalog that maps imports to local files. May be repeated."],
  ["--download", "Download the imports that are not built in, in a catalog or in the cache."],
  ["--xsd 1.0|1.1", "The version of XML Schema. By default 1.1 where the contract uses it, and 1.0 under --strict."],
  ...TLS_HELP,
] as const;

export interface ContractValues extends TlsValues {
  readonly catalog?: readonly string[];
  readonly download?: boolean;
  readonly strict?: boolean;
  readonly xsd?: string;
  readonly schema?: string;
  /** The command runs request files, which use the network as they say. */
  readonly sends?: boolean;
}

export function openWorkspace(values: ContractValues, host = disk): Workspace {
  const { catalog = [], strict, schema, download, sends, xsd } = values;
  if (xsd !== undefined && xsd !== "1.0" && xsd !== "1.1")
    throw new Failure(`${quoted(xsd)} is not a version of XML Schema. Write --xsd 1.0 or --xsd 1.1.`);
  const shares = download || sends ? [ANY_HOST] : chosenHosts();
  return new Workspace(
    host,
    { catalogs: catalog.map(uriOfPath), strict, xsd, schema: schema && uriOfPath(schema), shares },
    defaultCacheFolder(),
  );
}

/** Those in CASTILE_SHARES, and those of the shares that the command runs in or names. */
function chosenHosts(): string[] {
  const named = [".", ...process.argv.slice(2).map((word) => word.replace(/^--[\w-]+=/, ""))];
  const listed = process.env.CASTILE_SHARES?.split(/[\s,;]+/) ?? [];
  return [...listed, ...named.flatMap((word) => shareHostOf(uriOfArgument(word)) ?? [])];
}

/**
 * Runs a job with the use of the network that the command's arguments allow: none for a plain path. A login for
 * the contract's own origin comes from its URL, from CASTILE_USER and CASTILE_PASSWORD, or from the terminal.
 */
export async function withFetching<Result>(
  argument: string,
  values: ContractValues,
  job: (fetching: Fetching | undefined) => Promise<Result>,
): Promise<Result> {
  const [{ download }, tls] = [values, tlsOptionsOf(values)];
  if (!download && !isRemote(argument)) return job(undefined);
  const [{ HttpClient }, { fetchingFor }, { askForLogin }] = await Promise.all([
    import("../http/client"),
    import("../workspace/fetching"),
    import("./login"),
  ]);
  const { CASTILE_USER: user, CASTILE_PASSWORD: password = "" } = process.env;
  const access = { credentials: user ? { user, password } : undefined, tls };
  const client = new HttpClient();
  try {
    return await job(fetchingFor(argument, client, { missing: download, access, askForLogin }));
  } finally {
    client.close();
  }
}

/** Loads the CONTRACT of a command. Fails where it is no contract at all. */
export async function loadContract(
  argument: string,
  values: ContractValues,
  workspace = openWorkspace(values),
): Promise<Contract> {
  const uri = uriOfArgument(argument);
  const contract = await withFetching(argument, values, (fetching) => workspace.contract(uri, fetching));
  if (moduleNodesOf(contract.root).length === 0)
    throw new Failure(`${displayName(uri)} ${whyNotAContract(contract.root)}`);
  return contract;
}

/** Tells on stderr that a result may be incomplete because the contract has errors. Returns whether it has. */
export async function warnOfErrors(contract: Contract, workspace: Workspace): Promise<boolean> {
  const strictness = await workspace.strictnessFor(contract.uri);
  const errors = diagnosticsOf(checkContract(contract), strictness, displayName).filter(
    ({ severity }) => severity === "error",
  );
  for (const error of errors.slice(0, 3)) console.error(diagnosticLine(error));
  if (errors.length > 0) {
    console.error(
      `The contract has ${counted(errors.length, "error")}, so the result may be incomplete. See "castile check".`,
    );
  }
  return errors.length > 0;
}
