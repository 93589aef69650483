// What every part of the client is given: the server, the log, and the way to register a command.

import { commands, type Disposable, EventEmitter, type ExtensionContext, type LogOutputChannel, window } from "vscode";
import { showFailure } from "./messages";
import { Server } from "./server";

/** Registers the commands, views and providers of one feature. It must be quick: it runs at activation. */
export type Feature = (castile: Castile) => void;

/** What the features share. */
export class Castile {
  readonly log: LogOutputChannel = window.createOutputChannel("Castile", { log: true });
  readonly server: Server;
  readonly historyChanged = new EventEmitter<void>();
  /** The origins of the running mocks, by their contracts' URIs. */
  readonly mocks = new Map<string, string>();
  /** The environment has changed, or a mock has started or stopped. */
  readonly destinationsChanged = new EventEmitter<void>();

  constructor(readonly context: ExtensionContext) {
    this.server = new Server(context, this.log);
    this.keep(this.log);
  }

  keep(...disposables: Disposable[]): void {
    this.context.subscriptions.push(...disposables);
  }

  /** What `run` throws is shown to the user, and the command then gives undefined. */
  command<Arguments extends unknown[]>(id: `castile.${string}`, run: (...args: Arguments) => unknown): void {
    this.keep(
      commands.registerCommand(id, async (...args: Arguments) => {
        try {
          return await run(...args);
        } catch (error) {
          return showFailure(error);
        }
      }),
    );
  }
}
