import { existsSync } from "node:fs";
import { join, resolve } from "node:path";

/** Other people's contracts and test suites. They are read in place and are no part of the project. */
const corpus = process.env.CASTILE_CORPUS ?? resolve(import.meta.dirname, "../../../shared/corpus");

export const hasCorpus = existsSync(corpus);
if (!hasCorpus) console.warn(`Skipping the tests that need the corpus: there is none at ${corpus}.`);

export function corpusPath(...parts: string[]) {
  return join(corpus, ...parts);
}
