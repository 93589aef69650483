import { type CancellationToken, EventEmitter, type ExtensionContext, type LogOutputChannel } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type { ClientRequests, ServerRequests } from "../../server/src/protocol";

/** JSON-RPC's MessageWriteError, PendingResponseRejected and ConnectionInactive. */
const CONNECTION_LOST: readonly unknown[] = [-32099, -32097, -32096];

/** The language server. It starts after activation, which does not wait for it; requests do. */
export class Server {
  private readonly started = new EventEmitter<void>();
  /** Also after a restart. */
  readonly onDidStart = this.started.event;
  readonly client: Promise<LanguageClient>;

  constructor(context: ExtensionContext, log: LogOutputChannel) {
    this.client = new Promise((resolve) => setTimeout(resolve)).then(async () => {
      const { createLanguageClient } = await import("./language-client.js");
      const client = createLanguageClient(context, log, () => this.started.fire());
      client.start().catch((error: unknown) => log.error(`The language server did not start: ${String(error)}`));
      return client;
    });
  }

  async request<Method extends keyof ServerRequests>(
    method: Method,
    params: ServerRequests[Method][0],
    token?: CancellationToken,
  ): Promise<ServerRequests[Method][1]> {
    const client = await this.client;
    try {
      return await (token ? client.sendRequest(method, params, token) : client.sendRequest(method, params));
    } catch (error) {
      if (client.isRunning() && !CONNECTION_LOST.includes((error as { code?: unknown }).code)) throw error;
      const advice = 'If it stays off, run "Castile: Restart language server".';
      throw new Error(`Castile's language server stopped before it answered. ${advice}`, { cause: error });
    }
  }

  answer<Method extends keyof ClientRequests>(
    method: Method,
    run: (params: ClientRequests[Method][0]) => ClientRequests[Method][1] | Promise<ClientRequests[Method][1]>,
  ): void {
    void this.client.then((client) => client.onRequest<unknown, never>(method, run));
  }

  async restart(): Promise<void> {
    const client = await this.client;
    await (client.isRunning() ? client.restart() : client.start());
  }

  async stop(): Promise<void> {
    const client = await this.client;
    if (client.isRunning()) await client.stop();
  }
}
