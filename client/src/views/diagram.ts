import { Uri, ViewColumn, type WebviewPanel, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { chooseContract, type OperationArgument } from "../operations";
import type { SavedState } from "../pages/diagram/messages";
import { serverUri, uriOfArgument } from "../uris";
import { DiagramPanel } from "./diagram-panel";

const VIEW_TYPE = "castile.diagram";
const CONTRACT_LANGUAGES = ["wsdl", "xsd", "xml"];

/** One diagram for each document, which comes back when the window does. */
export function diagram(castile: Castile): void {
  const panels = new Map<string, DiagramPanel>();
  const changed = (): void => panels.forEach((panel) => panel.refreshSoon());

  function adopt(webviewPanel: WebviewPanel, uri: string): DiagramPanel {
    const panel = new DiagramPanel(castile, webviewPanel, uri);
    const files = workspace.createFileSystemWatcher("**/*.{wsdl,WSDL,xsd,XSD,xml}");
    for (const event of [files.onDidChange, files.onDidCreate, files.onDidDelete]) event(() => panel.refreshSoon());
    panels.set(uri, panel);
    webviewPanel.onDidDispose(() => {
      files.dispose();
      if (panels.get(uri) === panel) panels.delete(uri);
    });
    return panel;
  }

  castile.command("castile.showDiagram", async (argument: OperationArgument = {}) => {
    const given = typeof argument === "string" || argument instanceof Uri ? { contract: argument } : argument;
    const active = window.activeTextEditor?.document;
    const named = given.contract ?? (active?.languageId === "xsd" ? active.uri : undefined);
    const uri = named ? serverUri(uriOfArgument(named)) : await chooseContract(castile);
    const column = window.activeTextEditor ? ViewColumn.Beside : ViewColumn.Active;
    const panel = panels.get(uri) ?? adopt(window.createWebviewPanel(VIEW_TYPE, "Diagram", column), uri);
    await panel.show(given.operation, given.port);
  });
  castile.keep(
    window.registerWebviewPanelSerializer(VIEW_TYPE, {
      deserializeWebviewPanel(panel, state: Partial<SavedState> | undefined) {
        if (state?.uri) adopt(panel, state.uri);
        else panel.dispose();
        return Promise.resolve();
      },
    }),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && CONTRACT_LANGUAGES.includes(document.languageId)) changed();
    }),
    // Closing drops a document's unsaved edits.
    workspace.onDidCloseTextDocument(({ languageId }) => CONTRACT_LANGUAGES.includes(languageId) && changed()),
    castile.server.onDidStart(changed),
  );
}
