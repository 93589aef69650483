import { type DocumentHighlight, DocumentHighlightKind, type Location } from "vscode-languageserver";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import type { Position } from "../xml/lines";
import { rangeOf, sourceOf, type Span, touches } from "../xml/spans";
import { mentionsNamed, modulesIn } from "./mentions/contracts";
import { EVERYWHERE } from "./mentions/mention";
import { mentionsInMessages } from "./mentions/messages";
import { type Cursor, cursorAt, passagesOf } from "./mentions/passages";
import { prefixAt, usesOfPrefix } from "./mentions/prefixes";
import { contractsUsing, distinct, meaning, mentionsInContracts } from "./mentions/search";
import { variableAt } from "./mentions/variables";
import { spanLocation, spanRange } from "./ranges";
import { subjectOf } from "./subject";

export interface ReferenceSearch {
  readonly includeDeclaration: boolean;
  /** Where request files and envelopes are looked for. */
  readonly folders: readonly string[];
}

export async function referencesAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
  { includeDeclaration, folders }: ReferenceSearch,
): Promise<Location[]> {
  const cursor = await cursorAt(workspace, file, position);
  const { passage, component } = cursor;
  if (!component) return localSpansAt(file, cursor).map(spanLocation);
  const inContracts = mentionsInContracts(await contractsUsing(workspace, component, passage.contract), component);
  const inMessages = await mentionsInMessages(workspace, folders, component);
  // An element of a message counts once, not again for its end tag.
  return distinct([
    ...inContracts,
    ...inMessages.filter(({ span }) => !sourceOf(span).text.endsWith("</", rangeOf(span).start)),
  ])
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
    return localSpansAt(file, cursor).map((span) => ({ range: spanRange(span), kind: DocumentHighlightKind.Text }));
  }
  const { contract } = cursor.passage;
  const candidates =
    contract && subjectOf(file) === "contract"
      ? modulesIn(contract, file.xml).flatMap((module) => mentionsNamed(module, mention.name))
      : (await passagesOf(workspace, file)).flatMap((passage) => passage.mentionsIn(EVERYWHERE));
  return distinct(candidates.filter(meaning(component))).map((found) => ({
    range: spanRange(found.localSpan),
    kind: found.defines ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

/** Past this, the cursor resting on `xs:` would mark every line, and hold up the next keystroke. */
const MOST_CHARACTERS_FOR_PREFIXES = 300_000;

/** Those of a variable or a prefix, which count in one file only. */
function localSpansAt(file: TextFile, { offset, passage }: Cursor): readonly Span[] {
  const variable = variableAt(file, offset);
  if (variable) return variable.everywhere;
  const declaration = prefixAt(passage, offset)?.declaration;
  if (!declaration || declaration.owner.end - declaration.owner.start > MOST_CHARACTERS_FOR_PREFIXES) return [];
  return usesOfPrefix(declaration, passage).map(({ span }) => span);
}
