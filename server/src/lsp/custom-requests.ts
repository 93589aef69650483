import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { ClientRequests, InitializationOptions, ServerRequests } from "../protocol";
import { handler, type Session } from "./session";

/** Serves one of protocol.ts's requests. */
export function answer<Method extends keyof ServerRequests>(
  { connection }: Session,
  method: Method,
  run: (
    params: ServerRequests[Method][0],
    token: CancellationToken,
  ) => ServerRequests[Method][1] | Promise<ServerRequests[Method][1]>,
): void {
  connection.onRequest<unknown, never>(method, handler(run));
}

export function askClient<Method extends keyof ClientRequests>(
  { connection }: Session,
  method: Method,
  params: ClientRequests[Method][0],
): Promise<ClientRequests[Method][1]> {
  return connection.sendRequest(method, params);
}

export function optionsOf({ client }: Session): InitializationOptions {
  return (client.initializationOptions as InitializationOptions | null | undefined) ?? {};
}

export function signalOf(token: CancellationToken): AbortSignal {
  const controller = new AbortController();
  if (token.isCancellationRequested) controller.abort();
  token.onCancellationRequested(() => controller.abort());
  return controller.signal;
}

/** Ends a request without a message, since the user asked for that. */
export function cancelled(): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
}
