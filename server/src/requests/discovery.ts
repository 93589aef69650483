// Finds the contract of a request that names none.

import { unlessFailure } from "../base/problem";
import { targetsOf } from "../soap/dispatch";
import type { Direction, Envelope } from "../soap/envelope";
import { readFault } from "../soap/faults";
import { bodyEntriesOf } from "../soap/references";
import type { Contract } from "../workspace/contract";
import { childOf, folderOf, isFile } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { soapEndpointsOf, type Target } from "../wsdl/endpoints";
import { nameKey, type QName } from "../xml/names";
import { currentFile } from "./files";

export interface Discovery {
  readonly contract: Contract;
  readonly target: Target;
  readonly direction: Direction;
}

/** Looking through every WSDL of a large workspace is too much for each keystroke, so what was seen holds a while. */
const HOLD_MS = 10_000;
const occurrences = new WeakMap<Workspace, { since: number; byFileAndName: Map<string, boolean> }>();

/**
 * The nearest contract that has an operation for an envelope's body, among the workspace's and the `.wsdl` files
 * beside the envelope's own. Only those are loaded whose WSDL has the body's name or namespace.
 */
export async function discoverContract(
  workspace: Workspace,
  uri: string,
  envelope: Envelope,
  { directions = ["request"], action }: { directions?: readonly Direction[]; action?: string } = {},
): Promise<Discovery | undefined> {
  const [name] = readFault(envelope)?.detail?.children ?? bodyEntriesOf(envelope);
  if (!name) return undefined;
  for (const file of await wsdlFilesNear(workspace, uri)) {
    if (!(await hasName(workspace, file, name).catch(unlessFailure))) continue;
    for (const root of [...workspace.index.rootsAbove(file), file]) {
      const contract = await workspace.contract(root).catch(unlessFailure);
      if (!contract) continue;
      for (const direction of directions) {
        const [target] = targetsOf(soapEndpointsOf(contract.symbols), envelope, { direction, action });
        if (target) return { contract, target, direction };
      }
    }
  }
  return undefined;
}

/** For the next request of the same file. */
const lastAsked = new WeakMap<Workspace, { state: string; since: number; files: Promise<string[]> }>();

function wsdlFilesNear(workspace: Workspace, uri: string): Promise<string[]> {
  const state = `${uri} ${workspace.documents.edits} ${workspace.index.kinds.size}`;
  let last = lastAsked.get(workspace);
  if (last?.state !== state || Date.now() - last.since > HOLD_MS)
    lastAsked.set(workspace, (last = { state, since: Date.now(), files: listWsdlFiles(workspace, uri) }));
  return last.files;
}

async function listWsdlFiles({ index, host }: Workspace, uri: string): Promise<string[]> {
  const entries = isFile(uri) ? await host.list(folderOf(uri)) : [];
  const beside = entries.filter(({ name }) => /\.wsdl$/i.test(name)).map(({ name }) => childOf(folderOf(uri), name));
  const indexed = [...index.kinds].flatMap(([file, kind]) => (kind === "wsdl" ? file : []));
  const own = uri.split("/");
  const distance = (file: string): number => {
    const steps = file.split("/");
    const shared = steps.findIndex((step, at) => step !== own[at]);
    return own.length + steps.length - 2 * shared;
  };
  return [...new Set([...beside, ...indexed])].sort().sort((a, b) => distance(a) - distance(b));
}

async function hasName(workspace: Workspace, uri: string, name: QName): Promise<boolean> {
  let seen = occurrences.get(workspace);
  if (!seen || Date.now() - seen.since > HOLD_MS) {
    occurrences.set(workspace, (seen = { since: Date.now(), byFileAndName: new Map() }));
  }
  const key = `${uri} ${nameKey(name)}`;
  const known = workspace.documents.openUris.has(uri) ? undefined : seen.byFileAndName.get(key);
  if (known !== undefined) return known;
  const text = (workspace.documents.known(uri) ?? (await currentFile(workspace, uri)))?.text ?? "";
  const found = text.includes(name.localName) || (name.namespace !== "" && text.includes(name.namespace));
  seen.byFileAndName.set(key, found);
  return found;
}
