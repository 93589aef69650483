// The URIs under which an editor shows built-in and downloaded documents.

import type { Location } from "vscode-languageserver";
import { URI } from "vscode-uri";
import { safeFileName } from "../workspace/files";
import { BUILT_IN_SCHEME, canonicalUri, fileNameOf, isRemote } from "../workspace/uris";

// An editor would open an http URI in a browser, so downloaded documents go by a scheme of our own there.

const DOWNLOAD_SCHEME = "castile-download";

/** Built in or downloaded, by either of its names. */
export function isReadOnly(uri: string): boolean {
  return isRemote(uri) || uri.startsWith(`${BUILT_IN_SCHEME}:`) || uri.startsWith(`${DOWNLOAD_SCHEME}:`);
}

/** The path gives the tab its title and its language. The query is the URL, in a form that no editor respells. */
export function editorUri(uri: string): string {
  if (!isRemote(uri) || !URL.canParse(uri)) return uri;
  const name = safeFileName(fileNameOf(uri));
  const extension = /\.(?:wsdl|xsd)$/i.test(name) ? "" : /xsd|schema/i.test(name) ? ".xsd" : ".wsdl";
  const path = `/${safeFileName(new URL(uri).host)}/${name}${extension}`;
  return URI.from({ scheme: DOWNLOAD_SCHEME, path, query: Buffer.from(uri).toString("base64url") }).toString();
}

/** The workspace's name for a document that the client names. */
export function workspaceUri(uri: string): string {
  const url = uri.startsWith(`${DOWNLOAD_SCHEME}:`) ? Buffer.from(URI.parse(uri).query, "base64url").toString() : "";
  return canonicalUri(isRemote(url) ? url : uri);
}

export function editorLocation<Place extends Pick<Location, "uri">>(place: Place): Place {
  return { ...place, uri: editorUri(place.uri) };
}
