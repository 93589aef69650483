import type { CodeLens, Location } from "vscode-languageserver";
import type { Position } from "../base/lines";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { declarationsIn } from "./occurrences/contracts";
import { EVERYWHERE, tokenSpan } from "./occurrences/occurrence";
import { cursorAt } from "./occurrences/regions";
import { contractsUsing, distinct, occurrencesInContracts } from "./occurrences/search";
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
  const { region, component } = await cursorAt(workspace, file, position);
  if (!component) return [];
  const contracts = await contractsUsing(workspace, component, region.contract);
  const uses = occurrencesInContracts(contracts, component).filter(({ defines }) => !defines);
  return distinct(uses).map(({ localSpan }) => spanLocation(localSpan));
}
