// Limits that follow from the memory that Node was given, so that too large an input is refused and does not abort.

import { getHeapStatistics } from "node:v8";
import { megabytes } from "./limits";

const heapBytes = getHeapStatistics().heap_size_limit;

/** How many things of this size there is room for. */
export function roomFor(bytesEach: number): number {
  return Math.floor(heapBytes / bytesEach);
}

export function pastRoom(limit: number, things: string): string {
  return (
    `past the limit of ${limit} ${things} that ${megabytes(heapBytes)} of memory allow. ` +
    "Ask for less, or give Node more, as with NODE_OPTIONS=--max-old-space-size=8192."
  );
}
