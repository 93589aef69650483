import { TextDocumentContentChangeEvent, TextDocuments } from "vscode-languageserver";
import { offsetAt, type Position } from "../base/lines";
import { revisedBy, revisedTo } from "../base/revisions";
import type { Edit } from "../base/text-edits";
import type { Documents, TextFile } from "../workspace/documents";
import { canonicalUri } from "../workspace/uris";
import { isReadOnly } from "./read-only";

/** A document that the client has open. */
export interface Editor {
  /** As the client spells it. */
  readonly uri: string;
  readonly version: number;
  /** Undefined for a built-in or downloaded document, whose text is the server's own. */
  readonly file: TextFile | undefined;
}

/** Applies the client's changes straight to the workspace's files, which so learn where each one lies. */
export function editorsOf(documents: Documents): TextDocuments<Editor> {
  return new TextDocuments<Editor>({
    create: (uri, languageId, version, text) => ({
      uri,
      version,
      file: isReadOnly(uri) ? undefined : documents.setText(canonicalUri(uri), text, languageId),
    }),
    update(editor, changes, version) {
      const { file } = editor;
      if (!file) return editor;
      // Each change counts in the text that the one before it left. But those of a rename come from the bottom
      // up, and then they all count in the same text.
      let batch: Edit[] = [];
      let top: Position | undefined;
      const flush = (): void => {
        if (batch.length > 0) documents.revise(file, revisedBy(file, batch.reverse()));
        [batch, top] = [[], undefined];
      };
      for (const change of changes) {
        const range = TextDocumentContentChangeEvent.isIncremental(change) ? change.range : undefined;
        if (!range || (top && !isBefore(range.end, top))) flush();
        if (!range) documents.revise(file, revisedTo(file, change.text));
        else {
          const [start, end] = [offsetAt(file, range.start), offsetAt(file, range.end)];
          batch.push({ start: Math.min(start, end), end: Math.max(start, end), text: change.text });
          top = range.start;
        }
      }
      flush();
      return { ...editor, version };
    },
  });
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}
