import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  InsertTextFormat,
  InsertTextMode,
} from "vscode-languageserver";
import { lineEndOf, offsetAt, positionAt } from "../../base/lines";
import { textIn } from "../../base/revisions";
import type { Range } from "../../base/source";
import type { TextFile } from "../../workspace/documents";
import { knownSchemasOf } from "../../workspace/instances";
import type { Workspace } from "../../workspace/workspace";
import { lspRange } from "../ranges";
import { subjectOf } from "../subject";
import { offerInContract } from "./contracts";
import { offerInEnvelope } from "./envelopes";
import { offerInInstance } from "./instances";
import { contextOfEnvelope } from "./message-context";
import { offerInRequestFile } from "./requests";
import { type Offer, shortlist, type Suggestion } from "./suggestions";
import { plainTextOf, snippetOf } from "./template";
import { offerInXml } from "./xml";

export const TRIGGER_CHARACTERS = ["<", "/", ":", '"', "'", " ", "=", "@", "{", "$", ","] as const;

export interface CompletionOptions {
  /** Whether the client understands snippet syntax. */
  readonly snippets: boolean;
  /** Whether to offer those of snippets/ too. */
  readonly ownSnippets?: boolean;
  /** The character whose typing asked for the list, where the user did not. */
  readonly trigger?: string | undefined;
}

export interface Completions {
  readonly list: CompletionList;
  /** Markdown for the item at an index of the list. */
  readonly documentationOf: (index: number) => string | undefined;
}

const SUGGEST_AGAIN = { title: "Suggest", command: "editor.action.triggerSuggest" };

export async function completionsAt(
  workspace: Workspace,
  file: TextFile,
  offset: number,
  { snippets, ownSnippets, trigger }: CompletionOptions,
): Promise<Completions> {
  const askedLength = file.text.length;
  let revision: number;
  let offer: Offer | undefined;
  // The user may type on while files are read, which moves the tree. An empty answer would close the editor's list.
  do {
    revision = file.revision;
    offer = offset <= file.text.length ? await offerAt(workspace, file, offset, trigger) : undefined;
  } while (file.revision !== revision);
  if (!offer) return { list: { isIncomplete: false, items: [] }, documentationOf: () => undefined };

  // The editor reads the range against the text that it asked about.
  const range = onOneLine(
    file,
    { ...offer.range, end: offer.range.end - Math.max(0, file.text.length - askedLength) },
    offset,
  );
  const typed = textIn(file, range.start, offset);
  const candidates = ownSnippets && offer.snippets ? [...offer.candidates, ...offer.snippets] : offer.candidates;
  const { best, isCut, mends } = shortlist(candidates, offer.typed ?? typed);
  const replaced = lspRange(file, range);
  const lineStart = offsetAt(file, { line: replaced.start.line, character: 0 });
  const lineBreak =
    lineEndOf(textIn(file, Math.max(0, lineStart - 2), lineStart + 1000)) +
    (/^[ \t]*/.exec(textIn(file, lineStart, range.start))?.[0] ?? "");
  const { escape = String } = offer;
  const [before = "", after = ""] = offer.quotes ?? [];

  const itemOf = (
    { label, kind, detail, edits, continues, snippet, ...suggestion }: Suggestion,
    index: number,
  ): CompletionItem => {
    const template = before + escape(suggestion.text ?? label) + (kind === CompletionItemKind.Folder ? "" : after);
    const plain = plainTextOf(template);
    // Editors indent a snippet's lines themselves.
    const isSnippet = snippet !== undefined || (snippets && plain !== template);
    return {
      label,
      kind,
      detail,
      labelDetails: detail === undefined ? undefined : { description: detail },
      // Editors hide what does not match the typed text.
      filterText: mends ? typed : undefined,
      sortText: String(index).padStart(3, "0"),
      textEdit: {
        range: replaced,
        newText: isSnippet ? (snippet ?? snippetOf(template)) : plain.replaceAll("\n", lineBreak),
      },
      insertTextFormat: isSnippet ? InsertTextFormat.Snippet : undefined,
      insertTextMode: isSnippet ? InsertTextMode.adjustIndentation : InsertTextMode.asIs,
      additionalTextEdits: edits?.length
        ? edits.map((edit) => ({ range: lspRange(file, edit), newText: escape(edit.text) }))
        : undefined,
      command: continues && (isSnippet || plain === template) ? SUGGEST_AGAIN : undefined,
    };
  };
  return {
    list: { isIncomplete: isCut || mends || offer.changes === true, items: best.map(itemOf) },
    documentationOf: (index) => best[index]?.documentation?.(),
  };
}

async function offerAt(
  workspace: Workspace,
  file: TextFile,
  offset: number,
  trigger?: string,
): Promise<Offer | undefined> {
  switch (subjectOf(file)) {
    case "contract":
      return offerInXml(file.xml, offset, trigger, (cursor) => offerInContract(workspace, file.uri, cursor, offset));
    case "envelope":
      return offerInXml(file.xml, offset, trigger, async (cursor) =>
        offerInEnvelope(cursor, offset, await contextOfEnvelope(workspace, file)),
      );
    case "request":
      return offerInRequestFile(workspace, file, offset, trigger);
    case "instance": {
      const { symbols } = await knownSchemasOf(workspace, file);
      return (
        symbols &&
        offerInXml(file.xml, offset, trigger, (cursor) => Promise.resolve(offerInInstance(cursor, offset, symbols)))
      );
    }
  }
}

/** LSP wants an item's range on the line of the cursor. */
function onOneLine(file: TextFile, { start, end }: Range, offset: number): Range {
  const { line } = positionAt(file, offset);
  return {
    start: Math.min(offset, Math.max(start, offsetAt(file, { line, character: 0 }))),
    end: Math.max(offset, Math.min(end, offsetAt(file, { line, character: Infinity }))),
  };
}
