import { posix } from "node:path";
import { env, Range, Uri, window, workspace } from "vscode";
import type { Location } from "vscode-languageclient";

/** Of the built-in vocabularies, and of downloaded documents. */
export const READ_ONLY_SCHEMES = ["castile-builtin", "castile-download"];

/**
 * A generated request is untitled, yet has the path that it will be saved to. The server knows it by that path,
 * so that its contract, attachments and environments are found before it is saved.
 */
export function serverUri(uri: Uri): string {
  if (uri.scheme !== "untitled" || !uri.path.startsWith("/")) return uri.toString();
  // A remote window restores it with the window's authority, which is no share's host.
  const isOfWindow = uri.authority.split("+")[0]?.toLowerCase() === env.remoteName?.toLowerCase();
  return uri.with({ scheme: "file", authority: isOfWindow ? "" : uri.authority }).toString();
}

export function editorUri(value: string): Uri {
  const uri = Uri.parse(value);
  const key = uri.toString();
  return workspace.textDocuments.find((open) => open.isUntitled && serverUri(open.uri) === key)?.uri ?? uri;
}

/** For commands' arguments: a URI, or a path that is absolute or counts from the workspace's first folder. */
export function uriOfArgument(value: Uri | string): Uri {
  if (value instanceof Uri) return value;
  if (/^[a-z][\w+.-]+:/i.test(value)) return editorUri(value);
  const folder = workspace.workspaceFolders?.[0]?.uri;
  return !folder || /^(?:[a-z]:)?[\\/]/i.test(value) ? Uri.file(value) : Uri.joinPath(folder, value);
}

export function nameOf(uri: Uri): string {
  return posix.basename(uri.path);
}

export function folderOf(uri: Uri): Uri {
  return Uri.joinPath(uri, "..");
}

export function exists(uri: Uri): PromiseLike<boolean> {
  return workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );
}

/** A name in the folder that no file and no open document has. */
export async function freeUri(folder: Uri, stem: string, extension = ""): Promise<Uri> {
  const safe = stem.replace(/[^\p{L}\p{N}_-]+/gu, "-").slice(0, 100);
  for (let number = 1; ; number++) {
    const uri = Uri.joinPath(folder, `${safe}${number === 1 ? "" : `-${number}`}${extension}`);
    const isOpen = workspace.textDocuments.some((open) => serverUri(open.uri) === uri.toString());
    if (!isOpen && !(await exists(uri))) return uri;
  }
}

export async function reveal({ uri, range: { start, end } }: Location): Promise<void> {
  const selection = new Range(start.line, start.character, end.line, end.character);
  await window.showTextDocument(editorUri(uri), { selection });
}
