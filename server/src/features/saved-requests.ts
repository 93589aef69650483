import type { SavedRequest } from "../protocol";
import { bindRequest } from "../requests/binding";
import { currentFile } from "../requests/files";
import { isAnswerFile } from "../requests/syntax/answer-table";
import { parseRequestFile } from "../requests/syntax/parse";
import { readEnvelope } from "../soap/envelope";
import type { Contract } from "../workspace/contract";
import { filesBelow } from "../workspace/host";
import type { Workspace } from "../workspace/workspace";
import { endpointName } from "../wsdl/endpoints";
import { positionAt } from "../xml/lines";
import { Failure } from "../xml/problem";

/** The requests in these folders' `.soap` files that call an operation of the contract. */
export async function savedRequestsOf(
  workspace: Workspace,
  contract: string,
  folders: readonly string[],
): Promise<SavedRequest[]> {
  const load = (uri: string): Promise<Contract> =>
    uri === contract ? workspace.contract(uri) : Promise.reject(new Failure("Another contract."));
  const uris = await Promise.all(folders.map((folder) => filesBelow(workspace.host, folder, /\.soap$/i)));
  const saved: SavedRequest[] = [];
  for (const uri of new Set(uris.flat().filter((name) => !isAnswerFile(name)))) {
    const source = await currentFile(workspace, uri).catch(() => undefined);
    const file = parseRequestFile(source ?? { uri, text: "" });
    for (const { name, title, directives, line, headers, body, start } of file.requests) {
      const envelope = body?.kind === "xml" ? readEnvelope(body.xml) : undefined;
      const clues = {
        directives,
        headers: headers.map((header) => ({ name: header.name.text, value: header.value.text })),
        url: line?.kind === "request" ? line.url.text : undefined,
        envelope: envelope?.kind === "envelope" ? envelope : undefined,
      };
      const { contract: own, target } = await bindRequest(workspace, file, clues, load);
      if (own?.uri !== contract || !target) continue;
      saved.push({
        uri,
        line: positionAt(file, (line ?? body)?.start ?? start).line,
        title: title?.text || name || target.operation.name,
        port: endpointName(target.endpoint),
        operation: target.operation.name,
      });
    }
  }
  return saved;
}
