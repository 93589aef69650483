import { checkContract, checkSteps } from "../workspace/check-contract";
import type { Contract } from "../workspace/contract";
import type { TextFile } from "../workspace/documents";
import { checkInstance } from "../workspace/instances";
import type { Fetching } from "../workspace/locate";
import { paced } from "../workspace/pace";
import type { Workspace } from "../workspace/workspace";
import type { Problem } from "../xml/problem";
import { subjectOf } from "./subject";

/** All that is wrong with a file, and with the contract that it is judged in. */
export async function problemsOf(workspace: Workspace, file: TextFile, fetching?: Fetching): Promise<Problem[]> {
  switch (subjectOf(file)) {
    case "contract":
      return contractProblems(workspace, file.uri, fetching);
    case "request":
      return (await import("../requests/check")).checkRequestFile(workspace, file, fetching);
    case "envelope":
      return (await import("../requests/check")).checkEnvelopeFile(workspace, file);
    case "instance":
      return checkInstance(workspace, file, fetching);
  }
}

const firstChecks = new WeakMap<Contract, Promise<void>>();

/** A contract's first check is long, so it lets other requests through. Later ones redo only what an edit touched. */
async function contractProblems(workspace: Workspace, uri: string, fetching: Fetching | undefined): Promise<Problem[]> {
  const contract = await (fetching ? workspace.contract(uri, fetching) : workspace.contractFor(uri));
  if (!firstChecks.has(contract)) firstChecks.set(contract, paced(checkSteps(contract)));
  await firstChecks.get(contract);
  return checkContract(await (fetching ? workspace.contract(uri) : workspace.contractFor(uri)));
}
