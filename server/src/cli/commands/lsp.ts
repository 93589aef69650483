import {
  createConnection,
  type MessageReader,
  ProposedFeatures,
  StreamMessageWriter,
} from "vscode-languageserver/node";
import { ENCODER } from "../../lsp/long-answers";
import { serve } from "../../lsp/server";
import { PolledDisk } from "../../workspace/polled-disk";
import { openWorkspace } from "../contracts";
import { EXIT } from "../exit";
import type { Help } from "../help";
import { tuneForShortPauses } from "../tuning";

export const help: Help = { usage: ["--stdio"], options: [] };

/** Standard input and output are the only transport, so `--stdio` and what else editors pass need no reading. */
export function run(): Promise<number> {
  // Standard output belongs to the protocol.
  console.log = console.error;
  tuneForShortPauses();
  const writer = new StreamMessageWriter(process.stdout, { contentTypeEncoder: ENCODER });
  // The library takes a stream beside a writer, though its types do not say so. It ends the process with that stream.
  const reader = process.stdin as unknown as MessageReader;
  const disk = new PolledDisk();
  serve(createConnection(ProposedFeatures.all, reader, writer), openWorkspace({}, disk), disk);
  return Promise.resolve(EXIT.fine);
}
