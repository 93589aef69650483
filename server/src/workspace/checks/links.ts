import type { Problem } from "../../base/problem";
import type { Link, Module, Reference } from "../../symbols/model";
import { isWsdl, unreadNamespacesOf } from "../../wsdl/read-wsdl";
import { xmlProblem } from "../../xml/rules";
import { nameSpan, valueSpan } from "../../xml/spans";
import type { XmlDocument } from "../../xml/tree";
import type { Contract } from "../contract";
import type { Outcome } from "../locate";
import { workspaceProblem } from "../rules";
import { fileNameOf } from "../uris";
import { whyNotAContract } from "./documents";

export interface LinkCheck {
  readonly problems: Problem[];
  /** Namespaces of which a document is lacking. That a name in one is unresolved follows from that. */
  readonly incomplete: Set<string>;
  /** Imports without a location that nothing in the contract answers, by namespace. Harmless until they are used. */
  readonly unanswered: Map<string, Link>;
  /** The prefixes that have had their one report, in each document. */
  readonly reportedPrefixes: Map<XmlDocument, Set<string>>;
  /** Filled by the reference check: all that leads nowhere, reported or not. */
  readonly unresolved: Reference[];
}

export function checkLinks({ symbols, graph }: Contract): LinkCheck {
  const check: LinkCheck = {
    problems: [],
    incomplete: new Set(),
    unanswered: new Map(),
    reportedPrefixes: new Map(),
    unresolved: [],
  };
  const present = new Set(
    symbols.modules.filter(({ kind }) => kind === "schema").map((module) => module.targetNamespace),
  );
  const isDefined = (namespace: string): boolean =>
    symbols.modules.some((other) => other.targetNamespace === namespace);
  for (const module of symbols.modules) {
    for (const namespace of module.kind === "wsdl" ? unreadNamespacesOf(module.node) : [])
      check.incomplete.add(namespace);
    for (const link of module.links) {
      const outcome = graph.outcomes.get(link.node);
      const namespace = namespaceOf(link, module);
      const problem = outcome && problemOf(link, outcome);
      if (problem) check.problems.push(problem);
      if (outcome?.kind === "file" && outcome.respelled && link.location) {
        const { respelled } = outcome;
        const message = `The file is spelled "${respelled}" on disk, so this location fails on Linux. Write it that way.`;
        const span = valueSpan(link.location);
        check.problems.push(workspaceProblem("import-letter-case", span, message, { replacements: [respelled] }));
      }
      if (problem || !outcome || isForAnotherNamespace(link, module)) check.incomplete.add(namespace);
      if (
        outcome?.kind === "namespace-only" &&
        (link.kind === "import" ? !present.has(namespace) : !isDefined(namespace))
      ) {
        if (!check.unanswered.has(namespace)) check.unanswered.set(namespace, link);
      }
    }
  }
  return check;
}

function namespaceOf({ kind, namespace }: Link, module: Module): string {
  return kind === "import" || kind === "wsdl-import" ? (namespace?.value.trim() ?? "") : module.targetNamespace;
}

/** The schema's own check reports that. */
function isForAnotherNamespace(link: Link, module: Module): boolean {
  return module.kind === "schema" && !!link.target && link.target.targetNamespace !== namespaceOf(link, module);
}

function problemOf({ node, location, namespace, document, target }: Link, outcome: Outcome): Problem | undefined {
  const attribute = location ?? namespace;
  const span = attribute ? valueSpan(attribute) : nameSpan(node);
  if (outcome.kind === "not-downloaded") {
    const message = `${outcome.url} has not been downloaded. Download it (the quick fix, or --download), or map it in a catalog.`;
    return workspaceProblem("import-not-downloaded", span, message);
  }
  if (outcome.kind === "download-failed") return workspaceProblem("import-not-downloaded", span, outcome.message);
  if (outcome.kind === "failed") {
    if (outcome.pastLimit) return xmlProblem("limit-exceeded", span, outcome.message);
    const replacements = outcome.replacement === undefined ? undefined : [outcome.replacement];
    return workspaceProblem("import-not-found", span, outcome.message, { replacements });
  }
  if (!document || target) return undefined;
  const reason =
    document.root && isWsdl(document.root)
      ? `is a WSDL, and <${node.name}> takes a schema. Move its schema to a file of its own.`
      : whyNotAContract(document);
  return workspaceProblem("not-a-contract", span, `"${fileNameOf(document.uri)}" ${reason}`);
}
