// Loads one side of `castile diff`: a path, a URL, or `git:REVISION:PATH`.
import { join, resolve } from "node:path";
import { Failure } from "../../base/problem";
import type { Contract } from "../../workspace/contract";
import { blockingDisk } from "../../workspace/host";
import { uriOfPath } from "../../workspace/uris";
import { type ContractValues, loadContract, openWorkspace } from "../contracts";
import { displayName } from "../output";

export interface LoadedSide {
  readonly contract: Contract;
  /** What the output calls one of its documents. */
  readonly nameOf: (uri: string) => string;
}

export async function loadSide(argument: string, values: ContractValues): Promise<LoadedSide> {
  if (!argument.startsWith("git:"))
    return { contract: await loadContract(argument, values, openWorkspace(values, blockingDisk)), nameOf: displayName };
  const [, revision, written] = /^git:([^:]+):(.+)$/s.exec(argument) ?? [];
  if (!revision || !written)
    throw new Failure(`"${argument}" is not whole. Write git:REVISION:PATH, as in git:main:orders.wsdl.`);
  const { findCommit, hostAt } = await import("../../workspace/git");
  const commit = await findCommit(resolve(written), revision);
  const host = hostAt(commit, blockingDisk, values.catalog?.map(uriOfPath));
  // From the current folder, like any other path; or else from the top of the repository, as git has it.
  for (const path of [resolve(written), join(commit.root, written)]) {
    if (!(await host.read(uriOfPath(path)))) continue;
    const contract = await loadContract(path, values, openWorkspace(values, host));
    return { contract, nameOf: (uri) => (uri.startsWith("file:") ? `git:${revision}:${displayName(uri)}` : uri) };
  }
  throw new Failure(`The revision "${revision}" has no file ${written}. Give the path that it had then.`);
}
