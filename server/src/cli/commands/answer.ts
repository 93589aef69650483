import { Failure } from "../../base/problem";
import { generateAnswer } from "../../mock/answers/generate";
import { answerFileOf } from "../../mock/answers/script";
import { currentFile } from "../../requests/files";
import { writeAtomically } from "../../workspace/files";
import { pathOf } from "../../workspace/uris";
import { findTarget } from "../../wsdl/endpoints";
import { exactly, readArguments } from "../arguments";
import { CONTRACT_HELP, CONTRACT_OPTIONS, loadContract, openWorkspace, warnOfErrors } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { displayName, printable } from "../output";

const OPTIONS = {
  ...CONTRACT_OPTIONS,
  port: { type: "string" },
  fault: { type: "string" },
  full: { type: "boolean" },
} as const;

export const help: Help = {
  usage: ["CONTRACT OPERATION"],
  options: [
    ["--fault NAME", "Answer with a fault that the operation declares."],
    ["--port NAME", "The port or binding. By default, the first that has the operation."],
    ["--full", "Add what is optional."],
    ...CONTRACT_HELP,
  ],
};

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = readArguments("answer", args, OPTIONS);
  const [location, name] = exactly("answer", positionals, "CONTRACT", "OPERATION");
  const workspace = openWorkspace(values);
  const contract = await loadContract(location, values, workspace);
  await warnOfErrors(contract, workspace);
  const uri = answerFileOf(contract.uri);
  const existing = (await currentFile(workspace, uri))?.text ?? "";
  const bytes = Buffer.from((await workspace.host.read(uri)) ?? []);
  if (!bytes.toString().endsWith(existing)) {
    throw new Failure(`${displayName(uri)} is not UTF-8, so nothing can be added to it. Save it as UTF-8.`);
  }
  const text = generateAnswer(contract, findTarget(contract.symbols, name, values.port), { ...values, existing });
  await writeAtomically(pathOf(uri), Buffer.concat([bytes, Buffer.from(text)]), { overwrite: true });
  console.log(printable(displayName(uri)));
  return EXIT.fine;
}
