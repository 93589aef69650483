import { currentFile } from "../requests/files";
import { isAnswerFile } from "../requests/syntax/answer-table";
import type { RequestFile } from "../requests/syntax/model";
import { parseRequestFile } from "../requests/syntax/parse";
import { canonicalUri } from "../workspace/uris";
import { answer, askClient, signalOf } from "./custom-requests";
import { httpClientOf } from "./network";
import type { Session } from "./session";

/** Request files as tests. As on the command line, each run of a file starts without cookies and captures. */
export function serveTests(session: Session): void {
  async function fileAt(uri: string): Promise<RequestFile> {
    const text = isAnswerFile(uri) ? undefined : await currentFile(session.workspace, canonicalUri(uri));
    return parseRequestFile(text ?? { uri, text: "" });
  }

  answer(session, "castile/tests", async ({ uri }) => {
    const { testsOf } = await import("../workbench/request-tests");
    return testsOf(await fileAt(uri));
  });
  answer(session, "castile/runTests", async ({ uri, indexes, job, environment: chosen }, token) => {
    const [
      { testResultOf, withPrerequisites },
      { HttpClient },
      { Sender },
      { environmentsFor },
      { questionsFor, senderOf },
    ] = await Promise.all([
      import("../workbench/request-tests"),
      import("../http/client"),
      import("../requests/send/sender"),
      import("../requests/variables/environments"),
      import("./sending"),
    ]);
    await session.indexed;
    const file = await fileAt(uri);
    const requests = await withPrerequisites(
      session.workspace,
      file,
      indexes?.flatMap((index) => file.requests[index] ?? []) ?? file.requests,
    );
    const hasEnvironments =
      chosen !== undefined && (await environmentsFor(session.workspace, file.uri)).names.length > 0;
    const environment = hasEnvironments ? chosen : undefined;
    const secret = async (name: string): Promise<string | undefined> =>
      (await askClient(session, "castile/secret", { name, uri: file.uri, environment })) ?? undefined;

    const client = new HttpClient((await httpClientOf(session)).settings);
    const options = { environment, secret, ...questionsFor(session), signal: signalOf(token) };
    const results = new Sender(client, (await senderOf(session)).tokens).sendAll(
      session.workspace,
      file,
      requests,
      options,
    );
    const places = new Map(file.requests.map((request, index) => [request, index]));
    try {
      for await (const result of results) {
        await result.dispose();
        if (token.isCancellationRequested) break;
        const index = places.get(result.request) ?? 0;
        await askClient(session, "castile/testProgress", { job, index, result: testResultOf(result.masked) });
        const next = result.masked.row === undefined ? requests[requests.indexOf(result.request) + 1] : undefined;
        if (next) await askClient(session, "castile/testProgress", { job, index: places.get(next) ?? 0 });
      }
    } finally {
      client.close();
    }
    return null;
  });
}
