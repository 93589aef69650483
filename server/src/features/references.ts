import { type DocumentHighlight, DocumentHighlightKind, type Location } from "vscode-languageserver";
import type { Position } from "../base/lines";
import { rangeOf, sourceOf, type Span, touches } from "../base/spans";
import type { TextFile } from "../workspace/documents";
import type { Workspace } from "../workspace/workspace";
import { modulesIn, occurrencesNamed } from "./occurrences/contracts";
import { occurrencesInMessages } from "./occurrences/messages";
import { EVERYWHERE } from "./occurrences/occurrence";
import { prefixAt, usesOfPrefix } from "./occurrences/prefixes";
import { type Cursor, cursorAt, regionsOf } from "./occurrences/regions";
import { contractsUsing, distinct, meaning, occurrencesInContracts } from "./occurrences/search";
import { variableAt } from "./occurrences/variables";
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
  const { region, component } = cursor;
  if (!component) return localSpansAt(file, cursor).map(spanLocation);
  const inContracts = occurrencesInContracts(await contractsUsing(workspace, component, region.contract), component);
  const inMessages = await occurrencesInMessages(workspace, folders, component);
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
  const { offset, occurrence, component } = cursor;
  if (!component || !occurrence || !touches(occurrence.localSpan, offset)) {
    return localSpansAt(file, cursor).map((span) => ({ range: spanRange(span), kind: DocumentHighlightKind.Text }));
  }
  const { contract } = cursor.region;
  const candidates =
    contract && subjectOf(file) === "contract"
      ? modulesIn(contract, file.xml).flatMap((module) => occurrencesNamed(module, occurrence.name))
      : (await regionsOf(workspace, file)).flatMap((region) => region.occurrencesIn(EVERYWHERE));
  return distinct(candidates.filter(meaning(component))).map((found) => ({
    range: spanRange(found.localSpan),
    kind: found.defines ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

/** Past this, the cursor resting on `xs:` would mark every line, and hold up the next keystroke. */
const MOST_CHARACTERS_FOR_PREFIXES = 300_000;

/** Those of a variable or a prefix, which count in one file only. */
function localSpansAt(file: TextFile, { offset, region }: Cursor): readonly Span[] {
  const variable = variableAt(file, offset);
  if (variable) return variable.everywhere;
  const declaration = prefixAt(region, offset)?.declaration;
  if (!declaration || declaration.owner.end - declaration.owner.start > MOST_CHARACTERS_FOR_PREFIXES) return [];
  return usesOfPrefix(declaration, region).map(({ span }) => span);
}
