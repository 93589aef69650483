import { join } from "node:path";
import { corpusFolder, hasCorpus } from "./corpus-folder";

export { hasCorpus };
if (!hasCorpus) console.warn(`Skipping the tests that need the corpus: there is none at ${corpusFolder}.`);

export function corpusPath(...parts: string[]) {
  return join(corpusFolder, ...parts);
}
