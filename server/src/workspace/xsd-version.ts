// Chooses the version of XML Schema for a contract, and says what follows from that choice.

import type { Problem } from "../base/problem";
import type { XsdVersion } from "../symbols/model";
import type { SymbolTable } from "../symbols/table";
import { installXsd11 } from "../xsd/lazy-11";
import { isSchema } from "../xsd/read-schema";
import { isSuspectedOf11, mayHaveNamesOf11, type Sign, signOf11 } from "../xsd/version";
import type { TextFile } from "./documents";
import { type Graph, loadGraph } from "./graph";
import type { Locator } from "./locate";
import { moduleNodesOf } from "./modules";
import { fileNameOf } from "./uris";

/** A version that the user has named. Failing that, strict rules mean 1.0, and otherwise the schemas decide. */
export type XsdChoice = XsdVersion | "strict" | "detect";

/** Loads the documents as the chosen version sees them, and for 1.1 the code that it needs. `link` may be called twice. */
export async function loadVersioned<Linked extends { readonly symbols: SymbolTable } | undefined>(
  roots: readonly TextFile[],
  locator: Locator,
  choice: XsdChoice,
  link: (graph: Graph) => Linked | Promise<Linked>,
): Promise<Linked> {
  if (choice !== "1.1") {
    const graph = await loadGraph(roots, locator, "1.0");
    if (choice !== "detect") return link(graph);
    if (!mayHaveNamesOf11() || !signIn(graph)) {
      const linked = await link(graph);
      if (!linked || !isSuspectedOf11(linked.symbols) || !signIn(graph)) return linked;
    }
  }
  installXsd11((await import("../xsd/xsd11")).XSD_11);
  return link(await loadGraph(roots, locator, "1.1"));
}

/** The first thing that shows the documents to be of XSD 1.1. */
export function signIn({ files }: Graph): Sign | undefined {
  for (const { xml } of files.keys()) {
    for (const node of moduleNodesOf(xml)) {
      const sign = isSchema(node) && signOf11(node);
      if (sign) return sign;
    }
  }
  return undefined;
}

/** Why a contract has its version, as a sentence. */
export function reasonForVersion(graph: Graph, choice: XsdChoice): string {
  if (choice === "strict") return "Strict rules judge by XSD 1.0, unless a version is chosen.";
  if (choice !== "detect") return `XSD ${choice} is chosen for this project.`;
  const sign = signIn(graph);
  return sign
    ? `${fileNameOf(sign.node.document.uri)} uses ${sign.name}, which is XSD 1.1.`
    : "The contract uses nothing of XSD 1.1.";
}

/** Where the user has asked for 1.0 by name, a construct of 1.1 is an error. */
export function heldTo10(problem: Problem): Problem {
  return problem.rule.code === "xsd-1.1" ? { ...problem, rule: { ...problem.rule, severity: "error" } } : problem;
}
