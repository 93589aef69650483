import { window, workspace, type ExtensionContext, type LogOutputChannel, type TextDocument } from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  State,
  type CloseHandlerResult,
  type Executable,
} from "vscode-languageclient/node";
import type { InitializationOptions } from "../../server/src/protocol";
import { requireTrust, showFailure } from "./messages";
import { hasXmlExtension, SERVED } from "./served-documents";
import { editorUri, serverUri } from "./uris";

// A bundle of its own, loaded after activation: it shares no state with the rest of the client.

const MAX_RESTARTS = 4;
const RESTART_WINDOW_MINUTES = 3;

/** The server is a process of its own: it never blocks typing, and VS Code does not replace its HTTP agents. */
export function createLanguageClient(
  context: ExtensionContext,
  log: LogOutputChannel,
  onStart: () => void,
): LanguageClient {
  const server: Executable = {
    command: process.execPath,
    args: [context.asAbsolutePath("dist/server/castile.cjs"), "lsp", "--stdio"],
    options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" } },
  };
  let stops: number[] = [];

  function closed(): CloseHandlerResult {
    const now = Date.now();
    stops = [...stops.filter((time) => now - time < RESTART_WINDOW_MINUTES * 60_000), now];
    if (stops.length <= MAX_RESTARTS) {
      if (stops.length === 1) void reportRestart();
      return { action: CloseAction.Restart, handled: true };
    }
    void reportGivingUp();
    return { action: CloseAction.DoNotRestart, handled: true };
  }

  async function reportRestart(): Promise<void> {
    const message = "Castile's language server stopped unexpectedly and was restarted.";
    if (await window.showWarningMessage(message, "Show Log")) log.show();
  }

  async function reportGivingUp(): Promise<void> {
    const message = `Castile's language server stopped ${stops.length} times in ${RESTART_WINDOW_MINUTES} minutes and stays off. The log may name the cause.`;
    const choice = await window.showErrorMessage(message, "Show Log", "Restart");
    if (choice === "Show Log") log.show();
    if (choice === "Restart") {
      stops = [];
      await client.start();
    }
  }

  const storage = (context.storageUri ?? context.globalStorageUri).fsPath;
  const client = new LanguageClient("castile", "Castile", server, {
    documentSelector: SERVED,
    initializationOptions: (): InitializationOptions => ({
      diagnostics: "push",
      storage,
      hasXmlExtension: hasXmlExtension(),
    }),
    uriConverters: { code2Protocol: serverUri, protocol2Code: editorUri },
    middleware: {
      async executeCommand(command, args, next) {
        try {
          if (command === "castile.download") requireTrust("Downloading an import");
          return (await next(command, args)) as unknown;
        } catch (error) {
          return showFailure(error);
        }
      },
      didChange: async (change, next) => (isSuperseded(change.document) ? undefined : next(change)),
      async didClose(document, next) {
        // The server will clear them under the path, which then no longer leads to this document.
        if (document.isUntitled) client.diagnostics?.delete(document.uri);
        if (!isSuperseded(document)) await next(document);
      },
    },
    initializationFailedHandler: () => false,
    outputChannel: log,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    errorHandler: { error: () => ({ action: ErrorAction.Continue, handled: true }), closed },
  });
  client.onDidChangeState(({ newState }) => newState === State.Running && onStart());
  return client;
}

/** Saving a generated request opens its file, and only then empties and closes the untitled document of that path. */
function isSuperseded({ isUntitled, uri }: TextDocument): boolean {
  return (
    isUntitled && workspace.textDocuments.some((open) => !open.isUntitled && open.uri.toString() === serverUri(uri))
  );
}
