// V8's flags for a short run, and for a server with short pauses.

import { setFlagsFromString } from "node:v8";

interface Flag {
  readonly tuned: string;
  readonly usual: string;
  /** The last version of V8 that is known to have it. V8 complains of flags that it does not know. */
  readonly until: number;
}

/** Nearly all that is allocated stays alive, so a larger young generation means longer pauses and more memory. */
const SMALL_NURSERY = { tuned: "--semi-space-growth-factor=1", usual: "--semi-space-growth-factor=2", until: 13.9 };
/** Inlined code would be ready only when the run is over. */
const NO_INLINING = { tuned: "--no-turbo-inlining", usual: "--turbo-inlining", until: 13.9 };
/** Most optimised code would be ready too late, and making it takes a core from the garbage collector. */
const LATE_OPTIMISING = { tuned: "--interrupt-budget=400000", usual: "--interrupt-budget=67584", until: 11.3 };

/** A run that lasts longer than this gains from V8's usual settings. */
const SHORT_RUN_MS = 1200;

/** For a run of under a second. It saves about a quarter of a cold check of a large contract, in time and in memory. */
export function tuneForShortRun(): void {
  const flags = [SMALL_NURSERY, NO_INLINING, LATE_OPTIMISING];
  tune(flags);
  setTimeout(() => set(flags, "usual"), SHORT_RUN_MS).unref();
}

/** For a server, whose garbage collections keystrokes wait for. */
export function tuneForShortPauses(): void {
  tune([SMALL_NURSERY]);
}

function tune(flags: readonly Flag[]): void {
  set(flags, "tuned");
  // The code cache is written at exit, and V8 refuses bytecode from under other flags than those at start-up.
  process.prependListener("exit", () => set(flags, "usual"));
}

function set(flags: readonly Flag[], value: "tuned" | "usual"): void {
  for (const flag of flags) if (Number.parseFloat(process.versions.v8) <= flag.until) setFlagsFromString(flag[value]);
}
