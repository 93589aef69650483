import { type DocumentHighlight, DocumentHighlightKind, type Location } from "vscode-languageserver";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import type { Position } from "../xml/lines";
import { type Span, touches } from "../xml/spans";
import { type Cursor, cursorAt, EVERYWHERE, passagesOf } from "./mentions/passages";
import { prefixAt, usesOfPrefix } from "./mentions/prefixes";
import { contractsUsing, distinct, meaning, mentionsInContracts } from "./mentions/search";
import { spanLocation, spanRange } from "./ranges";

export interface ReferenceSearch {
  readonly includeDeclaration: boolean;
  /** Where request files and envelopes are looked for. */
  readonly folders: readonly string[];
}

export async function referencesAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
  { includeDeclaration }: ReferenceSearch,
): Promise<Location[]> {
  const cursor = await cursorAt(workspace, file, position);
  const { passage, component } = cursor;
  if (!component) return prefixSpansAt(cursor).map(spanLocation);
  const contracts = await contractsUsing(workspace, component, passage.contract);
  return distinct(mentionsInContracts(contracts, component))
    .filter(({ defines }) => includeDeclaration || !defines)
    .map(({ localSpan }) => spanLocation(localSpan));
}

/** On the prefix of a name, those of the prefix. */
export async function highlightsAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
): Promise<DocumentHighlight[]> {
  const cursor = await cursorAt(workspace, file, position);
  const { offset, mention, component } = cursor;
  if (!component || !mention || !touches(mention.localSpan, offset)) {
    return prefixSpansAt(cursor).map((span) => ({ range: spanRange(span), kind: DocumentHighlightKind.Text }));
  }
  const means = meaning(component);
  const passages = await passagesOf(workspace, file);
  return distinct(passages.flatMap((passage) => passage.mentionsIn(EVERYWHERE).filter(means))).map((found) => ({
    range: spanRange(found.localSpan),
    kind: found.defines ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

/** Past this, the cursor resting on `xs:` would mark every line, and hold up the next keystroke. */
const MOST_CHARACTERS_FOR_PREFIXES = 300_000;

function prefixSpansAt({ offset, passage }: Cursor): Span[] {
  const declaration = prefixAt(passage, offset)?.declaration;
  if (!declaration || declaration.owner.end - declaration.owner.start > MOST_CHARACTERS_FOR_PREFIXES) return [];
  return usesOfPrefix(declaration, passage).map(({ span }) => span);
}
