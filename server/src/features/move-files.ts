import type { WorkspaceEdit } from "vscode-languageserver";
import { rangeOf, sourceOf, type Span, spanAt } from "../base/spans";
import { uriOfWritten } from "../requests/files";
import type { RequestFile } from "../requests/syntax/model";
import { parseRequestFile } from "../requests/syntax/parse";
import { asWord } from "../requests/syntax/words";
import type { Contract } from "../workspace/contract";
import { folded, isRemote, locationOf, meaningsOf } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { escapeAnywhere } from "../xml/escape";
import { pathsIn } from "./links";
import { filesNamed } from "./occurrences/messages";
import { tokenSpan } from "./occurrences/occurrence";
import { editOf } from "./rename";
import { subjectOf } from "./subject";

/** A file or a folder that is about to move. */
export interface Move {
  readonly oldUri: string;
  readonly newUri: string;
}

interface Replacement {
  readonly span: Span;
  readonly newText: string;
}

/** Keeps the locations right that lead to the moved files, and those in them. It applies before the move. */
export async function editsForMoves(
  workspace: Workspace,
  moves: readonly Move[],
  folders: readonly string[],
): Promise<WorkspaceEdit> {
  const after = (uri: string): string => {
    const move = moves.find(({ oldUri }) => uri === oldUri || uri.startsWith(`${oldUri}/`));
    return move ? move.newUri + uri.slice(move.oldUri.length) : uri;
  };
  const contracts = new Set<Contract>();
  const known = [...workspace.index.kinds.keys()];
  // An import may have any name, so the index of contract files alone does not tell.
  const imported = moves.map(({ oldUri }) => oldUri).filter((uri) => workspace.index.rootsAbove(uri).length > 0);
  for (const uri of new Set([...known.filter((uri) => after(uri) !== uri), ...imported])) {
    for (const contract of await workspace.contractsWith(uri)) contracts.add(contract);
  }
  const replacements = [...contracts].flatMap((contract) => locationEditsIn(contract, after));
  for await (const file of filesNamed(workspace, folders, /\.soap$/i)) {
    if (subjectOf(file) === "request") replacements.push(...pathEditsIn(parseRequestFile(file), after));
  }
  const placeOf = ({ span }: Replacement): string => `${rangeOf(span).start} ${sourceOf(span).uri}`;
  return editOf([...new Map(replacements.map((one) => [placeOf(one), one])).values()]);
}

function locationEditsIn({ symbols }: Contract, after: (uri: string) => string): Replacement[] {
  return symbols.modules
    .flatMap(({ links }) => links)
    .flatMap(({ node, location, document }) => {
      const moved = location && document && relocated(location.value, node.document.uri, document.uri, after);
      return location && moved ? { span: tokenSpan(location), newText: escapeAnywhere(moved) } : [];
    });
}

function pathEditsIn(file: RequestFile, after: (uri: string) => string): Replacement[] {
  return pathsIn(file).flatMap(({ word, uri }) => {
    if (uriOfWritten(word.text, after(file.uri)) === after(uri)) return [];
    const location = locationOf(after(uri), after(file.uri));
    const path = location.startsWith("file:") ? location : decodeURIComponent(location).replace(/^(?!\.\.\/)/, "./");
    // Where the whole of `name=value` stands in quotes, the word's range has the name too.
    const option = /^"(\w+=)/.exec(file.text.slice(word.start, word.end))?.[1] ?? "";
    return {
      span: spanAt(file, word.start, word.end),
      newText: asWord((word.text.startsWith(option) ? "" : option) + path),
    };
  });
}

/** Undefined where the location stays right, or where a catalog and not its own text decides where it leads. */
function relocated(written: string, from: string, to: string, after: (uri: string) => string): string | undefined {
  const isMeant = meaningsOf(written, from).some((uri) => folded(uri) === folded(to));
  if (isRemote(from) || !isMeant || (after(from) === from && after(to) === to)) return undefined;
  return meaningsOf(written, after(from)).includes(after(to)) ? undefined : locationOf(after(to), after(from));
}
