import { type CancellationToken, EventEmitter, type ExtensionContext, type LogOutputChannel } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import type { ClientRequests, ServerRequests } from "../../server/src/protocol";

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
    return token ? client.sendRequest(method, params, token) : client.sendRequest(method, params);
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
