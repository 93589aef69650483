import { posix } from "node:path";
import { CancellationTokenSource, env, Range, Uri, ViewColumn, type WebviewPanel, window, workspace } from "vscode";
import type { Castile } from "../castile";
import { showError, showInformation } from "../messages";
import type { FromPage, ToPage } from "../pages/diagram/messages";
import { editorUri, folderOf, nameOf } from "../uris";
import { diagramHtml } from "./diagram-html";

const SETTLE_MS = 300;

/** Stands between a diagram's page and the server. The page keeps the state, and can ask about its own document only. */
export class DiagramPanel {
  private timer: NodeJS.Timeout | undefined;
  private searching: CancellationTokenSource | undefined;
  private isClosed = false;
  /** A hidden page is unloaded, and says "ready" again when it is shown. */
  private isReady = false;
  private pathToReveal: string | undefined;

  constructor(
    private readonly castile: Castile,
    private readonly panel: WebviewPanel,
    private readonly uri: string,
  ) {
    const { webview } = panel;
    const folder = Uri.joinPath(castile.context.extensionUri, "dist", "diagram");
    const address = (name: string): string => webview.asWebviewUri(Uri.joinPath(folder, name)).toString();
    panel.title = `Diagram of ${nameOf(editorUri(uri))}`;
    panel.iconPath = Uri.joinPath(castile.context.extensionUri, "media", "diagram.svg");
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
    webview.html = diagramHtml(address("main.js"), address("page.css"));
    webview.onDidReceiveMessage((message: FromPage) => {
      this.receive(message).catch((error: unknown) => {
        const text = error instanceof Error ? error.message : String(error);
        if (message.kind === "load" || message.kind === "search") this.post({ kind: "failure", text });
        else showError(text);
      });
    });
    panel.onDidChangeViewState(() => (this.isReady &&= panel.visible));
    panel.onDidDispose(() => {
      this.isClosed = true;
      this.searching?.cancel();
      clearTimeout(this.timer);
    });
  }

  async show(operation?: string, port?: string): Promise<void> {
    this.panel.reveal();
    if (operation === undefined) return;
    const { matches } = await this.castile.server.request("castile/diagramSearch", { uri: this.uri, query: operation });
    const named = matches.filter(({ kind, name }) => kind === "operation" && name === operation);
    this.pathToReveal = (named.find(({ trail }) => trail.at(-1) === port) ?? named[0])?.path;
    this.revealPath();
  }

  refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.post({ kind: "changed" }), SETTLE_MS);
  }

  private post(message: ToPage): void {
    if (!this.isClosed) void this.panel.webview.postMessage(message);
  }

  private revealPath(): void {
    if (!this.isReady || this.pathToReveal === undefined) return;
    this.post({ kind: "reveal", path: this.pathToReveal });
    this.pathToReveal = undefined;
  }

  private async receive(message: FromPage): Promise<void> {
    const { uri } = this;
    const { server } = this.castile;
    switch (message.kind) {
      case "ready":
        this.isReady = true;
        this.post({ kind: "start", uri, name: nameOf(editorUri(uri)) });
        return this.revealPath();
      case "load": {
        const diagram = await server.request("castile/diagram", { uri, open: message.open });
        return this.post({ kind: "diagram", turn: message.turn, diagram });
      }
      case "search":
        return this.search(message.query);
      case "source":
        return this.showSource(message);
      case "export":
        return this.save(message.svg);
    }
  }

  private async search(query: string): Promise<void> {
    this.searching?.cancel();
    const { token } = (this.searching = new CancellationTokenSource());
    try {
      const found = await this.castile.server.request("castile/diagramSearch", { uri: this.uri, query }, token);
      this.post({ kind: "matches", query, ...found });
    } catch (error) {
      if (!token.isCancellationRequested) throw error;
    }
  }

  /** Never over the diagram itself. */
  private async showSource({ path, of, preserveFocus }: FromPage & { kind: "source" }): Promise<void> {
    const location = await this.castile.server.request("castile/diagramSource", { uri: this.uri, path, of });
    if (!location) return;
    const target = editorUri(location.uri);
    const { start, end } = location.range;
    const own = this.panel.viewColumn;
    const showing = window.visibleTextEditors.find(({ document }) => document.uri.toString() === target.toString());
    const viewColumn = showing?.viewColumn ?? (own === ViewColumn.One ? ViewColumn.Two : ViewColumn.One);
    const selection = new Range(start.line, start.character, end.line, end.character);
    await window.showTextDocument(target, { selection, viewColumn, preserveFocus });
  }

  private async save(svg: string): Promise<void> {
    const source = editorUri(this.uri);
    const folder = source.scheme === "file" ? folderOf(source) : workspace.workspaceFolders?.[0]?.uri;
    const defaultUri = folder && Uri.joinPath(folder, `${posix.parse(source.path).name}.svg`);
    const target = await window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] }, title: "Export Diagram" });
    if (!target) return;
    await workspace.fs.writeFile(target, Buffer.from(svg));
    showInformation(`Saved the diagram as ${nameOf(target)}.`, {
      "Copy Path": () => env.clipboard.writeText(target.fsPath),
    });
  }
}
