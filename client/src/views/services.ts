import {
  commands,
  EventEmitter,
  MarkdownString,
  type TextDocument,
  type TreeDataProvider,
  type TreeItem,
  type Uri,
  window,
  workspace,
} from "vscode";
import type { Castile } from "../castile";
import { reveal, serverUri } from "../uris";
import { contractNode, nodesBelow, noticeNode, type ServiceNode } from "./service-nodes";

const SETTLE_MS = 700;

/** The Services view. A contract is loaded only when its item is opened, and nothing is while the view is hidden. */
export function services(castile: Castile): void {
  const tree = new ServiceTree(castile);
  const view = window.createTreeView("castile.services", { treeDataProvider: tree, showCollapseAll: true });
  let timer: NodeJS.Timeout | undefined;
  const refreshSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => tree.refresh(), SETTLE_MS);
  };
  const changedOnDisk = (uri: Uri): void => {
    if (!uri.path.endsWith(".soap")) tree.changed.add(uri.toString());
    refreshSoon();
  };
  const touched = ({ languageId }: TextDocument): void => {
    if (languageId === "wsdl") refreshSoon();
  };
  const files = workspace.createFileSystemWatcher("**/*.{wsdl,WSDL,xml,soap}");
  // A folder that is deleted or renamed is reported as itself.
  const anything = workspace.createFileSystemWatcher("**/*", true, true, false);
  castile.keep(
    view,
    files,
    anything,
    files.onDidCreate(changedOnDisk),
    files.onDidChange(changedOnDisk),
    anything.onDidDelete((uri) => tree.shows(uri) && changedOnDisk(uri)),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => contentChanges.length > 0 && touched(document)),
    workspace.onDidOpenTextDocument((document) => tree.shows(document.uri) || touched(document)),
    workspace.onDidCloseTextDocument(touched),
    workspace.onDidChangeWorkspaceFolders(refreshSoon),
    castile.server.onDidStart(refreshSoon),
    { dispose: () => clearTimeout(timer) },
  );
  castile.command("castile.refreshServices", () => tree.refresh());
  castile.command("castile.revealSource", ({ location }: ServiceNode) => reveal(location));
  castile.command("castile.revealInServices", async (uri: Uri | undefined = window.activeTextEditor?.document.uri) => {
    await commands.executeCommand("castile.services.focus");
    if (!uri) return;
    tree.changed.add(serverUri(uri));
    const node = (await tree.getChildren()).find(({ contract }) => contract === serverUri(uri));
    tree.refresh();
    if (node) await view.reveal(node, { expand: true, select: false });
  });
}

class ServiceTree implements TreeDataProvider<ServiceNode> {
  private readonly emitter = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.emitter.event;
  /** The server's own watcher may hear of these later than the view does. */
  readonly changed = new Set<string>();
  private readonly shown = new Set<string>();

  constructor(private readonly castile: Castile) {}

  refresh(): void {
    this.emitter.fire();
  }

  /** Whether the view has shown this file, or one in this folder. */
  shows(uri: Uri): boolean {
    const name = uri.toString();
    return [...this.shown].some((file) => file === name || file.startsWith(`${name}/`));
  }

  getTreeItem({ item }: ServiceNode): TreeItem {
    return item;
  }

  /** Only contracts are ever revealed. */
  getParent(): undefined {
    return undefined;
  }

  async getChildren(node?: ServiceNode): Promise<ServiceNode[]> {
    if (!node) return this.contracts();
    return node.kind === "contract" ? this.below(node.contract) : [...(node.children ?? [])];
  }

  async resolveTreeItem(item: TreeItem, { contract, port, operation }: ServiceNode): Promise<TreeItem> {
    if (operation === undefined) return item;
    const markdown = await this.castile.server.request("castile/describeOperation", { contract, port, operation });
    return { ...item, tooltip: new MarkdownString(markdown) };
  }

  private async contracts(): Promise<ServiceNode[]> {
    const changed = [...this.changed];
    this.changed.clear();
    const contracts = await this.castile.server.request("castile/contracts", { changed });
    for (const contract of contracts) this.shown.add(contract);
    void commands.executeCommand("setContext", "castile.noContracts", contracts.length === 0);
    return contracts.map((contract) => contractNode(contract, contracts.length === 1));
  }

  private async below(contract: string): Promise<ServiceNode[]> {
    const { server } = this.castile;
    const folders = workspace.workspaceFolders?.map(({ uri }) => uri.toString()) ?? [];
    try {
      const ports = await server.request("castile/ports", { contract });
      if (ports.length === 0) return [noticeNode(contract, "No SOAP binding")];
      const saved = await server.request("castile/savedRequests", { contract, folders });
      for (const { uri } of saved) this.shown.add(uri);
      return nodesBelow(contract, ports, saved);
    } catch (error) {
      return [noticeNode(contract, (error as Error).message)];
    }
  }
}
