import { setFlagsFromString } from "node:v8";

/** A run that lasts longer than this gains from V8's usual settings. */
const SHORT_RUN_MS = 1200;

/** Each flag for a short run, its usual value, and the last version of V8 that is known to have it. */
const FLAGS = [
  // Inlined code would be ready only when the run is over.
  { short: "--no-turbo-inlining", usual: "--turbo-inlining", until: 13.9 },
  // So would most optimised code, and making it takes a core from the garbage collector.
  { short: "--interrupt-budget=400000", usual: "--interrupt-budget=67584", until: 11.3 },
  // Nearly all that is allocated stays alive, so a larger young generation would only be more pages to fault in.
  { short: "--semi-space-growth-factor=1", usual: "--semi-space-growth-factor=2", until: 13.9 },
];

/** Tunes V8 for a run of under a second. That is about a quarter of a cold check of a large contract, in time and in memory. */
export function tuneForShortRun(): void {
  // Bytecode that is saved under other flags than those at start-up is refused when it is loaded.
  if (process.env.CASTILE_SAVE_BYTECODE) return;
  // V8 complains of flags that it does not know.
  const known = FLAGS.filter(({ until }) => Number.parseFloat(process.versions.v8) <= until);
  for (const { short } of known) setFlagsFromString(short);
  setTimeout(() => known.forEach(({ usual }) => setFlagsFromString(usual)), SHORT_RUN_MS).unref();
}
