import type { Location, LocationLink, TextDocumentIdentifier } from "vscode-languageserver";
import { definitionsAt } from "../features/definition";
import { hoverAt } from "../features/hover";
import type { TextFile } from "../workspace/documents";
import { editorUri, isReadOnly, workspaceUri } from "./read-only";
import { handler, type Service } from "./session";

export const navigation: Service = ({ connection, client, workspace }) => {
  /** A file that is not there has no answer. */
  const onFile = <Params extends { textDocument: TextDocumentIdentifier }, Result>(
    run: (file: TextFile, params: Params) => Result | Promise<Result>,
  ): ReturnType<typeof handler<Params, Result | null>> =>
    handler(async (params: Params) => {
      const file = await workspace.documents.read(workspaceUri(params.textDocument.uri));
      return (file && (await run(file, params))) ?? null;
    });
  const places = (links: LocationLink[]): LocationLink[] | Location[] =>
    client.capabilities.textDocument?.definition?.linkSupport
      ? links.map((link) => ({ ...link, targetUri: editorUri(link.targetUri) }))
      : links.map((link) => ({ uri: editorUri(link.targetUri), range: link.targetSelectionRange }));

  connection.onHover(onFile((file, { position }) => hoverAt(workspace, file, position)));
  connection.onDefinition(onFile(async (file, { position }) => places(await definitionsAt(workspace, file, position))));
  connection.onRequest(
    "castile/readOnlyText",
    handler(async ({ uri }: { uri: string }) =>
      isReadOnly(uri) ? ((await workspace.documents.read(workspaceUri(uri)))?.text ?? null) : null,
    ),
  );
  return { hoverProvider: true, definitionProvider: true };
};
