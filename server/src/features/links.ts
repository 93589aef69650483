import type { DocumentLink } from "vscode-languageserver";
import { uriOfVocabulary } from "../workspace/built-ins";
import type { TextFile } from "../workspace/documents";
import type { Outcome } from "../workspace/locate";
import type { Workspace } from "../workspace/workspace";
import { modulesIn } from "./mentions/contracts";
import { tokenSpan } from "./mentions/mention";
import { spanRange } from "./ranges";
import { subjectOf } from "./subject";

/** Each location leads to the document that is in fact read for it: through catalogs, the cache or the built-ins. */
export async function linksOf(workspace: Workspace, file: TextFile): Promise<DocumentLink[]> {
  if (subjectOf(file) !== "contract") return [];
  const contract = await workspace.contractFor(file.uri);
  return modulesIn(contract, file.xml)
    .flatMap(({ links }) => links)
    .flatMap(({ node, location }) => {
      const target = targetOf(contract.graph.outcomes.get(node));
      return location && target ? { range: spanRange(tokenSpan(location)), target } : [];
    });
}

function targetOf(outcome: Outcome | undefined): string | undefined {
  if (outcome?.kind === "built-in") return uriOfVocabulary(outcome.vocabulary);
  return outcome?.kind === "file" ? outcome.file.uri : undefined;
}
