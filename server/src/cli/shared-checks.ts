// Schemas that include each other in a circle all have the same documents, so one check serves them all as roots.

import type { Problem } from "../base/problem";
import { sourceOf } from "../base/spans";
import type { Module } from "../symbols/model";
import type { Contract } from "../workspace/contract";
import { ownNamespaceOf } from "../workspace/modules";
import type { Project } from "../workspace/project";

export class SharedChecks {
  private readonly byRoot = new Map<string, { project: string | undefined; problems: readonly Problem[] }>();

  /** What a check of this root would find, if that is known. */
  take(uri: string, project: Project): Problem[] | undefined {
    const known = this.byRoot.get(uri);
    this.byRoot.delete(uri);
    if (!known || known.project !== project.uri) return undefined;
    const isOwn = ({ span }: Problem): number => Number(sourceOf(span).uri === uri);
    return known.problems.toSorted((a, b) => isOwn(b) - isOwn(a));
  }

  add({ symbols: { modules } }: Contract, project: Project, problems: readonly Problem[]): void {
    // Which of two definitions is the second depends on the root.
    if (
      modules.some(({ kind }) => kind !== "schema") ||
      problems.some(({ rule }) => rule.code.startsWith("duplicate-"))
    )
      return;
    const includers = new Map<Module, Module[]>(modules.map((module) => [module, []]));
    for (const module of modules)
      for (const { target } of module.links) if (target) includers.get(target)?.push(module);
    const circle = new Set(modules.slice(0, 1));
    for (const module of circle) for (const includer of includers.get(module) ?? []) circle.add(includer);
    for (const { node, targetNamespace } of [...circle].slice(1)) {
      // A chameleon is in another namespace when it is the root.
      if (ownNamespaceOf(node) === targetNamespace)
        this.byRoot.set(node.document.uri, { project: project.uri, problems });
    }
  }
}
