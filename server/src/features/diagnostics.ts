import { checkContract } from "../workspace/check-contract";
import type { TextFile } from "../workspace/documents";
import { checkInstance } from "../workspace/instances";
import type { Fetching } from "../workspace/locate";
import type { Workspace } from "../workspace/workspace";
import type { Problem } from "../xml/problem";
import { subjectOf } from "./subject";

/** All that is wrong with a file, and with the contract that it is judged in. */
export async function problemsOf(workspace: Workspace, file: TextFile, fetching?: Fetching): Promise<Problem[]> {
  switch (subjectOf(file)) {
    case "contract":
      return checkContract(await (fetching ? workspace.contract(file.uri, fetching) : workspace.contractFor(file.uri)));
    case "request":
      return (await import("../requests/check")).checkRequestFile(workspace, file, fetching);
    case "envelope":
      return (await import("../requests/check")).checkEnvelopeFile(workspace, file);
    case "instance":
      return checkInstance(workspace, file, fetching);
  }
}
