import { isAbsolute } from "node:path";
import { TextFile } from "../workspace/documents";
import { canonicalUri, childOf, folderOf, uriOfPath, uriOfWindowsPath } from "../workspace/uris";
import type { Workspace } from "../workspace/workspace";
import { decodeText } from "../xml/decode";
import type { RequestFile } from "./syntax/model";
import { parseRequestFile } from "./syntax/parse";
import { trimmed, usesInXml } from "./syntax/words";

/** The requests of a request file. A plain envelope is a file with one request, which has only a body. */
export function requestFileOf(file: TextFile): RequestFile {
  const isRequestFile = /\.(?:soap|http|rest)$/i.test(file.uri) || /^(?:soap|http)$/.test(file.languageId ?? "");
  if (isRequestFile || !/^\s*</.test(file.text)) return parseRequestFile(file);
  const { uri, text } = file;
  const { start, end } = trimmed(text, 0, text.length);
  const body = { kind: "xml", start, end, xml: file.xml } as const;
  const request = { start: 0, end: text.length, title: undefined, name: undefined, line: undefined, body };
  const requests = [{ ...request, directives: [], headers: [] }];
  return { uri, text, variables: [], directives: [], requests, uses: usesInXml(text), problems: [] };
}

/** What a path or a URL in a request file means. A path is plain: `%` and `#` are themselves. */
export function uriOfWritten(written: string, requestFile: string): string {
  // Through bytes, since no URI can hold half of a surrogate pair.
  const path = Buffer.from(written).toString().replaceAll("\\", "/");
  if (/^(?:https?|file):/i.test(path)) return canonicalUri(path);
  if (path.startsWith("//")) return uriOfWindowsPath(path);
  return isAbsolute(path) ? uriOfPath(path) : childOf(folderOf(requestFile), path);
}

/** From the editor where it is open, else from the disk as it is now. Undefined where there is no such file. */
export async function currentFile({ documents, host }: Workspace, uri: string): Promise<TextFile | undefined> {
  if (documents.openUris.has(uri)) return documents.known(uri);
  const bytes = await host.read(uri);
  if (!bytes) return undefined;
  const { text, warning } = decodeText(bytes);
  return new TextFile(uri, text, uri, warning);
}
