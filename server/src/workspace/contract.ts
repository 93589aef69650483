import { atOnce, type Steps } from "../base/steps";
import type { Import, Module } from "../symbols/model";
import { SymbolTable } from "../symbols/table";
import { isWsdl } from "../wsdl/read-wsdl";
import { NS } from "../xml/namespaces";
import type { XmlDocument, XmlElement } from "../xml/tree";
import { isSchema } from "../xsd/read-schema";
import { builtInsWithout } from "./built-ins";
import type { Graph } from "./graph";
import { addModule, fillModule, importsOf, type LiveModule, moduleNodesOf, ownNamespaceOf } from "./modules";

/** A root and all that it imports. Names resolve within it, and nowhere else. */
export interface Contract {
  readonly uri: string;
  readonly root: XmlDocument;
  /** In loading order, the root first. */
  readonly documents: readonly XmlDocument[];
  readonly symbols: SymbolTable;
  readonly graph: Graph;
}

export function linkContract(graph: Graph): Contract {
  return atOnce(linkSteps(graph));
}

/** If it is interrupted by an edit, the contract may be behind: check its graph, and sync its modules. */
export function* linkSteps(graph: Graph): Steps<Contract> {
  const ownNamespaces = new Set<string>();
  const symbols = new SymbolTable(builtInsWithout(ownNamespaces));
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
    for (const written of importsOf(module.node)) {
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
  // Axis writes a schema for Map and Vector, and still leaves out the others.
  ownNamespaces.delete(NS.apachesoap);
  const documents = [...graph.files.keys()].map((file) => file.xml);
  for (const module of symbols.modules) yield* fillModule(module as LiveModule);

  const root = documents[0] as XmlDocument;
  return { uri: root.uri, root, documents, symbols, graph };
}

export function includes(contract: Contract, uri: string): boolean {
  return contract.documents.some((document) => document.uri === uri);
}
