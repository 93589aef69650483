import type { CancellationToken } from "vscode-languageserver";
import { Failure } from "../base/problem";
import { HttpFailure } from "../http/exchange";
import type { ServerRequests } from "../protocol";
import { fetchingFor } from "../workspace/fetching";
import { importContract, type Imported } from "../workspace/import-contract";
import type { Fetching } from "../workspace/locate";
import { canonicalUri, pathOf, uriOfPath } from "../workspace/uris";
import { Workspace } from "../workspace/workspace";
import { askClient, cancelled, signalOf } from "./custom-requests";
import { httpClientOf } from "./network";
import type { Session } from "./session";
import { TlsDialogue } from "./tls-dialogue";

type Import = ServerRequests["castile/import"];
type FileImport = ServerRequests["castile/importFile"];

/** Permission to fetch a contract and all that it imports. The user is asked for logins, and what to do about TLS. */
export async function downloading(
  session: Session,
  url: string,
  token: CancellationToken,
): Promise<{ fetching: Fetching; dialogue: TlsDialogue; hasGivenUp: () => boolean }> {
  let gaveUp = false;
  const dialogue = new TlsDialogue(session);
  const fetching = fetchingFor(url, await httpClientOf(session), {
    missing: true,
    access: { signal: signalOf(token), tls: { wording: dialogue.wording } },
    askForTls: dialogue.ask,
    async askForLogin(challenge) {
      const login = await askClient(session, "castile/credentials", { url: challenge.url, refused: challenge.refused });
      gaveUp = !login;
      return login ?? undefined;
    },
  });
  return { fetching, dialogue, hasGivenUp: () => gaveUp };
}

/** The URL may be the WSDL's, or the service's own: most publish their contract there under `?wsdl`. */
export async function importFrom(
  session: Session,
  { url, folder, overwrite }: Import[0],
  token: CancellationToken,
): Promise<Import[1]> {
  const { fetching, dialogue, hasGivenUp } = await downloading(session, url, token);
  // Without the cache, so that every document is the server's current one.
  const from = (address: string): Promise<Imported> =>
    importContract(new Workspace(session.workspace.host), address, pathOf(folder), { fetching, overwrite });
  const address = canonicalUri(url);
  const { paths, failures } = await from(address)
    .catch((error: Error) => {
      const hasAnswered = error instanceof Failure && !(error instanceof HttpFailure && error.kind !== "status");
      if (!hasAnswered || hasGivenUp() || /\?|\.(?:wsdl|xsd|xml)$/i.test(address)) throw error;
      return from(`${address}?wsdl`).catch(() => Promise.reject(error));
    })
    .catch((error: Error) =>
      Promise.reject(token.isCancellationRequested || dialogue.wasDeclined ? cancelled() : error),
    );
  await dialogue.save(paths[0] ?? "", address);
  await session.workspace.changedOnDisk(canonicalUri(folder));
  return { uri: uriOfPath(paths[0] ?? ""), failures };
}

export async function importFromFile({ workspace }: Session, { file, folder }: FileImport[0]): Promise<FileImport[1]> {
  const { importFile } = await import("../importers/import-file");
  const { paths, ...imported } = await importFile(pathOf(file), pathOf(folder));
  await workspace.changedOnDisk(canonicalUri(folder));
  return { uri: uriOfPath(paths[0] ?? ""), ...imported };
}
