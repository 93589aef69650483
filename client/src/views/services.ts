import { isDeepStrictEqual } from "node:util";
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
import type { PortInfo, SavedRequest } from "../../../server/src/protocol";
import type { Castile } from "../castile";
import { reveal, serverUri } from "../uris";
import { contractNode, nodesBelow, noticeNode, type ServiceNode } from "./service-nodes";

const SETTLE_MS = 700;

/** What is shown below a contract: its ports and saved requests, or a notice. */
type Content = { readonly ports: readonly PortInfo[]; readonly saved: readonly SavedRequest[] } | string;

/** The Services view. A contract is loaded only when its item is opened, and nothing is while the view is hidden. */
export function services(castile: Castile): void {
  const tree = new ServiceTree(castile);
  const view = window.createTreeView("castile.services", { treeDataProvider: tree, showCollapseAll: true });
  let timer: NodeJS.Timeout | undefined;
  const refreshSoon = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => void (view.visible ? tree.refreshIfOutdated() : tree.refresh()), SETTLE_MS);
  };
  const changedOnDisk = (uri: Uri): void => {
    if (!/\.(?:soap|json)$/.test(uri.path)) tree.changed.add(uri.toString());
    refreshSoon();
  };
  const touched = ({ languageId }: TextDocument): void => {
    if (languageId === "wsdl" || languageId === "soap") refreshSoon();
  };
  const files = workspace.createFileSystemWatcher("**/*.{wsdl,WSDL,xml,soap,env.json}");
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
    castile.destinationsChanged.event(() => tree.refresh()),
    { dispose: () => clearTimeout(timer) },
  );
  castile.command("castile.refreshServices", () => tree.refresh());
  castile.command("castile.revealSource", ({ location }: ServiceNode) => reveal(location));
  castile.command("castile.revealInServices", async (uri: Uri | undefined = window.activeTextEditor?.document.uri) => {
    await commands.executeCommand("castile.services.focus");
    if (!uri) return;
    tree.changed.add(serverUri(uri));
    await tree.refreshIfOutdated();
    const node = (await tree.roots()).find(({ contract }) => contract === serverUri(uri));
    if (node) await view.reveal(node, { expand: true, select: false });
  });
}

class ServiceTree implements TreeDataProvider<ServiceNode> {
  private readonly emitter = new EventEmitter<void>();
  readonly onDidChangeTreeData = this.emitter.event;
  /** The server's own watcher may hear of these later than the view does. */
  readonly changed = new Set<string>();
  private readonly shown = new Set<string>();
  private listed: Promise<readonly string[]> | undefined;
  private readonly opened = new Map<string, Promise<Content>>();

  constructor(private readonly castile: Castile) {}

  refresh(): void {
    this.emitter.fire();
  }

  /** VS Code forgets the items while it redraws them, and a click in that time is lost. */
  async refreshIfOutdated(): Promise<void> {
    if (!(await this.isCurrent().catch(() => false))) this.refresh();
  }

  private async isCurrent(): Promise<boolean> {
    if (!isDeepStrictEqual(await this.listed, await this.contracts())) return false;
    for (const [contract, content] of [...this.opened]) {
      if (!isDeepStrictEqual(await content, await this.contentOf(contract))) return false;
    }
    return true;
  }

  /** Whether the view has shown this file, or one in this folder. */
  shows(uri: Uri): boolean {
    const name = uri.toString();
    return [...this.shown].some((file) => file === name || file.startsWith(`${name}/`));
  }

  getTreeItem({ item, kind, contract }: ServiceNode): TreeItem {
    const isMocked = (kind === "operation" || kind === "request") && this.castile.mocks.has(contract);
    return isMocked ? { ...item, contextValue: `${kind} mocked` } : item;
  }

  /** Only contracts are ever revealed. */
  getParent(): undefined {
    return undefined;
  }

  async getChildren(node?: ServiceNode): Promise<ServiceNode[]> {
    if (node) return node.kind === "contract" ? this.below(node.contract) : [...(node.children ?? [])];
    this.opened.clear();
    this.listed = this.contracts();
    return this.roots(this.listed);
  }

  async resolveTreeItem(item: TreeItem, { contract, port, operation }: ServiceNode): Promise<TreeItem> {
    if (operation === undefined) return item;
    const markdown = await this.castile.server.request("castile/describeOperation", { contract, port, operation });
    return { ...item, tooltip: new MarkdownString(markdown) };
  }

  async roots(listed = this.contracts()): Promise<ServiceNode[]> {
    const contracts = await listed;
    void commands.executeCommand("setContext", "castile.noContracts", contracts.length === 0);
    return contracts.map((contract) => contractNode(contract, contracts.length === 1));
  }

  private async below(contract: string): Promise<ServiceNode[]> {
    const asked = this.contentOf(contract);
    this.opened.set(contract, asked);
    const content = await asked;
    if (typeof content === "string") return [noticeNode(contract, content)];
    return nodesBelow(contract, content.ports, content.saved);
  }

  private async contracts(): Promise<readonly string[]> {
    const changed = [...this.changed];
    this.changed.clear();
    const contracts = await this.castile.server.request("castile/contracts", { changed });
    for (const contract of contracts) this.shown.add(contract);
    return contracts;
  }

  private async contentOf(contract: string): Promise<Content> {
    const { server } = this.castile;
    const folders = workspace.workspaceFolders?.map(({ uri }) => uri.toString()) ?? [];
    try {
      const ports = await server.request("castile/ports", { contract });
      if (ports.length === 0) return "No SOAP binding";
      const saved = await server.request("castile/savedRequests", { contract, folders });
      for (const { uri } of saved) this.shown.add(uri);
      return { ports, saved };
    } catch (error) {
      return (error as Error).message;
    }
  }
}
