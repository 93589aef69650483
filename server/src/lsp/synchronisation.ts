import {
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  DocumentDiagnosticReportKind,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { canonicalUri, meaningsOf, childOf, uriOfPath } from "../workspace/uris";
import type { Settings } from "../workspace/workspace";
import { optionsOf } from "./custom-requests";
import { isReadOnly, workspaceUri } from "./read-only";
import { handler, type Session } from "./session";

/** Follows the client's documents, files, folders and settings, and serves diagnostics. */
export function synchronisation(session: Session): ServerCapabilities {
  const { connection, client, workspace, editors, diagnostics } = session;
  const capabilities = client.capabilities.workspace;
  session.folders = (client.workspaceFolders?.map(({ uri }) => uri) ?? (client.rootUri ? [client.rootUri] : [])).map(
    canonicalUri,
  );
  const inBackground = (work: Promise<unknown>): Promise<void> =>
    work.then(
      () => diagnostics.refresh(),
      (error: unknown) => connection.console.error(String(error)),
    );
  const index = (): void => {
    const scan = async (): Promise<void> => {
      for (const folder of session.folders) await workspace.indexFolder(folder);
    };
    session.indexed = inBackground(session.indexed.then(scan));
  };
  const { hasXmlExtension } = optionsOf(session);
  const { shares: sharesAtStart = [] } = workspace.settings;
  let configured = JSON.stringify(settingsOf(undefined, undefined));
  /** Whether anything changed. */
  const configure = (section: unknown): boolean => {
    const settings = settingsOf(section, session.folders[0], hasXmlExtension);
    if (configured === JSON.stringify(settings)) return false;
    configured = JSON.stringify(settings);
    workspace.configure({ ...settings, shares: [...sharesAtStart, ...(settings.shares ?? [])] });
    return true;
  };
  const askForSettings = async (sent?: unknown): Promise<void> => {
    const section: unknown = capabilities?.configuration
      ? await connection.workspace.getConfiguration("castile")
      : sent;
    if (section !== undefined && section !== null && configure(section)) index();
  };
  configure(client.initializationOptions);

  editors.onDidChangeContent(({ document }) => {
    if (isReadOnly(document.uri)) return;
    const uri = canonicalUri(document.uri);
    diagnostics.editors.set(uri, { uri: document.uri, version: document.version });
    diagnostics.edited(uri);
  });
  editors.onDidClose(({ document }) => {
    if (isReadOnly(document.uri)) return;
    const uri = canonicalUri(document.uri);
    workspace.documents.close(uri);
    // The next round of diagnostics asks for what the open files need, and then sweeps.
    workspace.forgetUses();
    diagnostics.editors.delete(uri);
    void inBackground(workspace.changedOnDisk(uri));
  });
  const changedOnDisk = async (changed: readonly string[]): Promise<void> => {
    const uris = changed.filter((uri) => !/\/(?:\.git|node_modules)\//.test(uri));
    for (const uri of uris) for (const watcher of session.diskWatchers) watcher(uri);
    if (uris.length > 0) await inBackground(Promise.all(uris.map((uri) => workspace.changedOnDisk(uri))));
  };
  connection.onDidChangeWatchedFiles(({ changes }) => void changedOnDisk(changes.map(({ uri }) => canonicalUri(uri))));
  if (!capabilities?.didChangeWatchedFiles?.dynamicRegistration) session.disk.watch(changedOnDisk);
  connection.onDidChangeConfiguration(({ settings }) => {
    void inBackground(askForSettings((settings as { castile?: unknown } | null)?.castile));
  });
  connection.languages.diagnostics.on(
    handler(async ({ textDocument }) => {
      const uri = workspaceUri(textDocument.uri);
      await session.disk.catchUp();
      const items = (await diagnostics.of(uri)).get(uri) ?? [];
      const takesRelated = client.capabilities.textDocument?.diagnostic?.relatedDocumentSupport;
      const relatedDocuments = takesRelated ? await diagnostics.relatedTo(uri) : undefined;
      return { kind: DocumentDiagnosticReportKind.Full, items, relatedDocuments };
    }),
  );

  connection.onInitialized(() => {
    index();
    void inBackground(askForSettings());
    if (capabilities?.didChangeConfiguration?.dynamicRegistration) {
      void connection.client.register(DidChangeConfigurationNotification.type, undefined);
    }
    if (capabilities?.didChangeWatchedFiles?.dynamicRegistration) {
      // Imports may have any name, and a folder that moves is reported as itself.
      void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] });
    }
    if (!capabilities?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = removed.map(({ uri }) => canonicalUri(uri));
      session.folders = [
        ...session.folders.filter((uri) => !gone.includes(uri)),
        ...added.map(({ uri }) => canonicalUri(uri)),
      ];
      for (const uri of gone) workspace.index.removeBelow(uri);
      index();
    });
  });

  return {
    textDocumentSync: TextDocumentSyncKind.Incremental,
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}

/** The `castile` section of the client's settings. Catalogs are relative to the first folder. */
function settingsOf(section: unknown, folder: string | undefined, hasXmlExtension?: boolean): Settings {
  const { strict, catalogs, shares } = (section ?? {}) as { strict?: unknown; catalogs?: unknown; shares?: unknown };
  const texts = (list: unknown): string[] => (Array.isArray(list) ? list.filter((one) => typeof one === "string") : []);
  const base = childOf(folder ?? uriOfPath("."), "_");
  return {
    strict: strict === true,
    catalogs: texts(catalogs).flatMap((path) => meaningsOf(path, base).slice(0, 1)),
    shares: texts(shares),
    isAloneInXml: hasXmlExtension === false,
    leavesHints: hasXmlExtension === true && (section as { xmlFiles?: unknown } | undefined)?.xmlFiles !== "always",
  };
}
