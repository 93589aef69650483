// Runs long work in slices, so that other requests get through.

import type { Steps } from "../base/steps";

const SLICE_MS = 10;

let sliceStart = 0;
let sliceEnding = false;

/**
 * Runs long work in slices, between which the process answers other requests. If `isWanted` is false after
 * such a pause, it drops the work and gives undefined.
 */
export function paced<Result>(steps: Steps<Result>): Promise<Result>;
export function paced<Result>(steps: Steps<Result>, isWanted: () => boolean): Promise<Result | undefined>;
export async function paced<Result>(steps: Steps<Result>, isWanted = (): boolean => true): Promise<Result | undefined> {
  for (;;) {
    // Short jobs that follow one another share a slice, or many of them would block as one long job does.
    if (sliceEnding && Date.now() - sliceStart >= SLICE_MS) {
      await letRequestsThrough();
      if (!isWanted()) return undefined;
    }
    if (!sliceEnding) startSlice();
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** A request takes several turns of the event loop to arrive, be handled and be answered. */
export async function letRequestsThrough(): Promise<void> {
  for (let turn = 0; turn < 8; turn++) await new Promise(setImmediate);
}

function startSlice(): void {
  sliceStart = Date.now();
  sliceEnding = true;
  setImmediate(() => (sliceEnding = false));
}
