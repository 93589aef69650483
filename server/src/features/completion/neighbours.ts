// The files near a document whose names it could import.

import { unlessFailure } from "../../base/problem";
import type { Module } from "../../symbols/model";
import { SymbolTable } from "../../symbols/table";
import { builtInsWithout } from "../../workspace/built-ins";
import type { Contract } from "../../workspace/contract";
import type { TextFile } from "../../workspace/documents";
import type { FileKind } from "../../workspace/import-index";
import { addModule, moduleNodesOf, ownNamespaceOf, syncModule } from "../../workspace/modules";
import type { Workspace } from "../../workspace/workspace";
import type { XmlElement } from "../../xml/tree";

// Names from files that a contract does not import yet. Reading them must not hold up the list, so there are bounds.
const MOST_FILES = 30;
const MOST_CHARACTERS = 500_000;

/** The workspace lets go of what no contract uses, so the trees of the last list are kept here for the next. */
interface Memory {
  readonly files: Map<string, TextFile>;
  readonly tooLarge: Set<string>;
}

const memories = new WeakMap<Workspace, Memory>();

/** The nearest files of a kind that lie outside the contract. */
export async function filesNear(
  workspace: Workspace,
  uri: string,
  kind: FileKind,
  contract?: Contract,
): Promise<TextFile[]> {
  const inside = new Set(contract?.documents.map((document) => document.uri));
  const folders = uri.split("/").slice(0, -1);
  const nearest = [...workspace.index.kinds]
    .filter(([other, otherKind]) => otherKind === kind && !inside.has(other))
    .map(([other]) => ({ other, steps: stepsBetween(folders, other.split("/").slice(0, -1)) }))
    .sort((a, b) => a.steps - b.steps)
    .slice(0, MOST_FILES);
  const before = memories.get(workspace);
  const memory: Memory = { files: new Map(), tooLarge: before?.tooLarge ?? new Set() };
  let room = MOST_CHARACTERS;
  for (const { other } of nearest) {
    const file = memory.tooLarge.has(other) ? undefined : await workspace.documents.read(other).catch(unlessFailure);
    if (!file) continue;
    if (file.text.length > MOST_CHARACTERS) memory.tooLarge.add(other);
    else if ((room -= file.text.length) < 0) break;
    else {
      const known = before?.files.get(other);
      memory.files.set(other, known?.text === file.text ? known : file);
    }
  }
  memories.set(workspace, memory);
  return [...memory.files.values()];
}

function stepsBetween(from: readonly string[], to: readonly string[]): number {
  const differ = from.findIndex((segment, index) => segment !== to[index]);
  return from.length + to.length - 2 * (differ < 0 ? from.length : differ);
}

const modules = new WeakMap<XmlElement, Module>();

/** Each file read by itself, without its imports. Another version of what the contract has already is left out. */
export function importableModules(files: readonly TextFile[], symbols: SymbolTable): Module[] {
  return files.flatMap(({ xml }) => {
    const [node] = moduleNodesOf(xml);
    if (!node) return [];
    const module =
      modules.get(node) ?? addModule(new SymbolTable(builtInsWithout(new Set())), node, ownNamespaceOf(node));
    modules.set(node, module);
    syncModule(module);
    const clashes = module.declarations.some(({ definitions }) =>
      definitions.some(({ kind, name }) => symbols.definitionsOf(kind, name).length > 0),
    );
    return clashes ? [] : [module];
  });
}
