import { positionAt } from "../base/lines";
import { destinationOf } from "../features/destinations";
import type { Destinations, SavedRequest } from "../protocol";
import { resolveRequest } from "../requests/checks/resolve";
import { currentFile, uriOfWritten } from "../requests/files";
import { isAnswerFile } from "../requests/syntax/answer-table";
import { argumentNamed, directiveNamed } from "../requests/syntax/directives";
import { parseRequestFile } from "../requests/syntax/parse";
import { hasVariable } from "../requests/syntax/words";
import { filesBelow } from "../workspace/host";
import type { Workspace } from "../workspace/workspace";
import { endpointName } from "../wsdl/endpoints";

/** The requests, in these folders' `.soap` files and in the open ones, that call an operation of the contract. */
export async function savedRequestsOf(
  workspace: Workspace,
  contract: string,
  folders: readonly string[],
  destinations?: Destinations,
): Promise<SavedRequest[]> {
  const uris = await Promise.all(folders.map((folder) => filesBelow(workspace.host, folder, /\.soap$/i)));
  const { documents } = workspace;
  const open = [...documents.openUris].filter((uri) => documents.known(uri)?.languageId === "soap");
  const saved: SavedRequest[] = [];
  for (const uri of new Set([...uris.flat(), ...open].filter((name) => !isAnswerFile(name)))) {
    const source = await currentFile(workspace, uri).catch(() => undefined);
    const file = parseRequestFile(source ?? { uri, text: "" });
    for (const request of file.requests) {
      const { name, title, directives, line, body, start } = request;
      // Resolving would load the other contract.
      const named = argumentNamed(directiveNamed(directives, "contract"), "PATH")?.text;
      if (named !== undefined && !hasVariable(named) && uriOfWritten(named, uri) !== contract) continue;
      const { contract: own, target } = (await resolveRequest(workspace, file, request)).lookup;
      if (own?.uri !== contract || !target) continue;
      saved.push({
        uri,
        line: positionAt(file, (line ?? body)?.start ?? start).line,
        title: title?.text || name || target.operation.name,
        port: endpointName(target.endpoint),
        operation: target.operation.name,
        destination: destinations && (await destinationOf(workspace, file, request, destinations)).name,
      });
    }
  }
  return saved;
}
