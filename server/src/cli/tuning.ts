import { setFlagsFromString } from "node:v8";

/** A run that lasts longer than this gains from V8's usual settings. */
const SHORT_RUN_MS = 1200;

/**
 * Tunes V8 for a run of under a second, in which nearly all that is allocated stays alive. Inlined code would be
 * ready only when the run is over, and a larger young generation would only be more pages to fault in.
 * Together they are about a quarter of a cold check of a large contract, in time and in memory.
 */
export function tuneForShortRun(): void {
  // V8 complains of flags that it does not know, and these are known to exist up to this version.
  if (Number.parseInt(process.versions.v8) > 13) return;
  // Bytecode that is saved under other flags than those at start-up is refused when it is loaded.
  if (process.env.CASTILE_SAVE_BYTECODE) return;
  setFlagsFromString("--no-turbo-inlining --semi-space-growth-factor=1");
  setTimeout(() => setFlagsFromString("--turbo-inlining --semi-space-growth-factor=2"), SHORT_RUN_MS).unref();
}
