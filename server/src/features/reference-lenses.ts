import type { CodeLens, Location } from "vscode-languageserver";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import type { Position } from "../xml/lines";
import { declarationsIn } from "./mentions/contracts";
import { EVERYWHERE, tokenSpan } from "./mentions/mention";
import { cursorAt } from "./mentions/passages";
import { contractsUsing, distinct, mentionsInContracts } from "./mentions/search";
import { flatMapAtPace, NO_PAUSE, type Pace } from "./pace";
import { spanLocation, spanRange } from "./ranges";
import { subjectOf } from "./subject";

/** One above each global definition that can be referred to. Its `data` is the file's URI; the count comes later. */
export async function referenceLensesOf(
  workspace: Workspace,
  file: TextFile,
  pace: Pace = NO_PAUSE,
): Promise<CodeLens[]> {
  if (subjectOf(file) !== "contract") return [];
  const contract = await workspace.contractFor(file.uri);
  return flatMapAtPace(declarationsIn(contract, file.xml, EVERYWHERE), pace, ({ definitions }) =>
    definitions
      .filter(({ kind }) => kind !== "service" && kind !== "identityConstraint" && kind !== "notation")
      .map(({ nameAttribute }) => ({ range: spanRange(tokenSpan(nameAttribute)), data: file.uri })),
  );
}

/** The uses in contracts. Those in requests would cost a search of the workspace for each lens. */
export async function lensReferencesAt(workspace: Workspace, file: TextFile, position: Position): Promise<Location[]> {
  const { passage, component } = await cursorAt(workspace, file, position);
  if (!component) return [];
  const contracts = await contractsUsing(workspace, component, passage.contract);
  const uses = mentionsInContracts(contracts, component).filter(({ defines }) => !defines);
  return distinct(uses).map(({ localSpan }) => spanLocation(localSpan));
}
