import type { DocumentLink } from "vscode-languageserver";
import type { Span } from "../base/spans";
import { uriOfWritten } from "../requests/files";
import type { RequestFile, Word } from "../requests/syntax/model";
import { parseRequestFile } from "../requests/syntax/parse";
import { hasVariable } from "../requests/syntax/words";
import { uriOfVocabulary } from "../workspace/built-ins";
import type { TextFile } from "../workspace/documents";
import type { Outcome } from "../workspace/locate";
import { isRemote } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { modulesIn } from "./occurrences/contracts";
import { tokenSpan } from "./occurrences/occurrence";
import { unquotedSpan } from "./occurrences/requests";
import { directivesIn } from "./occurrences/variables";
import { spanRange } from "./ranges";
import { subjectOf } from "./subject";

/** Each location leads to the document that is in fact read for it: through catalogs, the cache or the built-ins. */
export async function linksOf(workspace: Workspace, file: TextFile): Promise<DocumentLink[]> {
  if (subjectOf(file) === "request") {
    return pathsIn(parseRequestFile(file)).map(({ span, uri }) => ({ range: spanRange(span), target: uri }));
  }
  if (subjectOf(file) !== "contract") return [];
  const contract = await workspace.contractFor(file.uri);
  return modulesIn(contract, file.xml)
    .flatMap(({ links }) => links)
    .flatMap(({ node, location }) => {
      const target = targetOf(contract.graph.outcomes.get(node));
      return location && target ? { range: spanRange(tokenSpan(location)), target } : [];
    });
}

/** The files that a request file names without variables: contracts, bodies, attachments, keys. */
export function pathsIn(file: RequestFile): { word: Word; span: Span; uri: string }[] {
  const named = directivesIn(file)
    .flatMap((directive) => directive.arguments)
    .filter(({ description }) => description?.type === "path" || description?.type === "contract");
  const bodies = file.requests.flatMap(({ body }) => (body?.kind === "file" ? body.path : []));
  return [...named.map(({ value }) => value), ...bodies]
    .filter(({ text }) => text !== "" && !hasVariable(text))
    .map((word) => ({ word, span: unquotedSpan(file, word), uri: uriOfWritten(word.text, file.uri) }))
    .filter(({ uri }) => !isRemote(uri));
}

function targetOf(outcome: Outcome | undefined): string | undefined {
  if (outcome?.kind === "built-in") return uriOfVocabulary(outcome.vocabulary);
  return outcome?.kind === "file" ? outcome.file.uri : undefined;
}
