import { join } from "node:path";
import { Failure } from "../base/problem";
import { isWsdl } from "../wsdl/read-wsdl";
import { valueOf, type XmlDocument } from "../xml/tree";
import { whyNotAContract } from "./checks/documents";
import { checkLinks } from "./checks/links";
import type { Contract } from "./contract";
import { claimFileName, refuseToOverwrite, writeAtomically } from "./files";
import type { Fetching } from "./locate";
import { moduleNodesOf } from "./modules";
import { relocated } from "./relocate";
import { isRemote, locationOf, uriOfPath } from "./uris";
import type { Workspace } from "./workspace";

export interface Imported {
  /** The root's first. */
  readonly paths: readonly string[];
  /** Why some imports could not be saved. They keep their locations. */
  readonly failures: readonly string[];
}

/**
 * Saves a contract and all that it imports side by side in a folder, as UTF-8, changing only their locations.
 * Imports of the built-in vocabularies keep their well-known addresses.
 */
export async function importContract(
  workspace: Workspace,
  uri: string,
  folder: string,
  { fetching, overwrite = false }: { fetching: Fetching; overwrite?: boolean },
): Promise<Imported> {
  const contract = await workspace.contract(uri, fetching);
  if (moduleNodesOf(contract.root).length === 0) throw new Failure(`${uri} ${whyNotAContract(contract.root)}`);

  const taken = new Set<string>();
  const documents = contract.documents.filter((document) => moduleNodesOf(document).length > 0);
  const paths = new Map(documents.map((document) => [document, join(folder, localName(document, taken))]));
  const files = [...paths].map(([document, path]) => ({ path, text: withLocalLocations(document, contract, paths) }));
  const failures = checkLinks(contract).problems.map(({ message }) => message);

  if (!overwrite) refuseToOverwrite([...paths.values()]);
  for (const { path, text } of files) await writeAtomically(path, text, { overwrite });
  return { paths: [...paths.values()], failures };
}

/** `Service.svc?xsd=xsd3` becomes `Service-xsd3.xsd`. */
function localName({ uri, root }: XmlDocument, taken: Set<string>): string {
  const { pathname, searchParams } = new URL(uri);
  const lastOf = (path: string): string => (path.split(/[\\/]/).findLast(Boolean) ?? "").replace(/\.\w+$/, "");
  const file = lastOf(
    pathname.replace(/(?:%[\da-f]{2})+/gi, (escaped) => Buffer.from(escaped.replaceAll("%", ""), "hex").toString()),
  );
  const stem = [file || (root && valueOf(root, "name")) || "contract", ...[...searchParams.values()].map(lastOf)];
  return claimFileName(stem.filter(Boolean).join("-"), root && isWsdl(root) ? ".wsdl" : ".xsd", taken);
}

function withLocalLocations(
  document: XmlDocument,
  { graph }: Contract,
  paths: ReadonlyMap<XmlDocument, string>,
): string {
  const own = uriOfPath(paths.get(document) ?? "");
  return relocated(document, graph, (outcome) => {
    const path = outcome.kind === "file" ? paths.get(outcome.file.xml) : undefined;
    // What could not be saved gets its whole address, since a relative one would now lead nowhere.
    const address = outcome.kind === "file" ? outcome.file.uri : "url" in outcome ? outcome.url : "";
    return path === undefined ? (isRemote(address) ? address : undefined) : locationOf(uriOfPath(path), own);
  });
}
