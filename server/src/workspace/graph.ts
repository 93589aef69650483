import type { Import } from "../symbols/model";
import type { XmlElement } from "../xml/tree";
import type { Documents, TextFile } from "./documents";
import type { Locator, Outcome } from "./locate";
import { importsOf, moduleNodesOf } from "./modules";

/** The documents that some roots lead to. It stands until one of their imports, or a module's own tag, is edited. */
export interface Graph {
  readonly roots: readonly TextFile[];
  /** In loading order, each with the elements that decided where loading went from it. */
  readonly files: ReadonlyMap<TextFile, readonly XmlElement[]>;
  /** By the element of the import. */
  readonly outcomes: ReadonlyMap<XmlElement, Outcome>;
}

export async function loadGraph(roots: readonly TextFile[], locator: Locator): Promise<Graph> {
  const files = new Map<TextFile, readonly XmlElement[]>(roots.map((root) => [root, []]));
  const outcomes = new Map<XmlElement, Outcome>();
  for (const file of files.keys()) {
    const { imports, skeleton } = skeletonOf(file);
    files.set(file, skeleton);
    for (const { kind, node, namespace, location } of imports) {
      const imported = kind === "import" || kind === "wsdl-import" ? namespace?.value.trim() : undefined;
      const outcome = await locator.locate(location?.value, imported, file);
      outcomes.set(node, outcome);
      if (outcome.kind === "file" && !files.has(outcome.file)) files.set(outcome.file, []);
      if (outcome.kind === "failed" && outcome.pastLimit) return { roots, files, outcomes };
    }
  }
  return { roots, files, outcomes };
}

/** Brings each of the graph's trees up to date, and tells whether they still lead to the same documents. */
export function stillStands(graph: Graph, documents: Documents): boolean {
  const pastLimit = [...graph.outcomes.values()].some((outcome) => outcome.kind === "failed" && outcome.pastLimit);
  return [...graph.files].every(([file, before]) => {
    if (documents.known(file.uri) !== file) return false;
    if (pastLimit && before.length === 0) return true;
    const { skeleton } = skeletonOf(file);
    return skeleton.length === before.length && skeleton.every((node, index) => node === before[index]);
  });
}

function skeletonOf({ xml }: TextFile): { imports: Import[]; skeleton: XmlElement[] } {
  const modules = moduleNodesOf(xml);
  const imports = modules.flatMap(importsOf);
  return { imports, skeleton: [...modules, ...imports.map(({ node }) => node)] };
}
