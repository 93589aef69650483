// Tells a contract, a request file, an envelope and other XML apart.

import { isWebPage } from "../workspace/checks/documents";
import type { TextFile } from "../workspace/documents";
import { knownSchemasOf } from "../workspace/instances";
import type { Workspace } from "../workspace/workspace";
import { NS } from "../xml/namespaces";

/** What a file is to Castile. */
export type Subject = "contract" | "request" | "envelope" | "instance";

const CONTRACT_NAMESPACES: readonly string[] = [NS.wsdl, NS.wsdl2, NS.wsdl2006, NS.xs];

/** By the editor's language id where there is one, then by the file's name, then by its root element. */
export function subjectOf(file: TextFile): Subject {
  const extension = /\.(\w+)$/.exec(file.uri)?.[1]?.toLowerCase();
  const language = file.languageId ?? extension;
  if (language === "soap" || extension === "soap" || language === "http") return "request";
  if (language === "wsdl" || language === "xsd") return "contract";
  const { root } = file.xml;
  if (root?.localName === "Envelope" && (root.namespace === NS.soapenv || root.namespace === NS.env)) return "envelope";
  if (root && CONTRACT_NAMESPACES.includes(root.namespace)) return "contract";
  // What a user names by URL is meant as a contract, also where a login page came instead.
  return file.uri.startsWith("http") && isWebPage(file.xml) ? "contract" : "instance";
}

/** In a file whose language is `xml`, syntax errors, formatting and tag editing are another extension's job. */
export function isPlainXml(file: TextFile): boolean {
  return file.languageId === "xml";
}

/** Without such an extension, we report syntax errors and close tags in the XML files that we validate. */
export async function isSyntaxOfOthers(workspace: Workspace, file: TextFile): Promise<boolean> {
  if (!isPlainXml(file) || !workspace.settings.isAloneInXml) return isPlainXml(file);
  return subjectOf(file) === "instance" && (await knownSchemasOf(workspace, file)).symbols === undefined;
}
