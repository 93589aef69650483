import type { HttpClient } from "../http/client";
import type { ProxySettings } from "../http/proxy";
import type { Session } from "./session";

const clients = new WeakMap<Session, HttpClient>();

/** The session's one client, so that cookies last, with the editor's proxy settings as they are now. */
export async function httpClientOf(session: Session): Promise<HttpClient> {
  const { HttpClient } = await import("../http/client");
  const client = clients.get(session) ?? new HttpClient();
  clients.set(session, client);
  if (session.client.capabilities.workspace?.configuration) {
    client.settings = ((await session.connection.workspace.getConfiguration("http")) as ProxySettings | null) ?? {};
  }
  return client;
}
