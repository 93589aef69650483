// Runs the features that walk a whole file in slices, and in turn.

import { setTimeout } from "node:timers/promises";
import { type CancellationToken, LSPErrorCodes, ResponseError } from "vscode-languageserver";
import type { Pace } from "../features/pace";
import type { TextFile } from "../workspace/documents";
import { letRequestsThrough } from "../workspace/pace";
import { prepareAnswer } from "./long-answers";

const LARGE_FILE_CHARACTERS = 300_000;
/** Longer than the gap between two keystrokes. */
const QUIET_MS = 400;
const SLICE_MS = 1;

export function paceOf(token: CancellationToken, isOutdated = (): boolean => false): Pace {
  let resumed = -Infinity;
  return async () => {
    if (performance.now() - resumed >= SLICE_MS) {
      await letRequestsThrough();
      resumed = performance.now();
    }
    if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled.");
    if (isOutdated()) throw new ResponseError(LSPErrorCodes.ContentModified, "The file has changed.");
  };
}

let lastInLine: Promise<unknown> = Promise.resolve();

/**
 * For what editors ask of a whole file after every edit. In a large one, that waits until the typing stops, and then
 * for what it `needs`. Such jobs take turns, so that a keystroke never waits for more than one of them.
 */
export async function inBackground<Result>(
  file: TextFile,
  token: CancellationToken,
  job: (pace: Pace) => Promise<Result>,
  needs?: () => Promise<unknown>,
): Promise<Result> {
  const { revision } = file;
  const pace = paceOf(token, () => file.revision !== revision);
  if (file.text.length <= LARGE_FILE_CHARACTERS) return job(pace);
  await setTimeout(QUIET_MS).then(pace).then(needs);
  const turn = lastInLine.then(pace).then(async () => {
    const result = await job(pace);
    await prepareAnswer(result, pace);
    return result;
  });
  lastInLine = turn.then(nothing, nothing);
  return turn;
}

function nothing(): void {}
