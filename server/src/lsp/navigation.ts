import type {
  CancellationToken,
  Location,
  LocationLink,
  Position,
  ServerCapabilities,
  TextDocumentIdentifier,
  TextDocumentPositionParams,
  TypeHierarchyItem,
  WorkspaceEdit,
} from "vscode-languageserver";
import { counted } from "../base/wording";
import { definitionsAt, typeDefinitionsAt } from "../features/definition";
import { hoverAt } from "../features/hover";
import { implementationsAt } from "../features/implementations";
import { linksOf } from "../features/links";
import { editsForMoves } from "../features/move-files";
import { flattened, outlineOf } from "../features/outline";
import type { Pace } from "../features/pace";
import { lensReferencesAt, referenceLensesOf } from "../features/reference-lenses";
import { highlightsAt, referencesAt } from "../features/references";
import { prepareRename, renameAt } from "../features/rename";
import { requestLenses } from "../features/request-lenses";
import { semanticTokensOf, TOKEN_LEGEND } from "../features/semantic-tokens";
import { subjectOf } from "../features/subject";
import { hierarchyAt, subtypesAt, supertypesAt } from "../features/type-hierarchy";
import { WorkspaceSymbols } from "../features/workspace-symbols";
import type { TextFile } from "../workspace/documents";
import { canonicalUri } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { answer, optionsOf } from "./custom-requests";
import { inBackground, paceOf } from "./pacing";
import { editorLocation, editorUri, isReadOnly, workspaceUri } from "./read-only";
import { handler, type Service, type Session } from "./session";

type AtPosition<Result> = (workspace: Workspace, file: TextFile, position: Position) => Promise<Result>;
type Handler<Params, Result> = (params: Params, token: CancellationToken) => Promise<Result | null>;

export const navigation: Service = (session) => ({
  ...servePlaces(session),
  ...serveOverviews(session),
  ...serveLenses(session),
  ...serveRenames(session),
});

/** A file that is not there has no answer. In other XML than ours, only what a schema tells is our business. */
function onFile<Params extends { textDocument: TextDocumentIdentifier }, Result>(
  { workspace }: Session,
  run: (file: TextFile, params: Params, token: CancellationToken) => Promise<Result | undefined>,
  inAnyXml = false,
): Handler<Params, Result> {
  return handler(async (params: Params, token) => {
    const file = await workspace.documents.read(workspaceUri(params.textDocument.uri));
    return file && (inAnyXml || subjectOf(file) !== "instance") ? ((await run(file, params, token)) ?? null) : null;
  });
}

/** The contract is loaded before the job takes its turn, so that other files' jobs do not wait for that. */
function inBackgroundWithContract<Result>(
  { workspace }: Session,
  file: TextFile,
  token: CancellationToken,
  job: (pace: Pace) => Promise<Result>,
): Promise<Result> {
  return inBackground(file, token, job, async () => subjectOf(file) === "contract" && workspace.contractFor(file.uri));
}

/** For what has to see all of the workspace. */
function onceIndexed<Result>(session: Session, find: AtPosition<Result>): AtPosition<Result> {
  return (...place) => session.indexed.then(() => find(...place));
}

function servePlaces(session: Session): ServerCapabilities {
  const { connection, client, workspace } = session;
  const links = (
    method: "definition" | "typeDefinition" | "implementation",
    find: AtPosition<LocationLink[]>,
  ): Handler<TextDocumentPositionParams, LocationLink[] | Location[]> =>
    onFile(
      session,
      async (file, { position }) => {
        const found = (await find(workspace, file, position)).map((link) => ({
          ...link,
          targetUri: editorUri(link.targetUri),
        }));
        if (client.capabilities.textDocument?.[method]?.linkSupport) return found;
        return found.map(({ targetUri, targetSelectionRange }) => ({ uri: targetUri, range: targetSelectionRange }));
      },
      method !== "implementation",
    );
  const related = async (
    find: AtPosition<TypeHierarchyItem[]>,
    uri: string,
    at: Position,
  ): Promise<TypeHierarchyItem[]> => {
    const file = await workspace.documents.read(workspaceUri(uri));
    return file ? (await onceIndexed(session, find)(workspace, file, at)).map(editorLocation) : [];
  };

  connection.onHover(onFile(session, (file, { position }) => hoverAt(workspace, file, position), true));
  connection.onDefinition(links("definition", definitionsAt));
  connection.onTypeDefinition(links("typeDefinition", typeDefinitionsAt));
  connection.onImplementation(links("implementation", onceIndexed(session, implementationsAt)));
  connection.onDocumentHighlight(onFile(session, (file, { position }) => highlightsAt(workspace, file, position)));
  connection.onReferences(
    onFile(session, async (file, { position, context }) => {
      await session.indexed;
      return (await referencesAt(workspace, file, position, { ...context, folders: session.folders })).map(
        editorLocation,
      );
    }),
  );
  const { typeHierarchy } = connection.languages;
  typeHierarchy.onPrepare(onFile(session, (file, { position }) => related(hierarchyAt, file.uri, position)));
  typeHierarchy.onSupertypes(handler(({ item }) => related(supertypesAt, item.uri, item.selectionRange.start)));
  typeHierarchy.onSubtypes(handler(({ item }) => related(subtypesAt, item.uri, item.selectionRange.start)));
  connection.onDocumentLinks(
    onFile(session, async (file) =>
      (await linksOf(workspace, file)).map((link) => ({ ...link, target: link.target && editorUri(link.target) })),
    ),
  );
  answer(session, "castile/readOnlyText", async ({ uri }) =>
    isReadOnly(uri) ? ((await workspace.documents.read(workspaceUri(uri)))?.text ?? null) : null,
  );
  return {
    hoverProvider: true,
    definitionProvider: true,
    typeDefinitionProvider: true,
    implementationProvider: true,
    documentHighlightProvider: true,
    referencesProvider: true,
    typeHierarchyProvider: true,
    documentLinkProvider: {},
  };
}

function serveOverviews(session: Session): ServerCapabilities {
  const { connection, client, workspace } = session;
  const symbols = new WorkspaceSymbols(workspace);
  session.diskWatchers.push((uri) => symbols.forget(uri));

  connection.onDocumentSymbol(
    onFile(session, async (file, { textDocument }, token) => {
      const outline = await inBackground(file, token, (pace) => outlineOf(file, pace));
      const nests = client.capabilities.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
      return nests ? outline : flattened(outline, textDocument.uri);
    }),
  );
  connection.onWorkspaceSymbol(
    handler(({ query }, token) => session.indexed.then(() => symbols.search(query, paceOf(token)))),
  );
  const { semanticTokens } = connection.languages;
  const allTokens = onFile(session, (file, _, token) =>
    inBackgroundWithContract(session, file, token, (pace) => semanticTokensOf(workspace, file, undefined, pace)),
  );
  semanticTokens.on(allTokens);
  semanticTokens.onRange(onFile(session, (file, { range }) => semanticTokensOf(workspace, file, range)));
  return {
    documentSymbolProvider: { label: "Castile" },
    workspaceSymbolProvider: true,
    semanticTokensProvider: { legend: TOKEN_LEGEND, full: true, range: true },
  };
}

function serveLenses(session: Session): ServerCapabilities {
  const { connection, workspace } = session;
  const hasCommands = optionsOf(session).storage !== undefined;
  connection.onCodeLens(
    onFile(session, (file, _, token) =>
      inBackgroundWithContract(session, file, token, async (pace) => {
        const references = await referenceLensesOf(workspace, file, pace);
        // These run the extension's commands, which other clients do not have.
        return hasCommands
          ? [...references, ...(await requestLenses(workspace, file, session.destinations))]
          : references;
      }),
    ),
  );
  connection.onCodeLensResolve(
    handler(async (lens) => {
      const file = typeof lens.data === "string" ? await workspace.documents.read(lens.data) : undefined;
      if (!file) return lens;
      const uses = await onceIndexed(session, lensReferencesAt)(workspace, file, lens.range.start);
      const title = counted(uses.length, "reference");
      if (!hasCommands || uses.length === 0) return { ...lens, command: { title, command: "" } };
      const shown = [editorUri(file.uri), lens.range.start, uses.map(editorLocation)];
      return { ...lens, command: { title, command: "castile.showReferences", arguments: shown } };
    }),
  );
  return { codeLensProvider: { resolveProvider: true } };
}

function serveRenames(session: Session): ServerCapabilities {
  const { connection, workspace, diagnostics } = session;
  /** A client knows an open file by its own spelling of the URI. */
  const forEditor = ({ changes = {} }: WorkspaceEdit): WorkspaceEdit => ({
    changes: Object.fromEntries(
      Object.entries(changes).map(([uri, edits]) => [diagnostics.editors.get(uri)?.uri ?? uri, edits]),
    ),
  });
  connection.onPrepareRename(onFile(session, (file, { position }) => prepareRename(workspace, file, position)));
  connection.onRenameRequest(
    onFile(session, async (file, { position, newName }) => {
      await session.indexed;
      return forEditor(await renameAt(workspace, file, position, { newName, folders: session.folders }));
    }),
  );
  connection.workspace.onWillRenameFiles(
    handler(async ({ files }) => {
      await session.indexed;
      const moves = files.map(({ oldUri, newUri }) => ({ oldUri: canonicalUri(oldUri), newUri: canonicalUri(newUri) }));
      const edit = forEditor(await editsForMoves(workspace, moves, session.folders));
      return Object.keys(edit.changes ?? {}).length > 0 ? edit : null;
    }),
  );
  return {
    renameProvider: { prepareProvider: true },
    workspace: { fileOperations: { willRename: { filters: [{ scheme: "file", pattern: { glob: "**" } }] } } },
  };
}
