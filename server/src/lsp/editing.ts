import {
  type CancellationToken,
  DocumentFormattingRequest,
  DocumentRangeFormattingRequest,
  FoldingRangeRequest,
  type FormattingOptions,
  LinkedEditingRangeRequest,
  type Range,
  RegistrationRequest,
  SelectionRangeRequest,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextEdit,
} from "vscode-languageserver";
import { offsetAt } from "../base/lines";
import { foldingRangesOf } from "../features/folding";
import { formattingOf } from "../features/formatting";
import { linkedNamesAt, TAG_NAME_PATTERN } from "../features/linked-editing";
import { lspRange, spanRange } from "../features/ranges";
import { selectionRangeAt } from "../features/selection-ranges";
import { isPlainXml, isSyntaxOfOthers } from "../features/subject";
import { closingAt } from "../features/tag-closing";
import { xmlPartAt } from "../features/xml-parts";
import type { TextFile } from "../workspace/documents";
import { completion } from "./completion";
import { answer } from "./custom-requests";
import { inBackground } from "./pacing";
import { workspaceUri } from "./read-only";
import { handler, type Session } from "./session";

/** Each with the names of the client's capability and the server's. In plain XML they are another extension's job. */
const TEXT_FEATURES = [
  [DocumentFormattingRequest.type, "formatting", "documentFormattingProvider"],
  [DocumentRangeFormattingRequest.type, "rangeFormatting", "documentRangeFormattingProvider"],
  [FoldingRangeRequest.type, "foldingRange", "foldingRangeProvider"],
  [SelectionRangeRequest.type, "selectionRange", "selectionRangeProvider"],
  [LinkedEditingRangeRequest.type, "linkedEditingRange", "linkedEditingRangeProvider"],
] as const;
const OWN_LANGUAGES = ["wsdl", "xsd", "soap"].map((language) => ({ language }));

/** Completion, and the features that need only a file's own text. */
export function editing(session: Session): ServerCapabilities {
  const { connection, client, workspace, editors } = session;
  const supported = client.capabilities.textDocument;
  const inFile = <Params extends { textDocument: TextDocumentIdentifier }, Result>(
    run: (file: TextFile, params: Params, token: CancellationToken) => Result | undefined | Promise<Result>,
  ): ((params: Params, token: CancellationToken) => Promise<Result | null>) => {
    return async (params, token) => {
      const file = await workspace.documents.read(workspaceUri(params.textDocument.uri));
      return (file && !isPlainXml(file) ? await run(file, params, token) : undefined) ?? null;
    };
  };

  connection.onDocumentFormatting(handler(inFile((file, { options }) => format(file, options))));
  connection.onDocumentRangeFormatting(handler(inFile((file, { options, range }) => format(file, options, range))));
  connection.onFoldingRanges(
    handler(
      inFile((file, _, token) =>
        inBackground(file, token, (pace) => foldingRangesOf(file, supported?.foldingRange?.rangeLimit, pace)),
      ),
    ),
  );
  connection.onSelectionRanges(
    handler(
      inFile((file, { positions }) => positions.map((position) => selectionRangeAt(file, offsetAt(file, position)))),
    ),
  );
  connection.languages.onLinkedEditingRange(
    handler(
      inFile((file, { position }) => {
        const offset = offsetAt(file, position);
        const xml = xmlPartAt(file, offset);
        const names = xml && linkedNamesAt(xml, offset);
        return names && { ranges: names.map(spanRange), wordPattern: TAG_NAME_PATTERN };
      }),
    ),
  );
  answer(session, "castile/closeTag", async ({ textDocument, position }) => {
    const file = await workspace.documents.read(workspaceUri(textDocument.uri));
    if (!file || (await isSyntaxOfOthers(workspace, file))) return null;
    const offset = offsetAt(file, position);
    const xml = xmlPartAt(file, offset);
    return (xml && closingAt(xml, offset)) ?? null;
  });

  const capabilities = completion(session);
  const dynamic = TEXT_FEATURES.filter(([, ofClient]) => supported?.[ofClient]?.dynamicRegistration);
  for (const feature of TEXT_FEATURES) if (!dynamic.includes(feature)) capabilities[feature[2]] = true;
  const firstOpening = editors.onDidOpen(() => {
    firstOpening.dispose();
    const registrations = dynamic.map(([{ method }]) => ({
      id: method,
      method,
      registerOptions: { documentSelector: OWN_LANGUAGES },
    }));
    if (registrations.length === 0) return;
    connection
      .sendRequest(RegistrationRequest.type, { registrations })
      .catch((error: unknown) => connection.console.error(String(error)));
  });
  return capabilities;
}

function format(file: TextFile, { insertSpaces, tabSize }: FormattingOptions, selected?: Range): TextEdit[] {
  const indent = insertSpaces ? " ".repeat(tabSize) : "\t";
  const range = selected && { start: offsetAt(file, selected.start), end: offsetAt(file, selected.end) };
  return formattingOf(file, { indent, range }).map((edit) => ({ range: lspRange(file, edit), newText: edit.text }));
}
