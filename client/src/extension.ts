import { window, type ExtensionContext } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { createLanguageClient } from "./language-client";

let client: LanguageClient | undefined;

export function activate(context: ExtensionContext): void {
  const log = window.createOutputChannel("Castile", { log: true });
  context.subscriptions.push(log);
  client = createLanguageClient(context, log);
  // Activation does not wait for the server. Requests do.
  client.start().catch((error: unknown) => log.error(`The language server did not start: ${String(error)}`));
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}
