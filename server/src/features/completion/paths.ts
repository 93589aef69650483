import { CompletionItemKind } from "vscode-languageserver";
import type { Range, Source } from "../../base/source";
import type { Host } from "../../workspace/host";
import { childOf, folderOf, meaningsOf } from "../../workspace/uris";
import { candidateOf, type Offer } from "./suggestions";

export interface PathOptions {
  /** The files that are likely to be meant. Others are offered after them. */
  readonly likely: RegExp;
  /** How a name is written at this place. */
  readonly escape: (name: string) => string;
}

/** The entries of the folder that a relative path leads to, as far as it is typed. */
export async function pathsAt(
  host: Host,
  source: Source,
  range: Range,
  offset: number,
  options: PathOptions,
): Promise<Offer> {
  const typed = source.text.slice(range.start, offset);
  const written = typed.slice(0, Math.max(typed.lastIndexOf("/"), typed.lastIndexOf("\\")) + 1);
  // A path that starts with two slashes would ask another machine, on Windows.
  const isLocal = !/^(?:[a-z][\w+.-]+:|[/\\]{2})/i.test(typed);
  const [inFolder] = isLocal ? meaningsOf(`${written}_`, source.uri) : [];
  const folder = inFolder && folderOf(inFolder);
  const entries = folder ? await host.list(folder) : [];
  const candidates = entries
    .filter(
      ({ name }) => !name.startsWith(".") && name !== "node_modules" && childOf(folder ?? "", name) !== source.uri,
    )
    .sort((a, b) => a.name.localeCompare(b.name))
    .map(({ name, isFolder }) => {
      const text = options.escape(name);
      return isFolder
        ? candidateOf({ label: `${name}/`, kind: CompletionItemKind.Folder, text: `${text}/`, continues: true }, 1)
        : candidateOf({ label: name, kind: CompletionItemKind.File, text }, options.likely.test(name) ? 0 : 2);
    });
  return { range: { start: range.start + written.length, end: range.end }, candidates };
}
