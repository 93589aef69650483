import { Failure } from "../../base/problem";
import { currentFile } from "../../requests/files";
import type { TextFile } from "../../workspace/documents";
import { filesBelow } from "../../workspace/host";
import type { Workspace } from "../../workspace/workspace";
import { subjectOf } from "../subject";
import { type Component, EVERYWHERE, nameOf, type Occurrence } from "./occurrence";
import { regionsOf } from "./regions";
import { meaning } from "./search";

const NAMED_IN_MESSAGES: readonly Component["kind"][] = [
  "element",
  "attribute",
  "simpleType",
  "complexType",
  "part",
  "operation",
  "fault",
  "port",
  "binding",
];

/** In the request files and envelopes of the folders, and in those that are open. */
export async function occurrencesInMessages(
  workspace: Workspace,
  folders: readonly string[],
  component: Component,
): Promise<Occurrence[]> {
  if (!NAMED_IN_MESSAGES.includes(component.kind)) return [];
  const name = nameOf(component);
  const means = meaning(component);
  const found: Occurrence[][] = [];
  for await (const file of filesNamed(workspace, folders, /\.(?:soap|xml)$/i)) {
    // A look at the text spares parsing other XML, and loading the contracts of other requests.
    const { uri, text } = file;
    if (!(text.includes(name) || /^<(?:@[\w-]*)?[ \t]/m.test(text))) continue;
    if (/\.xml$/i.test(uri) && !text.includes("Envelope")) continue;
    if (["contract", "instance"].includes(subjectOf(file))) continue;
    for (const { occurrencesIn, elsewhere } of await regionsOf(workspace, file)) {
      found.push([...occurrencesIn(EVERYWHERE), ...(elsewhere?.() ?? [])].filter(means));
    }
  }
  return found.flat();
}

/** The open files, then those of the folders whose names match. One that cannot be read is passed over. */
export async function* filesNamed(
  workspace: Workspace,
  folders: readonly string[],
  names: RegExp,
): AsyncIterable<TextFile> {
  const below = await Promise.all(folders.map((folder) => filesBelow(workspace.host, folder, names)));
  const closed = below.flat().filter((uri) => !workspace.index.kinds.has(uri));
  for (const uri of new Set([...workspace.documents.openUris, ...closed])) {
    const file = await currentFile(workspace, uri).catch((error: unknown) => {
      if (!(error instanceof Failure)) throw error;
    });
    if (file) yield file;
  }
}
