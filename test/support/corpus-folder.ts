import { existsSync } from "node:fs";
import { resolve } from "node:path";

/** Other people's contracts and test suites. They are read in place and are no part of the project. */
export const corpusFolder = process.env.CASTILE_CORPUS ?? resolve(import.meta.dirname, "../../../shared/corpus");
export const hasCorpus = existsSync(corpusFolder);
