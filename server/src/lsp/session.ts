// What all handlers of one connection share.

import {
  type CancellationToken,
  type Connection,
  type InitializeParams,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextDocuments,
} from "vscode-languageserver";
import { Failure } from "../base/problem";
import type { Destinations } from "../protocol";
import type { PolledDisk } from "../workspace/polled-disk";
import type { Workspace } from "../workspace/workspace";
import type { Diagnostics } from "./diagnostics";
import type { Editor } from "./editors";

/** What the handlers of one connection share. */
export interface Session {
  readonly connection: Connection;
  readonly client: InitializeParams;
  readonly workspace: Workspace;
  /** What the workspace reads through. */
  readonly disk: PolledDisk;
  /** Keyed by the client's own spelling of each URI; the workspace's is `canonicalUri`. */
  readonly editors: TextDocuments<Editor>;
  readonly diagnostics: Diagnostics;
  /** Settles once the workspace's folders have been scanned for contracts. */
  indexed: Promise<void>;
  folders: readonly string[];
  /** Undefined until a client with Castile's commands has told them. */
  destinations?: Destinations;
  /** Each is told of every file or folder that changes on disk. */
  readonly diskWatchers: ((uri: string) => void)[];
}

/** Registers the handlers of one group of requests, and says what the server can do thanks to them. */
export type Service = (session: Session) => ServerCapabilities;

/** Passes over a request that was cancelled while it waited, and shows the user a `Failure` as it is worded. */
export function handler<Params, Result>(
  run: (params: Params, token: CancellationToken) => Result | Promise<Result>,
): (params: Params, token: CancellationToken) => Promise<Result> {
  return async (params, token) => {
    if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    try {
      return await run(params, token);
    } catch (error) {
      throw error instanceof Failure ? new ResponseError(LSPErrorCodes.RequestFailed, error.message) : error;
    }
  };
}
