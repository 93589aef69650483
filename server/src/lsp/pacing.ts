import { setImmediate, setTimeout } from "node:timers/promises";
import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { Pace } from "../features/pace";
import type { TextFile } from "../workspace/documents";

const LARGE_FILE_CHARACTERS = 300_000;
/** Longer than the gap between two keystrokes. */
const QUIET_MS = 400;

export function paceOf(token: CancellationToken, isOutdated = (): boolean => false): Pace {
  return async () => {
    // The first turn reads what has arrived, and the second lets the connection dispatch it.
    await setImmediate();
    await setImmediate();
    if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    if (isOutdated()) throw new ResponseError(LSPErrorCodes.ContentModified, "The file has changed.");
  };
}

/** For what editors ask of a whole file after every edit. In a large one, that waits until the typing stops. */
export async function inBackground(file: TextFile, token: CancellationToken): Promise<Pace> {
  const { text } = file;
  const pace = paceOf(token, () => file.text !== text);
  if (text.length > LARGE_FILE_CHARACTERS) await setTimeout(QUIET_MS).then(pace);
  return pace;
}
