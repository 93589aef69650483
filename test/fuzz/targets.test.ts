import fc from "fast-check";
import { test } from "vitest";
import type { Target } from "./target";

const targets = import.meta.glob<Target>("./targets/*.ts", { import: "default", eager: true });

/** A seed with a few bytes overwritten, inserted, removed or repeated, or with its end cut off. */
function mutants({ seeds, words }: Target) {
  const edit = fc.tuple(fc.nat(5), fc.noBias(fc.nat()), fc.noBias(fc.nat(255)));
  return fc.tuple(fc.constantFrom(...seeds()), fc.array(edit, { minLength: 1, maxLength: 4 })).map(([seed, edits]) => {
    const bytes = [...Buffer.from(seed)];
    for (const [kind, place, value] of edits) {
      const at = place % (bytes.length + 1);
      if (kind === 0) bytes.splice(at, 1, value);
      else if (kind === 1) bytes.splice(at, 0, value);
      else if (kind === 2) bytes.splice(at, 1 + (value % 8));
      else if (kind === 3) bytes.splice(at, 0, ...bytes.slice(at, at + value));
      else if (kind === 4) bytes.splice(at, 0, ...Buffer.from(words[value % words.length] ?? ""));
      else if (value < 64) bytes.length = at;
      else bytes[at] ^= 1 << (value % 8);
    }
    return Buffer.from(bytes);
  });
}

test.each(Object.entries(targets))("%s holds on damaged seeds", (_, target) =>
  fc.assert(
    fc.asyncProperty(mutants(target), async (input) => target.check(input)),
    { numRuns: Number(process.env.CASTILE_FUZZ_RUNS ?? 300) },
  ),
);
