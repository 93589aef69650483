import type { Range as LspRange, WorkspaceEdit } from "vscode-languageserver";
import { type Position, positionAt } from "../base/lines";
import { Failure } from "../base/problem";
import { rangeOf, sourceOf, type Span, textOf, touches } from "../base/spans";
import { quoted } from "../base/wording";
import { VARIABLE_NAME } from "../requests/syntax/words";
import type { TextFile } from "../workspace/documents";
import { BUILT_IN_SCHEME, fileNameOf, isRemote } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { isNCName } from "../xml/names";
import { namespaceOf } from "../xml/scopes";
import { clashOf } from "./occurrences/clashes";
import { kinOf } from "./occurrences/identity";
import { occurrencesInMessages } from "./occurrences/messages";
import { type Component, nameOf, type Occurrence } from "./occurrences/occurrence";
import { prefixAt, type PrefixUse, usesOfPrefix } from "./occurrences/prefixes";
import { type Cursor, cursorAt } from "./occurrences/regions";
import { environmentsOf } from "./occurrences/requests";
import { contractsUsing, distinct, occurrencesInContracts } from "./occurrences/search";
import { capturesIn, type Variable, variableAt } from "./occurrences/variables";
import { spanRange } from "./ranges";

export interface Renaming {
  readonly newName: string;
  /** Where request files and envelopes are looked for. */
  readonly folders: readonly string[];
}

/** Fails where nothing can be renamed, with the reason. */
export async function prepareRename(
  workspace: Workspace,
  file: TextFile,
  position: Position,
): Promise<{ range: LspRange; placeholder: string }> {
  const cursor = await cursorAt(workspace, file, position);
  const { span } = variableAt(file, cursor.offset) ?? subjectAt(cursor);
  return { range: spanRange(span), placeholder: textOf(span) };
}

/** Changes every place or none. */
export async function renameAt(
  workspace: Workspace,
  file: TextFile,
  position: Position,
  { newName, folders }: Renaming,
): Promise<WorkspaceEdit> {
  const edits = workspace.documents.edits;
  const cursor = await cursorAt(workspace, file, position);
  const variable = variableAt(file, cursor.offset);
  if (variable) return renameVariable(workspace, variable, newName);
  const subject = subjectAt(cursor);
  if (!isNCName(newName)) {
    const rule = "Start with a letter or _, and go on with letters, digits, _, - or . only.";
    throw new Failure(`${quoted(newName)} is not a valid name. ${rule}`);
  }
  if (newName === textOf(subject.span)) return { changes: {} };
  if (!("component" in subject)) return replacing(prefixSpans(subject, cursor, newName), newName);

  const { component } = subject;
  const contracts = await contractsUsing(workspace, component, cursor.region.contract);
  const clash = clashOf(component, newName, contracts);
  if (clash) throw new Failure(`${clash} Choose another name.`);
  const occurrences = [
    ...occurrencesInContracts(contracts, component),
    ...(await occurrencesInMessages(workspace, folders, component)),
  ];
  if (workspace.documents.edits !== edits) throw new Failure("A file changed during the rename. Try again.");
  return replacing(distinct(occurrences).map(editableSpanOf), newName);
}

function subjectAt({
  offset,
  region,
  occurrence,
  component,
}: Cursor): PrefixUse | { span: Span; component: Component } {
  const prefix = occurrence && touches(occurrence.localSpan, offset) ? undefined : prefixAt(region, offset);
  if (prefix) {
    refuseReadOnly(sourceOf(prefix.span).uri, `The prefix ${quoted(textOf(prefix.span))}`);
    return prefix;
  }
  if (!occurrence) throw new Failure("There is nothing to rename here. Put the cursor on a name or a prefix.");
  if (!component) throw new Failure(`${quoted(occurrence.name)} has no definition. Correct the name, or define it.`);
  const uris = component.node ? kinOf(component).map(({ document }) => document.uri) : [BUILT_IN_SCHEME];
  for (const uri of uris) refuseReadOnly(uri, quoted(nameOf(component)));
  return { span: occurrence.localSpan, component };
}

function refuseReadOnly(uri: string, what: string): void {
  if (uri.startsWith(BUILT_IN_SCHEME)) throw new Failure(`${what} belongs to a standard, so it cannot be renamed.`);
  if (!isRemote(uri)) return;
  throw new Failure(`${what} is in a downloaded document, ${uri}. Import a copy of the contract to change it.`);
}

function editableSpanOf({ localSpan, name }: Occurrence): Span {
  const source = sourceOf(localSpan);
  refuseReadOnly(source.uri, `A use of ${quoted(name)}`);
  if (textOf(localSpan) === name) return localSpan;
  const place = `${fileNameOf(source.uri)}:${positionAt(source, rangeOf(localSpan).start).line + 1}`;
  throw new Failure(`At ${place}, ${quoted(name)} is written with an entity or an escape. Write it out there first.`);
}

function prefixSpans({ declaration }: PrefixUse, { region }: Cursor, newName: string): Span[] {
  if (/^xml/i.test(newName)) throw new Failure('Prefixes that start with "xml" are reserved. Choose another.');
  const uses = usesOfPrefix(declaration, region);
  const taken = uses.map(({ scope }) => namespaceOf(scope, newName)).find((namespace) => namespace !== undefined);
  if (taken === undefined) return uses.map(({ span }) => span);
  throw new Failure(`The prefix ${quoted(newName)} already stands for ${quoted(taken)}. Choose another.`);
}

async function renameVariable(
  workspace: Workspace,
  { file, name, everywhere }: Variable,
  newName: string,
): Promise<WorkspaceEdit> {
  if (name.startsWith("$")) throw new Failure(`${name} is built in, so it cannot be renamed.`);
  if (!VARIABLE_NAME.test(newName))
    throw new Failure(`${quoted(newName)} is not a valid name. Use letters, digits, _, - and . only.`);
  const outside = (await environmentsOf(workspace, file.uri))?.values ?? [];
  const shared = outside.find((value) => value.name === name);
  if (shared)
    throw new Failure(
      `{{${name}}} is set in ${fileNameOf(shared.uri)}, which other files may use. Rename it with search and replace.`,
    );
  const own = [...file.variables, ...file.uses, ...capturesIn(file)].map((one) => one.name.text);
  if (newName !== name && [...own, ...outside.map((value) => value.name)].includes(newName)) {
    throw new Failure(`There is already a variable ${quoted(newName)}. Choose another name.`);
  }
  return replacing(everywhere, newName);
}

function replacing(spans: readonly Span[], newText: string): WorkspaceEdit {
  return editOf(spans.map((span) => ({ span, newText })));
}

export function editOf(replacements: readonly { span: Span; newText: string }[]): WorkspaceEdit {
  const changes: NonNullable<WorkspaceEdit["changes"]> = {};
  for (const { span, newText } of replacements) {
    (changes[sourceOf(span).uri] ??= []).push({ range: spanRange(span), newText });
  }
  return { changes };
}
