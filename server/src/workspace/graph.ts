// Follows imports from a root to all of its documents.

import type { Import, XsdVersion } from "../symbols/model";
import type { XmlElement } from "../xml/tree";
import type { Documents, TextFile } from "./documents";
import type { Locator, Outcome } from "./locate";
import { importsOf, moduleNodesOf } from "./modules";

/** The documents that some roots lead to. It stands until one of their imports, or a module's own tag, is edited. */
export interface Graph {
  readonly roots: readonly TextFile[];
  /** An import may be for one version only. */
  readonly xsd: XsdVersion;
  /** In loading order, each with the elements that decided where loading went from it. */
  readonly files: ReadonlyMap<TextFile, readonly XmlElement[]>;
  /** By the element of the import. */
  readonly outcomes: ReadonlyMap<XmlElement, Outcome>;
}

export async function loadGraph(roots: readonly TextFile[], locator: Locator, xsd: XsdVersion): Promise<Graph> {
  const files = new Map<TextFile, readonly XmlElement[]>(roots.map((root) => [root, []]));
  const outcomes = new Map<XmlElement, Outcome>();
  for (const file of files.keys()) {
    await file.ready();
    const { imports, skeleton } = skeletonOf(file, xsd);
    files.set(file, skeleton);
    for (const { kind, node, namespace, location } of imports) {
      const imported = kind === "import" || kind === "wsdl-import" ? namespace?.value.trim() : undefined;
      const outcome = await locator.locate(location?.value, imported, file);
      outcomes.set(node, outcome);
      if (outcome.kind === "file" && !files.has(outcome.file)) files.set(outcome.file, []);
      if (outcome.kind === "failed" && outcome.pastLimit) return { roots, xsd, files, outcomes };
    }
  }
  return { roots, xsd, files, outcomes };
}

/** Brings each of the graph's trees up to date, and tells whether they still lead to the same documents. */
export function stillStands(graph: Graph, documents: Documents): boolean {
  const pastLimit = [...graph.outcomes.values()].some((outcome) => outcome.kind === "failed" && outcome.pastLimit);
  return [...graph.files].every(([file, before]) => {
    if (documents.known(file.uri) !== file) return false;
    if (pastLimit && before.length === 0) return true;
    const { skeleton } = skeletonOf(file, graph.xsd);
    return skeleton.length === before.length && skeleton.every((node, index) => node === before[index]);
  });
}

/** It grows with every change to one of the graph's files. */
export function revisionOf({ files }: Graph): number {
  let sum = 0;
  for (const { revision } of files.keys()) sum += revision;
  return sum;
}

interface Skeleton {
  readonly revision: number;
  readonly xsd: XsdVersion;
  readonly imports: readonly Import[];
  readonly skeleton: readonly XmlElement[];
}

const skeletons = new WeakMap<TextFile, Skeleton>();

function skeletonOf(file: TextFile, xsd: XsdVersion): Skeleton {
  const { revision } = file;
  const known = skeletons.get(file);
  if (known?.revision === revision && known.xsd === xsd) return known;
  const modules = moduleNodesOf(file.xml);
  const imports = modules.flatMap((node) => importsOf(node, xsd));
  const found = { revision, xsd, imports, skeleton: [...modules, ...imports.map(({ node }) => node)] };
  skeletons.set(file, found);
  return found;
}
