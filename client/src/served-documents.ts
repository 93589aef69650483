import { extensions } from "vscode";
import { READ_ONLY_SCHEMES } from "./uris";

/** Plain XML is included for envelopes, for documents with a schema, and for contracts that are named `.xml`. */
export const LANGUAGES = ["wsdl", "xsd", "soap", "xml"];

/** The documents that the language server is told of. */
export const SERVED = LANGUAGES.flatMap((language) =>
  ["file", "untitled", ...READ_ONLY_SCHEMES].map((scheme) => ({ language, scheme })),
);

export function hasXmlExtension(): boolean {
  return extensions.getExtension("redhat.vscode-xml") !== undefined;
}
