import type { Problem } from "../base/problem";
import { checkSteps } from "../workspace/check-contract";
import type { Contract } from "../workspace/contract";
import type { TextFile } from "../workspace/documents";
import { revisionOf } from "../workspace/graph";
import { checkInstance } from "../workspace/instances";
import type { Fetching } from "../workspace/locate";
import { paced } from "../workspace/pace";
import { explainPaste } from "../workspace/pasted/repair";
import type { Workspace } from "../workspace/workspace";
import { textKindOf } from "./pasted-text";
import { type Subject, subjectOf } from "./subject";

/** All that is wrong with a file, and with the contract that it is checked in. */
export async function problemsOf(workspace: Workspace, file: TextFile, fetching?: Fetching): Promise<Problem[]> {
  const subject = subjectOf(file);
  if (subject === "contract") return contractProblems(workspace, file.uri, fetching);
  const problems = await messageProblems(workspace, file, subject, fetching);
  // What is going to be sent is searched also where nothing knows it to be wrong.
  const always = subject !== "instance" && file.text.length < ALWAYS_SEARCHED;
  return explainPaste(file, problems, await textKindOf(file), always).problems;
}

/** Characters up to which a search for the marks of a paste costs next to nothing. */
const ALWAYS_SEARCHED = 300_000;

async function messageProblems(
  workspace: Workspace,
  file: TextFile,
  subject: Exclude<Subject, "contract">,
  fetching: Fetching | undefined,
): Promise<Problem[]> {
  switch (subject) {
    case "request":
      return (await import("../requests/checks/file")).checkRequestFile(workspace, file, fetching);
    case "envelope":
      return (await import("../requests/checks/envelope-file")).checkEnvelopeFile(workspace, file, fetching);
    case "instance":
      return checkInstance(workspace, file, fetching);
  }
}

/** Each contract's last check, which may be under way. It gives undefined if an edit has overtaken it. */
const checks = new WeakMap<Contract, { readonly revision: number; readonly result: Promise<Problem[] | undefined> }>();

/** Checks let other requests through, since a first one is long. Later ones redo only what an edit touched. */
async function contractProblems(workspace: Workspace, uri: string, fetching: Fetching | undefined): Promise<Problem[]> {
  const current = (): Promise<Contract> => (fetching ? workspace.contract(uri) : workspace.contractFor(uri));
  let contract = await (fetching ? workspace.contract(uri, fetching) : current());
  for (;;) {
    const checked = contract;
    const revision = revisionOf(checked.graph);
    const isUnedited = (): boolean => revisionOf(checked.graph) === revision;
    let check = checks.get(checked);
    if (check?.revision !== revision) {
      check = { revision, result: workspace.withoutSweeps(() => paced(checkSteps(checked), isUnedited)) };
      checks.set(checked, check);
    }
    const problems = await check.result;
    // A change on disk, in the settings or in the index may have put another contract in its place.
    contract = await current();
    if (problems && contract === checked && isUnedited()) return [...problems];
  }
}
