import { createConnection, ProposedFeatures } from "vscode-languageserver/node";
import { serve } from "../lsp/server";
import type { Help } from "./commands";
import { EXIT } from "./exit";
import { openWorkspace } from "./contracts";

export const help: Help = { usage: ["--stdio"], options: [] };

/** Standard input and output are the only transport, so `--stdio` and what else editors pass need no reading. */
export function run(): Promise<number> {
  // Standard output belongs to the protocol.
  console.log = console.error;
  serve(createConnection(ProposedFeatures.all, process.stdin, process.stdout), openWorkspace({}));
  return Promise.resolve(EXIT.fine);
}
