// A request file that was saved elsewhere, or written on another machine, names its contract by a path that is not there.
import { unlessFailure, type Problem } from "../base/problem";
import { spanAt } from "../base/spans";
import { quoted } from "../base/wording";
import { childOf, fileNameOf, folderOf, isFile, locationOf, pathOf, uriOfPath } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { uriOfWritten } from "./files";
import { requestProblem } from "./rules";
import { argumentNamed, directiveNamed } from "./syntax/directives";
import type { Directive, RequestFile } from "./syntax/model";
import { asWord, hasVariable } from "./syntax/words";

/** The directives with the contract's path corrected where it is found nearby, and a note of that. */
export async function withContractFound(
  workspace: Workspace,
  file: RequestFile,
  directives: readonly Directive[],
): Promise<{ directives: readonly Directive[]; notes: Problem[] }> {
  const written = argumentNamed(directiveNamed(directives, "contract"), "PATH");
  const found = written && !hasVariable(written.text) && (await movedTo(workspace, file.uri, written.text));
  if (!written || !found) return { directives, notes: [] };
  const path = isFile(file.uri) ? decodeURIComponent(locationOf(found, file.uri)) : pathOf(found);
  const message = `There is no file at this path, so ${quoted(path, 200)} is used. Write that here, if it is the one.`;
  const span = spanAt(file, written.start, written.end);
  const value = { ...written, text: pathOf(found) };
  return {
    directives: directives.map((directive) => ({
      ...directive,
      arguments: directive.arguments.map((one) => (one.value === written ? { ...one, value } : one)),
    })),
    notes: [requestProblem("contract-elsewhere", span, message, { replacements: [asWord(path)] })],
  };
}

async function movedTo(
  { documents, host, index }: Workspace,
  from: string,
  written: string,
): Promise<string | undefined> {
  const exists = async (uri: string): Promise<boolean> =>
    !!documents.known(uri) || (await host.read(uri).catch(unlessFailure)) !== undefined;
  const own = uriOfWritten(written, from);
  // To look at a network share would log in there.
  if (!isFile(own) || /^[\\/][\\/?%]|^file:|[\\/]$|^$/i.test(written) || (await exists(own))) return undefined;

  const folders: string[] = [];
  for (let below = from; isFile(from) && folderOf(below) !== below; below = folderOf(below))
    folders.push(folderOf(below));
  const [home] = folders;
  const inside = home ? (await host.list(home)).filter(({ isFolder }) => isFolder).slice(0, 100) : [];
  const steps = written.split(/[\\/]/).filter((step) => !/^(?:\.{0,2}|[a-z]:)$/i.test(step));
  // Only a whole path starts with folders of its author's machine. Of v1/a.wsdl, a.wsdl alone may be another version.
  const tries = /^(?:[\\/]|[a-z]:)/i.test(written) ? steps.length : 1;
  for (let skipped = 0; skipped < tries && steps.length > 0; skipped++) {
    const rest = steps.slice(skipped).join("/");
    for (const uri of [...folders.map((folder) => childOf(folder, rest)), uriOfPath(rest)])
      if (await exists(uri)) return uri;
    const candidates = new Set([...index.kinds.keys()].filter((uri) => isFile(uri) && endsIn(uri, rest)));
    for (const uri of inside.map(({ name }) => childOf(home ?? "", `${name}/${rest}`)))
      if (await exists(uri)) candidates.add(uri);
    if (candidates.size > 0) return candidates.size === 1 ? [...candidates][0] : undefined;
  }
  return undefined;
}

function endsIn(uri: string, path: string): boolean {
  return path.endsWith(fileNameOf(uri)) && pathOf(uri).replaceAll("\\", "/").endsWith(`/${path}`);
}
