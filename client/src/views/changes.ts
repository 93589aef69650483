// The Changes view: the last comparison, with both places of a change side by side, and its witness.
import { posix } from "node:path";
import { commands, env, EventEmitter, Range, type TreeView, Uri, ViewColumn, window, workspace } from "vscode";
import type { Compared, ComparedSide, CompareParams, ReportedChange } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { withProgress } from "../messages";
import { editorUri } from "../uris";
import { type ChangeNode, nodesOf } from "./change-nodes";

const SCHEME = "castile-comparison";

export class ChangesView {
  private readonly changed = new EventEmitter<void>();
  private readonly view: TreeView<ChangeNode>;
  private last: { readonly params: CompareParams; readonly result: Compared; readonly nodes: ChangeNode[] } | undefined;
  /** Of the read-only documents, by their URIs' queries. */
  private readonly texts = new Map<string, string>();
  private runs = 0;

  constructor(private readonly castile: Castile) {
    const treeDataProvider = {
      onDidChangeTreeData: this.changed.event,
      getTreeItem: ({ item }: ChangeNode) => item,
      getChildren: (node?: ChangeNode) => [...((node ? node.children : this.last?.nodes) ?? [])],
    };
    this.view = window.createTreeView("castile.changes", { treeDataProvider, showCollapseAll: true });
    castile.keep(
      this.view,
      workspace.registerTextDocumentContentProvider(SCHEME, {
        provideTextDocumentContent: ({ query }) =>
          this.texts.get(query) ?? "<!-- Compare the contracts again to see this. -->",
      }),
    );
    type Chosen = { readonly change: ReportedChange };
    castile.command("castile.showChange", ({ change }: Chosen) => this.showPlaces(change));
    castile.command("castile.showWitness", ({ change }: Chosen) => this.showWitness(change));
    castile.command("castile.copyChangeId", ({ change }: Chosen) => env.clipboard.writeText(change.id));
    castile.command("castile.compareAgain", () => this.last && this.show(this.last.params));
    castile.command(
      "castile.swapComparison",
      () => this.last && this.show({ old: this.last.params.new, new: this.last.params.old }),
    );
    castile.command("castile.closeComparison", () => {
      this.last = undefined;
      this.texts.clear();
      return commands.executeCommand("setContext", "castile.hasComparison", false);
    });
  }

  async show(params: CompareParams): Promise<readonly ReportedChange[]> {
    const run = ++this.runs;
    const result = await withProgress("Comparing the contracts", (token) =>
      this.castile.server.request("castile/compare", params, token),
    );
    if (run !== this.runs) return result.changes;
    this.last = { params, result, nodes: nodesOf(result, run) };
    this.texts.clear();
    this.view.description = `${titleOf(params.old)} → ${titleOf(params.new)}`;
    this.view.message = result.changes.length === 0 ? "No changes: both allow the same messages." : undefined;
    this.changed.fire();
    await commands.executeCommand("setContext", "castile.hasComparison", true);
    await commands.executeCommand("castile.changes.focus");
    return result.changes;
  }

  private async showPlaces(change: ReportedChange): Promise<void> {
    for (const [side, viewColumn] of [
      ["old", ViewColumn.One],
      ["new", ViewColumn.Two],
    ] as const) {
      const place = change[side];
      if (!place || !this.last) continue;
      const text = this.last.result.texts[side][place.file];
      const { revision } = this.last.params[side];
      const uri =
        text === undefined
          ? editorUri(place.file)
          : this.readOnly(snapshotName(place.file, revision ?? side), `${side} ${place.file}`, text);
      const selection = new Range(place.line - 1, place.column - 1, place.endLine - 1, place.endColumn - 1);
      await window.showTextDocument(uri, { viewColumn, selection, preserveFocus: true, preview: true });
    }
  }

  private async showWitness({ witness, direction, id, operations }: ReportedChange): Promise<void> {
    if (witness === undefined) return;
    const claim =
      direction === "response" ? "NEW may answer this, and OLD refuses it." : "OLD allows this, and NEW refuses it.";
    const name = `Witness ${operations.length > 0 ? direction : "document"}.xml`;
    const uri = this.readOnly(name, `${direction} ${id}`, `<!-- ${claim} -->\n${witness}\n`);
    await window.showTextDocument(uri, { viewColumn: ViewColumn.Two, preview: true });
  }

  private readOnly(name: string, key: string, text: string): Uri {
    const query = `${this.runs}-${Buffer.from(key).toString("base64url")}`;
    this.texts.set(query, text);
    return Uri.from({ scheme: SCHEME, path: `/${name}`, query });
  }
}

function titleOf({ uri, revision }: ComparedSide): string {
  return revision ?? (/^https?:/i.test(uri) ? new URL(uri).host : workspace.asRelativePath(Uri.parse(uri)));
}

/** The name gives the tab its title and its language. */
function snapshotName(file: string, version: string): string {
  const { path, query } = Uri.parse(file);
  const extension = /xsd/i.test(posix.extname(path) + query) ? "xsd" : "wsdl";
  return `${posix.parse(path).name || "contract"} (${version.replaceAll("/", " ")}).${extension}`;
}
