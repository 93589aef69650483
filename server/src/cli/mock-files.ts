// Keeps a running mock in step with its contract and answer files.

import { answerFilesBeside, loadScript, type Script } from "../mock/answers/script";
import { Live } from "../mock/live";
import { MockService, type ServiceOptions } from "../mock/service";
import { checkRequestFile } from "../requests/checks/file";
import type { Contract } from "../workspace/contract";
import { diagnosticsOf } from "../workspace/diagnostics";
import { disk, type Host } from "../workspace/host";
import { uriOfPath } from "../workspace/uris";
import { Workspace } from "../workspace/workspace";
import { type ContractValues, loadContract, openWorkspace, warnOfErrors } from "./contracts";
import { diagnosticLine, displayName, printable } from "./output";

export interface MockFiles extends ContractValues {
  /** Answer files besides those beside the contract. */
  readonly answers?: readonly string[] | undefined;
  readonly maxEnvelopeBytes: number | undefined;
  readonly pass?: ServiceOptions["pass"];
}

export function tell(text: string): void {
  console.error(printable(text));
}

/** The service of a contract and its answer files as they are on disk. What is wrong with them goes to stderr. */
export function liveService(
  location: string,
  values: MockFiles,
  onReload: (service: MockService) => void,
): Live<MockService> {
  const load = async (host: Host, isReload: boolean): Promise<MockService> => {
    const workspace = openWorkspace(values, host);
    const contract = await loadContract(location, values, workspace);
    await warnOfErrors(contract, workspace);
    const script = liveScript(contract, workspace, values.answers?.map(uriOfPath) ?? []);
    await script.current();
    const service = new MockService(contract, {
      strictness: await workspace.strictnessFor(contract.uri),
      pass: values.pass,
      maxEnvelopeBytes: values.maxEnvelopeBytes,
      script: () => script.current(),
    });
    if (isReload) {
      tell("The contract changed, and was loaded again.");
      onReload(service);
    }
    return service;
  };
  return new Live(disk, load, ({ message }) => tell(`${message} Until then, the last contract is served.`));
}

/** Apart from the contract, which a change to an answer does not load again. */
function liveScript(contract: Contract, workspace: Workspace, named: readonly string[]): Live<Script> {
  let told = "";
  const load = async (host: Host): Promise<Script> => {
    const uris = new Set([...(await answerFilesBeside(host, contract.uri)), ...named]);
    const script = await loadScript(new Workspace(host, workspace.settings), contract, [...uris]);
    const problems = await Promise.all(script.files.map((file) => checkRequestFile(workspace, file)));
    const report = diagnosticsOf(problems.flat(), await workspace.strictnessFor(contract.uri), displayName)
      .filter(({ severity }) => severity === "error" || severity === "warning")
      .map(diagnosticLine)
      .join("\n");
    if (report !== told && report !== "") tell(report);
    told = report;
    return script;
  };
  return new Live(disk, load, ({ message }) => tell(`${message} Until then, the last answers are given.`));
}
