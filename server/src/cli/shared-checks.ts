// The schemas of a folder mostly include each other. Checking each as a root would check what they share again and
// again, so the outermost go first, and a check also answers for the roots that lie inside it, where it provably can.

import { type Problem, unlessFailure } from "../base/problem";
import { sourceOf } from "../base/spans";
import type { Module } from "../symbols/model";
import { definitionOf, resolveExactly } from "../symbols/table";
import type { Contract } from "../workspace/contract";
import type { Host } from "../workspace/host";
import { ImportIndex } from "../workspace/import-index";
import { ownNamespaceOf } from "../workspace/modules";
import type { Project } from "../workspace/project";

export async function outermostFirst<File extends { uri: string }>(
  files: readonly File[],
  host: Host,
): Promise<File[]> {
  const index = new ImportIndex();
  for (const { uri } of files.length > 2 ? files : []) {
    const bytes = /\.(?:wsdl|xsd)$/i.test(uri) && (await host.read(uri).catch(unlessFailure));
    if (bytes) await index.scan(uri, bytes, []);
  }
  return files.toSorted((a, b) => Number(index.isImported(a.uri)) - Number(index.isImported(b.uri)));
}

export class SharedChecks {
  private readonly known = new Map<string, { project: string | undefined; problems: readonly Problem[] }>();

  /** `waiting` are the roots that are still to be checked. */
  constructor(private readonly waiting: Set<string>) {}

  /** What a check of this root would find, if that is known. */
  take(uri: string, project: Project): Problem[] | undefined {
    const known = this.known.get(uri);
    this.known.delete(uri);
    this.waiting.delete(uri);
    if (!known || known.project !== project.uri) return undefined;
    const isOwn = ({ span }: Problem): number => Number(sourceOf(span).uri === uri);
    return known.problems.toSorted((a, b) => isOwn(b) - isOwn(a));
  }

  add({ symbols: { modules, xsd } }: Contract, project: Project, problems: readonly Problem[]): void {
    // By itself, a schema inside may be of XSD 1.0, or free of an override.
    if (xsd === "1.1") return;
    // A chameleon is in another namespace when it is the root.
    const inner = modules.filter(({ kind, node, targetNamespace }) => {
      const { uri, root } = node.document;
      return kind === "schema" && node === root && this.waiting.has(uri) && ownNamespaceOf(node) === targetNamespace;
    });
    // Which of two definitions is the second depends on the root.
    if (inner.length === 0 || problems.some(({ rule }) => rule.code.startsWith("duplicate-"))) return;
    const troubled = new Set(problems.map(({ span }) => sourceOf(span).uri));
    const needs = needsOf(modules);
    for (const root of inner) {
      const reached = new Set([root]);
      for (const module of reached) for (const { target } of module.links) if (target) reached.add(target);
      const standsAlone = (module: Module): boolean =>
        !troubled.has(module.node.document.uri) &&
        [...(needs.get(module) ?? [])].every((other) => other && reached.has(other));
      const isWhole = reached.size === modules.length;
      if (!isWhole && ![...reached].every(standsAlone)) continue;
      this.known.set(root.node.document.uri, { project: project.uri, problems: isWhole ? problems : [] });
      this.waiting.delete(root.node.document.uri);
    }
  }
}

/** The modules on which each one's check depends. Undefined stands for one that is missing. */
function needsOf(modules: readonly Module[]): Map<Module, Set<Module | undefined>> {
  const needs = new Map(modules.map((module) => [module, new Set<Module | undefined>()]));
  for (const [module, own] of needs) {
    for (const { references, definitions } of module.declarations) {
      for (const reference of references) {
        const definition = definitionOf(reference);
        if (definition || !resolveExactly(reference)) own.add(definition?.declaration.module);
      }
      for (const { kind, parent, otherParents, slot } of definitions) {
        for (const other of slot.definitions) own.add(other.declaration.module);
        // A member changes what its substitution group's head accepts.
        for (const head of kind === "element" && parent ? [parent, ...otherParents].map(definitionOf) : []) {
          if (head) needs.get(head.declaration.module)?.add(module);
        }
      }
    }
  }
  return needs;
}
