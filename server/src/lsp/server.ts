import type { Connection, InitializeParams, ServerCapabilities } from "vscode-languageserver";
import type { PolledDisk } from "../workspace/polled-disk";
import type { Workspace } from "../workspace/workspace";
import { actions } from "./actions";
import { comparing } from "./comparing";
import { Diagnostics } from "./diagnostics";
import { diagram } from "./diagram";
import { editorsOf } from "./editors";
import { editing } from "./editing";
import { navigation } from "./navigation";
import type { Service, Session } from "./session";
import { synchronisation } from "./synchronisation";
import { workbench } from "./workbench";

const SERVICES: readonly Service[] = [synchronisation, navigation, editing, actions, workbench, diagram, comparing];

export function serve(connection: Connection, workspace: Workspace, disk: PolledDisk): void {
  const editors = editorsOf(workspace.documents);
  connection.onInitialize((client) => {
    const mode = diagnosticsMode(client);
    const diagnostics = new Diagnostics(connection, workspace, mode);
    const session: Session = {
      connection,
      client,
      workspace,
      disk,
      editors,
      diagnostics,
      indexed: Promise.resolve(),
      folders: [],
      diskWatchers: [],
    };
    const capabilities: ServerCapabilities =
      mode === "push" ? {} : { diagnosticProvider: { interFileDependencies: true, workspaceDiagnostics: false } };
    for (const service of SERVICES) {
      const more = service(session);
      Object.assign(capabilities, more, { workspace: { ...capabilities.workspace, ...more.workspace } });
    }
    return { capabilities, serverInfo: { name: "castile" } };
  });
  editors.listen(connection);
  connection.listen();
}

/** Pushing also reaches closed imports, so a client that can do both may ask for it. */
function diagnosticsMode({
  capabilities,
  initializationOptions,
}: InitializeParams): "push" | "pull" | "pull-and-refresh" {
  const wantsPush = (initializationOptions as { diagnostics?: unknown } | undefined)?.diagnostics === "push";
  if (wantsPush || !capabilities.textDocument?.diagnostic) return "push";
  if (capabilities.workspace?.diagnostics?.refreshSupport) return "pull-and-refresh";
  // One that cannot be told to pull again would keep showing what a change elsewhere has outdated.
  return capabilities.textDocument.publishDiagnostics ? "push" : "pull";
}
