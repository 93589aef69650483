import { atOnce, type Steps } from "../base/steps";
import type { Import, Module } from "../symbols/model";
import { SymbolTable } from "../symbols/table";
import { isWsdl } from "../wsdl/read-wsdl";
import { NS } from "../xml/namespaces";
import type { XmlDocument, XmlElement } from "../xml/tree";
import { overridesIn, settleOverrides } from "../xsd/overrides";
import { isSchema } from "../xsd/read-schema";
import { builtInsWithout } from "./built-ins";
import type { Documents } from "./documents";
import { type Graph, revisionOf, stillStands } from "./graph";
import {
  addModule,
  fillModule,
  importsOf,
  type LiveModule,
  moduleNodesOf,
  ownNamespaceOf,
  syncModule,
} from "./modules";
import { signIn, type XsdChoice } from "./xsd-version";

/** A root and all that it imports. Names resolve within it, and nowhere else. */
export interface Contract {
  readonly uri: string;
  readonly root: XmlDocument;
  /** In loading order, the root first. */
  readonly documents: readonly XmlDocument[];
  readonly symbols: SymbolTable;
  readonly graph: Graph;
  /** What led to `symbols.xsd`. */
  readonly choice: XsdChoice;
  /** That of the graph when it was linked. */
  readonly linkedAt: number;
}

export function linkContract(graph: Graph, choice: XsdChoice): Contract {
  return atOnce(linkSteps(graph, choice));
}

/** If it is interrupted by an edit, the contract may be behind: call `bringUpToDate`. */
export function* linkSteps(graph: Graph, choice: XsdChoice): Steps<Contract> {
  const linkedAt = revisionOf(graph);
  const ownNamespaces = new Set<string>();
  const symbols = new SymbolTable(builtInsWithout(ownNamespaces), graph.xsd);
  const byNode = new Map<XmlElement, Map<string, LiveModule>>();

  const moduleFor = (node: XmlElement, namespace = ownNamespaceOf(node)): Module => {
    const byNamespace = byNode.get(node) ?? new Map<string, LiveModule>();
    byNode.set(node, byNamespace);
    const module = byNamespace.get(namespace) ?? addModule(symbols, node, namespace);
    byNamespace.set(namespace, module);
    return module;
  };
  const open = (document: XmlDocument): Module | undefined => moduleNodesOf(document).map((node) => moduleFor(node))[0];
  const targetOf = ({ kind }: Import, document: XmlDocument, from: Module): Module | undefined => {
    const { root } = document;
    if (root && isWsdl(root)) return from.kind === "wsdl" ? open(document) : undefined;
    if (!root || !isSchema(root)) return undefined;
    const isChameleon = from.kind === "schema" && kind !== "import" && ownNamespaceOf(root) === "";
    return isChameleon ? moduleFor(root, from.targetNamespace) : moduleFor(root);
  };

  for (const root of graph.roots) open(root.xml);
  // Following a link may add a module, which this loop then reaches too.
  for (const module of symbols.modules as LiveModule[]) {
    if (module.kind === "schema") ownNamespaces.add(module.targetNamespace);
    for (const written of importsOf(module.node, graph.xsd)) {
      const outcome = graph.outcomes.get(written.node);
      const document = outcome?.kind === "file" ? outcome.file.xml : undefined;
      module.links.push({ ...written, document, target: document && targetOf(written, document, module) });
    }
  }
  for (const { links } of symbols.modules) {
    for (const { node, location } of links) {
      const outcome = graph.outcomes.get(node);
      if (location && outcome?.kind === "built-in") ownNamespaces.delete(outcome.vocabulary.namespace);
    }
  }
  if (graph.xsd === "1.1") {
    const roots = new Set(graph.roots.map(({ xml }) => xml));
    const isEntry = ({ node }: Module): boolean => roots.has(node.document) || node !== node.document.root;
    settleOverrides(symbols, symbols.modules.filter(isEntry));
  }
  // Axis writes a schema for Map and Vector, and still leaves out the others.
  ownNamespaces.delete(NS.apachesoap);
  const documents = [...graph.files.keys()].map((file) => file.xml);
  for (const module of symbols.modules) yield* fillModule(module as LiveModule);

  const root = documents[0] as XmlDocument;
  return { uri: root.uri, root, documents, symbols, graph, choice, linkedAt };
}

/** Takes in the edits of its documents. False where they go so deep that it has to be loaded again. */
export function bringUpToDate({ graph, symbols, choice, linkedAt }: Contract, documents: Documents): boolean {
  if (!stillStands(graph, documents)) return false;
  // Any declaration that comes or goes may change what an override replaces.
  if (overridesIn(symbols) && revisionOf(graph) !== linkedAt) return false;
  if (choice === "detect" && (signIn(graph) ? "1.1" : "1.0") !== graph.xsd) return false;
  for (const module of symbols.modules) syncModule(module);
  return true;
}

export function includes(contract: Contract, uri: string): boolean {
  return contract.documents.some((document) => document.uri === uri);
}
