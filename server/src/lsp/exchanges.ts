// The requests for sending and for the history.

import { join } from "node:path";
import { CodeLensRefreshRequest } from "vscode-languageserver";
import type { ResponseReader } from "../workbench/history/reading";
import { History } from "../workbench/history/store";
import { defaultCacheFolder } from "../workspace/cache-folder";
import { canonicalUri } from "../workspace/uris";
import { answer, optionsOf } from "./custom-requests";
import { lspDiagnostic } from "./diagnostics";
import type { Sources } from "./history-sources";
import type { Sending } from "./sending";
import type { Session } from "./session";
import { serveXPath } from "./xpath";

const MOST_MARKS = 1000;

/** Sending, and the history that every response is read from. */
export function serveExchanges(session: Session): void {
  const history = new History(join(optionsOf(session).storage ?? defaultCacheFolder(), "history"));
  let reading: Promise<ResponseReader> | undefined;
  const reader = (): Promise<ResponseReader> =>
    (reading ??= import("../workbench/history/reading").then(
      ({ ResponseReader }) => new ResponseReader(history, session.workspace),
    ));

  let loading: Promise<Sending> | undefined;
  const sending = (): Promise<Sending> =>
    (loading ??= import("./sending").then(({ Sending }) => new Sending(session, history)));

  serveDestinations(session);
  serveXPath(session, async (id) => (await reader()).xml(id));
  const sources = async (): Promise<Sources> =>
    new (await import("./history-sources")).Sources(session.workspace, history, await sending(), await reader());
  answer(session, "castile/historyRequest", async ({ id }) => (await sources()).request(id));
  answer(session, "castile/addDirective", async (params) => (await sources()).addDirective(params));
  answer(session, "castile/send", async (params, token) => (await sending()).send(params, token));
  answer(session, "castile/curl", async (params) => (await sending()).curl(params));
  answer(session, "castile/captures", async () => (await import("./sending")).capturesOf(session));
  answer(session, "castile/clearCaptures", async () => {
    await (await sending()).reset();
    return null;
  });
  answer(session, "castile/environments", async ({ uri }) => {
    const { environmentsFor } = await import("../requests/variables/environments");
    return [...(await environmentsFor(session.workspace, canonicalUri(uri))).names];
  });
  answer(session, "castile/history", () => history.list());
  answer(session, "castile/historyEntry", async ({ id }) => (await history.read(id))?.entry ?? null);
  answer(session, "castile/clearHistory", ({ id }) => history.clear(id).then(() => null));
  answer(session, "castile/historyText", async ({ id, part }) => {
    const text = await (await reader()).text(id, part);
    const problems = part === "response" ? await (await reader()).problems(id) : [];
    const marks = problems
      .slice(0, MOST_MARKS)
      .flatMap((problem) => lspDiagnostic({ ...problem, related: undefined }, {}) ?? []);
    return { text, marks };
  });
  answer(
    session,
    "castile/responseHover",
    async ({ id, position }) => (await (await reader()).hover(id, position)) ?? null,
  );
}

function serveDestinations(session: Session): void {
  const refreshLenses = (): void => {
    if (session.destinations && session.client.capabilities.workspace?.codeLens?.refreshSupport)
      session.connection.sendRequest(CodeLensRefreshRequest.type).catch(() => undefined);
  };
  session.diskWatchers.push((uri) => uri.endsWith(".env.json") && refreshLenses());
  answer(session, "castile/setDestinations", ({ environment, mocks }) => {
    const known = Object.entries(mocks).map(([contract, origin]) => [canonicalUri(contract), origin] as const);
    session.destinations = { environment, mocks: Object.fromEntries(known) };
    refreshLenses();
    return null;
  });
}
