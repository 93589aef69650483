import { ThemeIcon, type TreeItem, TreeItemCollapsibleState, workspace } from "vscode";
import type { Location } from "vscode-languageclient";
import type { PortInfo, SavedRequest } from "../../../server/src/protocol";
import { oneLine } from "../plain-text";
import { editorUri, folderOf, nameOf } from "../uris";
import { accessible } from "./accessible";

/** An item of the Services view. Commands get it as their argument: it fits `OperationArgument` and `RequestArgument`. */
export interface ServiceNode {
  /** The item's `contextValue` too, for the menus in package.json. */
  readonly kind: "contract" | "service" | "port" | "operation" | "request" | "notice";
  readonly contract: string;
  readonly port?: string;
  readonly operation?: string;
  readonly uri?: string;
  readonly line?: number;
  readonly location: Location;
  readonly item: TreeItem;
  /** A contract's are loaded when it is opened. */
  readonly children?: readonly ServiceNode[];
}

const { None, Collapsed, Expanded } = TreeItemCollapsibleState;

export function contractNode(contract: string, isAlone: boolean): ServiceNode {
  const uri = editorUri(contract);
  const folder = folderOf(uri);
  const isAtTop = workspace.workspaceFolders?.length === 1 && workspace.workspaceFolders[0]?.uri.path === folder.path;
  return node({ kind: "contract", contract, location: lineOf(contract, 0) }, contract, {
    label: nameOf(uri),
    description: isAtTop || uri.scheme !== "file" ? undefined : workspace.asRelativePath(folder),
    resourceUri: uri,
    iconPath: ThemeIcon.File,
    collapsibleState: isAlone ? Expanded : Collapsed,
  });
}

export function noticeNode(contract: string, text: string): ServiceNode {
  const item = { label: oneLine(text), tooltip: text, iconPath: new ThemeIcon("info") };
  return node({ kind: "notice", contract, location: lineOf(contract, 0) }, `${contract} notice`, item);
}

/** Services, then the bindings that no service offers. The first port is open, so that operations are in sight. */
export function nodesBelow(
  contract: string,
  ports: readonly PortInfo[],
  saved: readonly SavedRequest[],
): ServiceNode[] {
  const portNodes = ports.map((port, index) => ({ port, node: portNode(contract, port, index, saved) }));
  const nodesOf = (name: string | undefined): ServiceNode[] =>
    portNodes.filter(({ port }) => port.service?.name === name).map(({ node }) => node);
  const services = new Map(ports.flatMap(({ service }) => (service ? [[service.name, service.location]] : [])));
  const serviceNodes = [...services].map(([name, location], index) =>
    node({ kind: "service", contract, location, children: nodesOf(name) }, `${contract} service ${name}`, {
      label: name,
      iconPath: new ThemeIcon("globe"),
      collapsibleState: index === 0 ? Expanded : Collapsed,
    }),
  );
  return [...serviceNodes, ...nodesOf(undefined)];
}

function portNode(contract: string, info: PortInfo, index: number, saved: readonly SavedRequest[]): ServiceNode {
  const { name: port, location, soapVersion, address, operations } = info;
  const id = `${contract} port ${index} ${port}`;
  const seen = new Set<string>();
  const children = operations
    // A request cannot tell overloaded operations apart by name, so they share an item.
    .filter(({ name }) => !seen.has(name) && seen.add(name))
    .sort((a, b) => a.name.localeCompare(b.name))
    .map(({ name: operation, oneWay, location }) => {
      const own = saved.filter((request) => request.operation === operation && request.port === port);
      const requests = own.map((request) => requestNode(contract, request, id));
      return node(
        { kind: "operation", contract, port, operation, location, children: requests },
        `${id} ${operation}`,
        {
          label: operation,
          description: [oneWay && "one-way", destinationOf(own)].filter(Boolean).join(" · "),
          iconPath: new ThemeIcon("symbol-method"),
          collapsibleState: requests.length > 0 ? Collapsed : None,
        },
      );
    });
  return node({ kind: "port", contract, port, location, children }, id, {
    label: port,
    description: `SOAP ${soapVersion}`,
    tooltip: address ?? "No port offers this binding, so it has no address.",
    iconPath: new ThemeIcon(info.service ? "plug" : "symbol-interface"),
    collapsibleState: children.length === 0 ? None : index === 0 ? Expanded : Collapsed,
  });
}

/** Where ▷ sends, unless that depends on a choice. */
function destinationOf(requests: readonly SavedRequest[]): string | undefined {
  const [only, other] = new Set(requests.map(({ destination }) => destination));
  return only && !other ? `to ${oneLine(only)}` : undefined;
}

function requestNode(contract: string, request: SavedRequest, parentId: string): ServiceNode {
  const { uri, line, title } = request;
  return node({ kind: "request", contract, uri, line, location: lineOf(uri, line) }, `${parentId} ${uri} ${line}`, {
    label: oneLine(title),
    description: [nameOf(editorUri(uri)), destinationOf([request])].filter(Boolean).join(" "),
    tooltip: workspace.asRelativePath(editorUri(uri)),
    iconPath: new ThemeIcon("mail"),
  });
}

function node(facts: Omit<ServiceNode, "item">, id: string, item: TreeItem): ServiceNode {
  const isLeaf = facts.kind === "operation" || facts.kind === "request" || facts.kind === "notice";
  const command = { title: "Go to Source", command: "castile.revealSource", arguments: [{ location: facts.location }] };
  return {
    ...facts,
    item: accessible({ ...item, id, contextValue: facts.kind, command: isLeaf ? command : undefined }),
  };
}

function lineOf(uri: string, line: number): Location {
  return { uri, range: { start: { line, character: 0 }, end: { line, character: 0 } } };
}
